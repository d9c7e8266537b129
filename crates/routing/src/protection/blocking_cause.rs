//! Why no pair of paths can carry a demand, found by lifting one constraint after another.

use super::branch_and_bound::{BranchAndBound, Goal};
use crate::{Obstacle, Query, SlotSet, Spectrum, Widths};

/// The cause for which no pair exists. A search that hits the limit proves nothing, so the result
/// is then the later of the possible causes, in the order of [`Obstacle`].
pub(super) fn of_disjoint_pair(
    layers: &[Query<'_>],
    search: &mut BranchAndBound,
    hit_limit: &mut bool,
) -> Obstacle {
    let mut has_no_pair = |search: &mut BranchAndBound, layers: &[Query<'_>]| {
        let finished = search.search(layers, Goal::Any);
        *hit_limit |= !finished;
        finished && search.best().is_none()
    };
    let (first, edges) = (layers[0], 0..layers[0].graph.edges());
    let defragment = |layer: &Query<'_>| {
        lowest_free(
            layer.spectrum.slots(),
            edges.clone().map(|edge| layer.spectrum.free(edge).len()),
        )
    };
    let defragmented: Vec<_> = layers.iter().map(defragment).collect();
    let defragmented =
        layers.iter().zip(&defragmented).map(|(layer, spectrum)| Query { spectrum, ..*layer });
    if !has_no_pair(search, &defragmented.collect::<Vec<_>>()) {
        return Obstacle::Fragmentation;
    }
    let (spectrum, any_length) = (&lowest_free(1, edges.map(|_| 1)), &Widths::fixed(1));
    if !search.has_disjoint_paths(&first)
        || has_no_pair(
            search,
            &[Query::new(first.graph, spectrum, first.source, first.target, any_length)],
        )
    {
        return Obstacle::Unreachable;
    }
    let farthest =
        |layer: &Query<'_>| Widths::new(layer.widths.steps().last().map(|(reach, _)| (reach, 1)));
    let reaches: Vec<_> = layers.iter().map(farthest).collect();
    let empty =
        layers.iter().zip(&reaches).map(|(layer, widths)| Query { spectrum, widths, ..*layer });
    if has_no_pair(search, &empty.collect::<Vec<_>>()) {
        Obstacle::Reach
    } else {
        Obstacle::Capacity
    }
}

/// A spectrum in which each edge has its number in `counts` of free slots, from slot 0 up.
fn lowest_free(slots: usize, counts: impl Iterator<Item = usize>) -> Spectrum {
    let mut spectrum = Spectrum::new(slots);
    for count in counts {
        spectrum.add_edge(&SlotSet::full(count));
    }
    spectrum
}
