//! Suurballe's algorithm: the two disjoint paths of least total length, with the spectrum ignored.

use super::cost::cost;
use crate::{
    Length, Metric, Query, Widths, adjacency::Hop, dijkstra::UNREACHED, distances::ScratchTable,
};
use std::{cmp::Reverse, collections::BinaryHeap};

/// Suurballe's algorithm as a minimum-cost flow of two units. Each unit follows a shortest path in
/// the residual graph.
#[derive(Clone, Debug, Default)]
pub(super) struct Suurballe {
    /// Whether each edge carries a unit of flow.
    has_flow: Vec<bool>,
    /// Node potentials, which keep all reduced lengths from being negative.
    potential: Vec<u64>,
    distance: Vec<u64>,
    predecessor_edge: Vec<usize>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    scratch: ScratchTable,
}

impl Suurballe {
    /// Sets `pair` to the best two loop-free paths over `usable` edges. Returns whether two exist.
    pub fn search(
        &mut self,
        query: &Query<'_>,
        usable: impl Fn(usize) -> bool,
        pair: &mut [Vec<usize>; 2],
    ) -> bool {
        let remaining =
            &query.graph.distances_to(query.target, Metric::Length, &mut self.scratch).cost;
        self.potential.clone_from(remaining);
        self.predecessor_edge.resize(query.graph.nodes(), 0);
        self.has_flow.clear();
        self.has_flow.resize(query.graph.edges(), false);
        let found = (0..2).all(|_| self.augment(query, &usable));
        if found {
            pair.iter_mut().for_each(|path| self.take_path(query, path));
        }
        found
    }

    /// Sends one more unit of flow along a shortest path. Returns whether there is such a path.
    fn augment(&mut self, query: &Query<'_>, usable: impl Fn(usize) -> bool) -> bool {
        let Self { has_flow, potential, distance, predecessor_edge, queue, .. } = self;
        let graph = query.graph;
        distance.clear();
        distance.resize(graph.nodes(), UNREACHED);
        distance[query.source] = 0;
        queue.clear();
        queue.push(Reverse((0, query.source as u32)));
        while let Some(Reverse((so_far, node))) = queue.pop() {
            let node = node as usize;
            if node == query.target {
                break;
            } else if so_far > distance[node] {
                continue;
            }
            // Undoing an edge comes first and so wins a tie: no link is used in both directions.
            let directions = [(&graph.incoming, true), (&graph.outgoing, false)];
            for (adjacency, cancels_flow) in directions {
                for &Hop { edge, node: next, length, .. } in adjacency.of(node) {
                    let (edge, to) = (edge as usize, next as usize);
                    if has_flow[edge] != cancels_flow || potential[to] >= UNREACHED || !usable(edge)
                    {
                        continue;
                    }
                    // The first path is a shortest one, so its edges add nothing either way.
                    let added =
                        if cancels_flow { 0 } else { length + potential[to] - potential[node] };
                    let reached = so_far + added;
                    if reached < distance[to] {
                        (distance[to], predecessor_edge[to]) = (reached, edge);
                        queue.push(Reverse((reached, next)));
                    }
                }
            }
        }
        let total = distance[query.target];
        if total == UNREACHED {
            return false;
        }
        for (potential, distance) in potential.iter_mut().zip(&*distance) {
            *potential += total.saturating_sub(*distance);
        }
        let mut node = query.target;
        while node != query.source {
            let edge = predecessor_edge[node];
            has_flow[edge] = !has_flow[edge];
            node = if has_flow[edge] { graph.source(edge) } else { graph.target(edge) };
        }
        true
    }

    /// Takes one unit out of the flow, less any loop of zero length.
    fn take_path(&mut self, query: &Query<'_>, path: &mut Vec<usize>) {
        let graph = query.graph;
        path.clear();
        let mut node = query.source;
        while node != query.target {
            let edge = graph.edges_from(node).find(|&edge| self.has_flow[edge]);
            let edge = edge.expect("what flows in flows out");
            self.has_flow[edge] = false;
            path.push(edge);
            node = graph.target(edge);
            if let Some(looped) = path.iter().position(|&edge| graph.source(edge) == node) {
                path.truncate(looped);
            }
        }
    }
}

/// A lower bound on the cost of two paths that are each at least `shortest` long, and together
/// `total` long.
///
/// Moving length from the longer path to the shorter never costs more while the shorter path needs
/// the same slots. So at the minimum, the shorter path is as long as some reach, or both are
/// equally long.
pub(super) fn least_cost(widths: &Widths, shortest: Length, total: Length) -> u128 {
    let half = Length(total.0 / 2).max(shortest);
    let reaches = widths.steps().map(|(reach, _)| reach);
    let split = |shorter: Length| {
        let longer = Length(total.0.saturating_sub(shorter.0)).max(shorter);
        cost(widths, shorter) + cost(widths, longer)
    };
    reaches.filter(|reach| (shortest..half).contains(reach)).map(split).fold(split(half), u128::min)
}
