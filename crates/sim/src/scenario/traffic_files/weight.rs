//! The weight in one cell of a traffic matrix.

use eonsim_input::{Cell, InputError};

pub(crate) fn weight(cell: &Cell<'_>) -> Result<f64, InputError> {
    Some(cell.number()?)
        .filter(|weight| (0.0..=1e18).contains(weight))
        .ok_or_else(|| cell.error("a weight must be from 0 to 1e18"))
}
