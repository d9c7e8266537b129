//! The cost that a disjoint pair minimises: length × slots.

use crate::{Length, Metric, Query, Widths};

/// The cost of a path that does not exist. Adding two of these cannot overflow.
pub(super) const IMPOSSIBLE: u128 = 1 << 100;

/// Millimetres × slots, which rises with the length.
pub(super) fn cost(widths: &Widths, length: Length) -> u128 {
    widths.at(length).map_or(IMPOSSIBLE, |slots| u128::from(length.0) * slots as u128)
}

/// The length × slots of `path`, by the query's costs.
pub(super) fn of_path(query: &Query<'_>, path: &[usize]) -> u128 {
    let length = u128::from(query.cost(Metric::Length, path));
    query.slots_on(path).map_or(IMPOSSIBLE, |slots| length * slots as u128)
}
