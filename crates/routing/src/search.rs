use crate::{Obstacle, Query, SlotSet};

/// A point-to-point search that owns its buffers.
///
/// A path is *feasible* at a start slot if the slots that its length needs, from that one up, are
/// free on all its edges. An exact search finds the least cost of any feasible path, and every
/// start at which a path of that cost is feasible. A [`Fit`](crate::Fit) then picks the start.
/// [`KShortest`](crate::KShortest) and [`Priced`](crate::Priced) say what they offer instead.
pub trait Search {
    /// The starts at which a least-cost path is feasible. The set is empty if the demand is
    /// blocked.
    fn search(&mut self, query: &Query<'_>) -> &SlotSet;

    /// Sets `path` to the edges of a least-cost path that is feasible at `start`: the shortest one,
    /// if they differ in length.
    ///
    /// # Panics
    /// May panic unless `start` is among the starts that the last search gave for this `query`.
    fn trace(&mut self, query: &Query<'_>, start: usize, path: &mut Vec<usize>);

    /// Searches with first fit: returns the lowest start, and sets `path` to its path. It gives the same
    /// as [`search`](Self::search) and [`trace`](Self::trace), and may be quicker.
    #[inline]
    fn first_fit(&mut self, query: &Query<'_>, path: &mut Vec<usize>) -> Option<usize> {
        let start = self.search(query).first()?;
        self.trace(query, start, path);
        Some(start)
    }

    /// How many labels the last search made permanent, as a measure of its work.
    fn labels(&self) -> usize;

    /// The cause of blocking for `query`, which the last search found blocked. The cause holds on
    /// every path that this search may use.
    fn obstacle(&mut self, query: &Query<'_>) -> Obstacle {
        Obstacle::on_all_paths(query)
    }
}
