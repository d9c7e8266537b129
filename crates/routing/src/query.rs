use crate::{
    Graph, Length, Metric, Spectrum, Widths, adjacency::NONE, dijkstra::UNREACHED,
    distances::ScratchTable,
};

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
    /// Where the path ends.
    pub target: usize,
    /// The slots needed at each length.
    pub widths: &'a Widths,
    /// See [`with_costs`](Self::with_costs).
    pub(crate) costs: Option<&'a Graph>,
    /// See [`at_most`](Self::at_most).
    pub(crate) ceiling: u64,
    /// The real slots that one slot of the query stands for. See
    /// [`in_windows_of`](Self::in_windows_of).
    pub(crate) slots_per_window: usize,
    pub(crate) slots_are_windows: bool,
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
        Self {
            graph,
            spectrum,
            source,
            target,
            widths,
            costs: None,
            ceiling: u64::MAX,
            slots_per_window: 1,
            slots_are_windows: false,
        }
    }

    /// The same demand, but [`Metric::Length`] means the lengths of `costs`, a graph with the same
    /// edges. The lengths of the query's own graph then only decide the slots needed.
    #[must_use]
    pub fn with_costs(self, costs: &'a Graph) -> Self {
        Self { costs: Some(costs), ..self }
    }

    /// The same demand, but a search may ignore paths that [cost](Self::cost) more than `ceiling`.
    #[must_use]
    pub fn at_most(self, ceiling: u64) -> Self {
        Self { ceiling, ..self }
    }

    /// Says that each slot of this query stands for a window of `slots` real ones that starts there.
    #[must_use]
    pub fn in_windows_of(self, slots: usize) -> Self {
        Self { slots_per_window: slots, slots_are_windows: true, ..self }
    }

    /// The real slots that `path` needs, or nothing if it is out of reach.
    #[inline]
    pub fn slots_on(&self, path: &[usize]) -> Option<usize> {
        Some(self.widths.at(self.graph.path_length(path))? * self.slots_per_window)
    }

    /// What `path` costs: its edges, or its length in millimetres.
    pub fn cost(&self, metric: Metric, path: &[usize]) -> u64 {
        path.iter().map(|&edge| metric.cost(self.cost_graph().length(edge).0)).sum()
    }

    /// Sets `path` to the least-cost path with the spectrum ignored, if that path is unique.
    /// Returns whether it is.
    pub fn only_best_path(&self, metric: Metric, path: &mut Vec<usize>) -> bool {
        let (graph, mut scratch) = (self.cost_graph(), ScratchTable::default());
        let table = graph.distances_to(self.target, metric, &mut scratch);
        path.clear();
        let mut edge = table.unique_next_edge[self.source];
        while edge != NONE {
            path.push(edge as usize);
            edge = table.unique_next_edge[graph.target(edge as usize)];
        }
        !path.is_empty()
    }

    /// The length of the shortest path if the slots are ignored, or nothing if there is none.
    pub fn least_length(&self) -> Option<Length> {
        let mut scratch = ScratchTable::default();
        let least =
            self.graph.distances_to(self.target, Metric::Length, &mut scratch).cost[self.source];
        (least < UNREACHED).then_some(Length(least))
    }

    #[inline]
    pub(crate) fn cost_graph(&self) -> &'a Graph {
        self.costs.unwrap_or(self.graph)
    }
}
