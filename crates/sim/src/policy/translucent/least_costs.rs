//! The least cost from every node to a target, with the spectrum ignored. It directs the search, as in A*.

use eonsim_routing::{Graph, Length, Metric};
use std::sync::Arc;

/// The tables of this many targets are kept.
const CACHED_TARGETS: usize = 1024;

/// The cost of a node from which no path leads to the target.
pub(super) const UNREACHABLE: u64 = u64::MAX;

/// A cache of tables, by the target modulo [`CACHED_TARGETS`].
#[derive(Clone)]
pub(super) struct LeastCosts {
    /// The graph with each edge turned round, and its cost as its length.
    reversed: Arc<Graph>,
    by_target: Vec<Option<(usize, Arc<[u64]>)>>,
}

impl LeastCosts {
    pub fn new(graph: &Graph, metric: Metric) -> Self {
        let cost =
            |edge| if metric == Metric::Hops { Length::from_mm(1) } else { graph.length(edge) };
        let edges =
            (0..graph.edges()).map(|edge| (graph.target(edge), graph.source(edge), cost(edge)));
        Self {
            reversed: Arc::new(Graph::new(graph.nodes(), edges)),
            by_target: vec![None; graph.nodes().min(CACHED_TARGETS)],
        }
    }

    /// The graph whose lengths are the costs of the edges, and the least cost of each node.
    pub fn to(&mut self, target: usize) -> (&Graph, &[u64]) {
        let cached = &mut self.by_target[target % CACHED_TARGETS];
        cached.take_if(|(known, _)| *known != target);
        let (_, costs) = cached.get_or_insert_with(|| {
            let paths = self.reversed.shortest_from(target).into_iter();
            (target, paths.map(|path| path.map_or(UNREACHABLE, |(cost, _)| cost.mm())).collect())
        });
        (&self.reversed, costs)
    }
}
