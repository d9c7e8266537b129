use crate::{Graph, Interval, Metric, Query, Search, SlotSet};

/// The most loop-free paths that may leave one node, and that the whole graph may have.
const PATHS_FROM_A_NODE: usize = 200_000;
const PATHS_IN_ALL: usize = 20_000_000;

/// Tries every loop-free path. Time is exponential in the size of the graph.
#[derive(Clone, Debug)]
pub struct BruteForce {
    metric: Metric,
    starts: SlotSet,
    /// The feasible paths of least cost.
    best_paths: Vec<Vec<usize>>,
    paths_tried: usize,
}

/// A graph has more paths than [`BruteForce`] will try.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the network is too large for brute force: it has over {PATHS_FROM_A_NODE} loop-free paths from one node or {PATHS_IN_ALL} in all"
)]
#[non_exhaustive]
pub struct TooManyPaths;

impl BruteForce {
    /// A search of `graph` for the paths that are best by `metric`, if the graph is small enough.
    pub fn new(graph: &Graph, metric: Metric) -> Result<Self, TooManyPaths> {
        let mut in_all = 0;
        for source in 0..graph.nodes() {
            let limit = PATHS_IN_ALL.min(in_all + PATHS_FROM_A_NODE);
            for_each_path(graph, source, |_| {
                in_all += 1;
                in_all <= limit
            });
            if in_all > limit {
                return Err(TooManyPaths);
            }
        }
        Ok(Self { metric, starts: SlotSet::default(), best_paths: Vec::new(), paths_tried: 0 })
    }
}

/// Visits the loop-free paths from `source`, depth first. A path is extended only if `visit`
/// returns true for it.
pub(crate) fn for_each_path(graph: &Graph, source: usize, mut visit: impl FnMut(&[usize]) -> bool) {
    let mut on_path = vec![false; graph.nodes()];
    on_path[source] = true;
    let mut path = Vec::new();
    let mut untried = vec![graph.outgoing.of(source).iter()];
    while let Some(hops) = untried.last_mut() {
        if let Some(hop) = hops.find(|hop| !on_path[hop.node as usize]) {
            path.push(hop.edge as usize);
            if visit(&path) {
                on_path[hop.node as usize] = true;
                untried.push(graph.outgoing.of(hop.node as usize).iter());
            } else {
                path.pop();
            }
        } else {
            untried.pop();
            if let Some(edge) = path.pop() {
                on_path[graph.target(edge)] = false;
            }
        }
    }
}

fn feasible_starts(query: &Query<'_>, path: &[usize], starts: &mut SlotSet) {
    match query.widths.at(query.graph.path_length(path)) {
        Some(width) => query.spectrum.starts(path, width, starts),
        None => starts.clear(),
    }
}

impl Search for BruteForce {
    fn search(&mut self, query: &Query<'_>) -> &SlotSet {
        self.starts.clear();
        self.paths_tried = 0;
        let (mut least, mut starts) = (u64::MAX, SlotSet::default());
        for_each_path(query.graph, query.source, |path| {
            self.paths_tried += 1;
            if query.graph.target(path[path.len() - 1]) != query.target {
                return true;
            }
            feasible_starts(query, path, &mut starts);
            let cost = query.cost(self.metric, path);
            if !starts.is_empty() && cost <= least {
                if cost < least {
                    least = cost;
                    self.starts.clear();
                    self.best_paths.clear();
                }
                self.starts.union_with(&starts);
                self.best_paths.push(path.to_vec());
            }
            false
        });
        &self.starts
    }

    fn trace(&mut self, query: &Query<'_>, start: usize, path: &mut Vec<usize>) {
        let mut starts = SlotSet::default();
        let feasible = self.best_paths.iter().filter(|path| {
            feasible_starts(query, path, &mut starts);
            starts.includes(Interval::new(start, start + 1))
        });
        path.clone_from(
            feasible
                .min_by_key(|path| query.graph.path_length(path))
                .expect("the search offered this start"),
        );
    }

    fn labels(&self) -> usize {
        self.paths_tried
    }
}
