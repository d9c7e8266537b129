//! Yen's algorithm, with Lawler's shortcut and a total order on paths.

use crate::{Graph, Metric, adjacency::Hop, dijkstra::UNREACHED, distances::ScratchTable};
use std::{
    cmp::Reverse,
    collections::{BTreeMap, BinaryHeap},
};

/// The metric in the high half and the other of length and hops in the low half. So every edge has
/// a positive cost.
type LexicographicCost = u128;
/// A path as `(node, edge)` pairs: the nodes after the source, each with the edge that enters it.
/// Comparing two such paths breaks ties of cost.
type NodeEdgePath = Vec<(u32, u32)>;

fn lexicographic_cost(metric: Metric, length: u64) -> LexicographicCost {
    match metric {
        Metric::Length => LexicographicCost::from(length) << 64 | 1,
        Metric::Hops => 1 << 64 | LexicographicCost::from(length),
    }
}

/// The first `k` loop-free paths by `metric`, then by the other measure, then node by node.
pub(super) fn k_shortest(
    graph: &Graph,
    metric: Metric,
    source: usize,
    target: usize,
    k: usize,
) -> Vec<Vec<usize>> {
    let mut scratch = ScratchTable::default();
    let remaining = &graph.distances_to(target, metric, &mut scratch).cost;
    let mut spur = SpurSearch {
        graph,
        metric,
        target,
        remaining,
        cost: vec![LexicographicCost::MAX; graph.nodes()],
        touched: Vec::new(),
    };

    let mut found: Vec<NodeEdgePath> = Vec::new();
    // Each candidate keeps its deviation index. Spurs before it were tried for the parent path.
    let mut candidates = BTreeMap::new();
    let mut offer_spur = |candidates: &mut BTreeMap<(LexicographicCost, NodeEdgePath), usize>,
                          root: &[(u32, u32)],
                          taken: &[u32]| {
        if let Some(path) = spur.extend(source, root, taken) {
            let cost = path
                .iter()
                .map(|&(_, edge)| lexicographic_cost(metric, graph.length(edge as usize).0))
                .sum();
            candidates.entry((cost, path)).or_insert(root.len());
        }
    };
    offer_spur(&mut candidates, &[], &[]);
    while found.len() < k
        && let Some(((_, path), deviation)) = candidates.pop_first()
    {
        found.push(path.clone());
        for root_hops in (deviation..path.len()).take_while(|_| found.len() < k) {
            let root = &path[..root_hops];
            let taken: Vec<_> = found
                .iter()
                .filter(|other| other.starts_with(root))
                .map(|other| other[root_hops].1)
                .collect();
            offer_spur(&mut candidates, root, &taken);
        }
    }
    found.iter().map(|path| path.iter().map(|&(_, edge)| edge as usize).collect()).collect()
}

/// The A* search for Yen's spur paths, with buffers that all spurs of one pair of nodes reuse.
struct SpurSearch<'a> {
    graph: &'a Graph,
    metric: Metric,
    target: usize,
    /// The least cost by the metric from each node to the target.
    remaining: &'a [u64],
    /// The least known cost from the spur node to each node.
    cost: Vec<LexicographicCost>,
    /// The nodes whose `cost` must be reset before the next spur.
    touched: Vec<u32>,
}

impl SpurSearch<'_> {
    /// The best loop-free path that begins with `root` and does not leave it by a `taken` edge.
    fn extend(
        &mut self,
        source: usize,
        root: &[(u32, u32)],
        taken: &[u32],
    ) -> Option<NodeEdgePath> {
        for node in self.touched.drain(..) {
            self.cost[node as usize] = LexicographicCost::MAX;
        }
        // No edge improves on cost 0, which keeps the search off the root path.
        self.touched
            .extend(std::iter::once(source as u32).chain(root.iter().map(|&(node, _)| node)));
        self.touched.iter().for_each(|&node| self.cost[node as usize] = 0);
        let from = self.touched[root.len()];
        let allowed = |node: u32, hop: &Hop| node != from || !taken.contains(&hop.edge);

        let mut queue = BinaryHeap::from([Reverse((0, from, 0))]);
        while let Some(Reverse((bound, node, cost))) = queue.pop() {
            if bound > self.cost[self.target] {
                break;
            }
            if cost > self.cost[node as usize] {
                continue;
            }
            for hop in self.graph.outgoing.of(node as usize).iter().filter(|hop| allowed(node, hop))
            {
                let (next, cost) =
                    (hop.node as usize, cost + lexicographic_cost(self.metric, hop.length));
                if cost < self.cost[next] && self.remaining[next] < UNREACHED {
                    self.cost[next] = cost;
                    self.touched.push(hop.node);
                    queue.push(Reverse((
                        cost + (LexicographicCost::from(self.remaining[next]) << 64),
                        hop.node,
                        cost,
                    )));
                }
            }
        }

        // Follow the edges of least-cost paths depth first, lowest node first, and drop dead ends.
        let mut path = root.to_vec();
        let mut node = from;
        while node as usize != self.target {
            let tight = self.graph.outgoing.of(node as usize).iter().filter(|hop| {
                allowed(node, hop)
                    && self.cost[node as usize] + lexicographic_cost(self.metric, hop.length)
                        == self.cost[hop.node as usize]
            });
            match tight.map(|hop| (hop.node, hop.edge)).min() {
                Some(next) => path.push(next),
                None if node == from => return None,
                None => {
                    self.cost[node as usize] = LexicographicCost::MAX;
                    path.pop();
                }
            }
            node = path.last().map_or(from, |&(node, _)| node);
        }
        Some(path)
    }
}
