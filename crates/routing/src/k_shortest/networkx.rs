//! Yen's algorithm with bidirectional spur searches. It finds paths of equal cost in the same order
//! as networkx's `shortest_simple_paths`. Most published figures depend on that order.

use crate::{
    Graph, Metric,
    adjacency::{Adjacency, Hop, NONE},
    dijkstra::UNREACHED,
};
use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashSet},
};

/// The first `k` loop-free paths by `metric`, equal ones in the order found.
///
/// The simulators that use networkx keep one list for both directions, so the search always starts
/// from the lower node.
pub(super) fn k_shortest(
    graph: &Graph,
    metric: Metric,
    source: usize,
    target: usize,
    k: usize,
) -> Vec<Vec<usize>> {
    let mirrored = source > target;
    let (from, to) = (source.min(target) as u32, source.max(target) as u32);
    let mut adjacencies = [&graph.outgoing, &graph.incoming];
    adjacencies.rotate_left(usize::from(mirrored));

    let mut found: Vec<Vec<Hop>> = Vec::new();
    let (mut candidates, mut known, mut queue) = (Vec::new(), HashSet::new(), BinaryHeap::new());
    while found.len() < k {
        let latest = found.last().map_or(&[][..], Vec::as_slice);
        let mut is_on_root = vec![false; graph.nodes()];
        for root_hops in 0..latest.len().max(1) {
            let root = &latest[..root_hops];
            let same_root = |other: &&Vec<Hop>| edges(other).take(root_hops).eq(edges(root));
            let taken: Vec<_> =
                found.iter().filter(same_root).map(|other| other[root_hops].edge).collect();
            let spur_node = root.last().map_or(from, |hop| hop.node);
            let is_allowed =
                |hop: &Hop| !is_on_root[hop.node as usize] && !taken.contains(&hop.edge);
            if let Some(spur) =
                bidirectional_dijkstra(adjacencies, metric, [spur_node, to], is_allowed)
            {
                let path = [root, &spur].concat();
                if known.insert(edges(&path).collect::<Vec<_>>()) {
                    let cost: u64 = path.iter().map(|hop| metric.cost(hop.length)).sum();
                    queue.push(Reverse((cost, candidates.len())));
                    candidates.push(path);
                }
            }
            is_on_root[spur_node as usize] = true;
        }
        let Some(Reverse((_, next))) = queue.pop() else { break };
        found.push(std::mem::take(&mut candidates[next]));
    }
    let mut paths: Vec<Vec<_>> = found.iter().map(|path| edges(path).collect()).collect();
    if mirrored {
        paths.iter_mut().for_each(|path| path.reverse());
    }
    paths
}

fn edges(path: &[Hop]) -> impl Iterator<Item = usize> {
    path.iter().map(|hop| hop.edge as usize)
}

/// One half of a bidirectional Dijkstra search: the search from one end.
struct Frontier {
    cost: Vec<u64>,
    /// For each node, the hop back toward this end.
    predecessor: Vec<Hop>,
    permanent: Vec<bool>,
    /// Cost, serial number and node, so that equal costs leave first in, first out.
    queue: BinaryHeap<Reverse<(u64, usize, u32)>>,
}

impl Frontier {
    fn new(nodes: usize, end: u32) -> Self {
        let mut cost = vec![UNREACHED; nodes];
        cost[end as usize] = 0;
        Self {
            cost,
            predecessor: vec![
                Hop { edge: NONE, node: NONE, length: 0, reverse_index: NONE };
                nodes
            ],
            permanent: vec![false; nodes],
            queue: BinaryHeap::from([Reverse((0, 0, end))]),
        }
    }

    /// The hops from `node` back to this end, each with the node that it leaves.
    fn hops_to_root(&self, node: u32) -> impl Iterator<Item = (u32, Hop)> {
        let at = |node: u32| {
            Some((node, self.predecessor[node as usize])).filter(|at| at.1.edge != NONE)
        };
        std::iter::successors(at(node), move |(_, hop)| at(hop.node))
    }
}

/// The least-cost path between `ends`. Both arrays have the forward search first, and then the
/// backward search. The two take turns to make a node permanent. Of the cheapest paths on which
/// they meet, the first counts.
fn bidirectional_dijkstra(
    adjacencies: [&Adjacency; 2],
    metric: Metric,
    ends: [u32; 2],
    is_allowed: impl Fn(&Hop) -> bool,
) -> Option<Vec<Hop>> {
    let mut frontiers = ends.map(|end| Frontier::new(adjacencies[0].nodes(), end));
    let (mut least, mut path, mut pushed, mut side) = (UNREACHED, Vec::new(), 0, 1);
    while frontiers.iter().all(|frontier| !frontier.queue.is_empty()) {
        side = 1 - side;
        let Reverse((cost, _, node)) = frontiers[side].queue.pop()?;
        if std::mem::replace(&mut frontiers[side].permanent[node as usize], true) {
            continue;
        }
        if frontiers[1 - side].permanent[node as usize] {
            break;
        }
        for hop in adjacencies[side].of(node as usize).iter().filter(|hop| is_allowed(hop)) {
            let (next, cost) = (hop.node as usize, cost + metric.cost(hop.length));
            if cost >= frontiers[side].cost[next] {
                continue;
            }
            pushed += 1;
            (frontiers[side].cost[next], frontiers[side].predecessor[next]) =
                (cost, Hop { node, ..*hop });
            frontiers[side].queue.push(Reverse((cost, pushed, hop.node)));
            if cost + frontiers[1 - side].cost[next] < least {
                least = cost + frontiers[1 - side].cost[next];
                path.clear();
                path.extend(
                    frontiers[0].hops_to_root(hop.node).map(|(node, hop)| Hop { node, ..hop }),
                );
                path.reverse();
                path.extend(frontiers[1].hops_to_root(hop.node).map(|(_, hop)| hop));
            }
        }
    }
    (least < UNREACHED).then_some(path)
}
