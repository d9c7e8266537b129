//! Why no pair of paths can carry a demand, found by lifting one constraint after another.

use super::conflicts::{Conflicts, Goal};
use crate::{Obstacle, Query, SlotSet, Spectrum, Widths};

/// A search that hits the limit proves no cause, and so leaves the later one.
pub(super) fn of_pairs(
    query: &Query<'_>,
    search: &mut Conflicts,
    hit_limit: &mut bool,
) -> Obstacle {
    let mut has_no_pair = |search: &mut Conflicts, query: Query<'_>| {
        let finished = search.search(&query, Goal::Any);
        *hit_limit |= !finished;
        finished && search.best().is_none()
    };
    let edges = 0..query.graph.edges();
    let counts = edges.clone().map(|edge| query.spectrum.free(edge).len());
    let packed = &lowest_free(query.spectrum.slots(), counts);
    if !has_no_pair(search, Query { spectrum: packed, ..*query }) {
        return Obstacle::Fragmentation;
    } else if !search.joins_twice(query) {
        return Obstacle::Unreachable;
    }
    let widths = &Widths::new(query.widths.steps().last().map(|(reach, _)| (reach, 1)));
    let empty = &lowest_free(1, edges.map(|_| 1));
    if has_no_pair(search, Query { spectrum: empty, widths, ..*query }) {
        Obstacle::Reach
    } else {
        Obstacle::Capacity
    }
}

/// A spectrum in which each edge has so many slots free, from slot 0 up.
fn lowest_free(slots: usize, counts: impl Iterator<Item = usize>) -> Spectrum {
    let mut spectrum = Spectrum::new(slots);
    for count in counts {
        spectrum.add_edge(&SlotSet::full(count));
    }
    spectrum
}
