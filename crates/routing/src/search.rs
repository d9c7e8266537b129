use crate::{Graph, Obstacle, SlotSet, Spectrum, Widths};

/// What makes one path better than another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Metric {
    /// The shorter one.
    Length,
    /// The one with fewer edges.
    Hops,
}

impl Metric {
    /// What an edge of `length` millimetres costs.
    #[inline]
    pub(crate) fn cost(self, length: u64) -> u64 {
        match self {
            Self::Length => length,
            Self::Hops => 1,
        }
    }
}

/// One demand between two different nodes, and the network as it stands.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Query<'a> {
    /// The nodes and edges.
    pub graph: &'a Graph,
    /// The free slots of the graph's edges.
    pub spectrum: &'a Spectrum,
    /// Where the path begins.
    pub source: usize,
    /// Where it ends.
    pub target: usize,
    /// The slots needed at each length.
    pub widths: &'a Widths,
}

impl<'a> Query<'a> {
    /// A demand from `source` to `target`.
    ///
    /// # Panics
    /// If the two are the same node.
    #[inline]
    pub fn new(
        graph: &'a Graph,
        spectrum: &'a Spectrum,
        source: usize,
        target: usize,
        widths: &'a Widths,
    ) -> Self {
        assert_ne!(source, target, "a demand joins two different nodes");
        Self { graph, spectrum, source, target, widths }
    }
}

/// A point-to-point search that owns its buffers.
///
/// A path is *feasible* at a start slot if the slots that its length needs, from that one up, are
/// free on all its edges. An exact search finds the least cost of any feasible path, and every
/// start at which a path of that cost is feasible. A [`Fit`](crate::Fit) then picks the start.
/// [`KShortest`](crate::KShortest) and [`Priced`](crate::Priced) say what they offer instead.
pub trait Search {
    /// The starts at which a least-cost path is feasible. It is empty if the demand is blocked.
    fn search(&mut self, query: &Query<'_>) -> &SlotSet;

    /// Sets `path` to the edges of a least-cost path that is feasible at `start`: the shortest one,
    /// if they differ in length.
    ///
    /// # Panics
    /// May panic unless `start` is among the starts that the last search gave for this `query`.
    fn trace(&mut self, query: &Query<'_>, start: usize, path: &mut Vec<usize>);

    /// How many labels the last search made permanent, as a measure of its work.
    fn labels(&self) -> usize;

    /// Why `query`, which the last search found blocked, is so on every path that it may use.
    fn obstacle(&mut self, query: &Query<'_>) -> Obstacle {
        Obstacle::on_all_paths(query)
    }
}
