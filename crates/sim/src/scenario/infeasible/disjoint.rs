//! Requests whose nodes have no two link-disjoint paths.

use super::offered::{Offered, evenly_spaced, total};
use crate::network::Network;
use eonsim_routing::Graph;

/// The nodes and edges that all searches together may visit, where links are one-way.
const SEARCH_BUDGET: usize = 20_000_000;

/// The fraction of such requests, and whether it is exact rather than from a sample.
pub(super) fn unprotectable(network: &Network, offered: &Offered) -> (f64, bool) {
    let graph = network.graph();
    if network.topology().links().iter().any(|link| link.backward().is_none()) {
        return by_max_flow(graph, offered);
    }
    let components = two_edge_connected_components(graph, network.link_of_edge());
    let fraction = match offered {
        Offered::Uniform(nodes) => {
            let mut sizes = vec![0.0; graph.nodes()];
            nodes.iter().for_each(|&node| sizes[components[node]] += 1.0);
            let pairs = |count: f64| count * (count - 1.0);
            1.0 - sizes.into_iter().map(pairs).sum::<f64>() / pairs(nodes.len() as f64)
        }
        Offered::Listed(demands) => {
            let apart = demands.iter().filter(|pair_demand| {
                components[pair_demand.source] != components[pair_demand.target]
            });
            apart.map(|pair_demand| pair_demand.weight).sum::<f64>() / total(demands)
        }
    };
    (fraction, true)
}

/// For each node, the first node of its 2-edge-connected component. This is Tarjan's search for
/// bridges, with an explicit stack since paths can be very long.
fn two_edge_connected_components(graph: &Graph, link_of_edge: &[usize]) -> Vec<usize> {
    const NONE: usize = usize::MAX;
    let [mut number, mut low, mut component] = [(); 3].map(|()| vec![NONE; graph.nodes()]);
    let (mut count, mut open) = (0, Vec::new());
    for root in 0..graph.nodes() {
        let mut path =
            Vec::from_iter((number[root] == NONE).then(|| (root, NONE, graph.edges_from(root))));
        while let Some((node, came_by, edges)) = path.last_mut() {
            let node = *node;
            if number[node] == NONE {
                (number[node], low[node], count) = (count, count, count + 1);
                open.push(node);
            }
            if let Some(edge) = edges.find(|&edge| link_of_edge[edge] != *came_by) {
                match graph.target(edge) {
                    next if number[next] == NONE => {
                        path.push((next, link_of_edge[edge], graph.edges_from(next)))
                    }
                    next => low[node] = low[node].min(number[next]),
                }
                continue;
            }
            path.pop();
            if low[node] == number[node] {
                while let Some(member) = open.pop_if(|member| number[*member] >= number[node]) {
                    component[member] = node;
                }
            } else if let Some(&(parent, ..)) = path.last() {
                low[parent] = low[parent].min(low[node]);
            }
        }
    }
    component
}

/// With one-way links, bridges do not decide the matter, so each pair is tested for a flow of two.
fn by_max_flow(graph: &Graph, offered: &Offered) -> (f64, bool) {
    let most = (SEARCH_BUDGET / (2 * (graph.nodes() + graph.edges()))).isqrt().max(8);
    let (mut infeasible, mut all, mut is_whole) = (0.0, 0.0, true);
    let has_all_sources = offered.by_source(most, |demands| {
        let pairs: Vec<_> = demands.chunk_by(|a, b| a.target == b.target).collect();
        let (mut failed, mut asked) = (0.0, 0.0);
        for pair in evenly_spaced(&pairs, most) {
            asked += total(pair);
            failed +=
                total(pair) * f64::from(!has_two_paths(graph, pair[0].source, pair[0].target));
        }
        is_whole &= pairs.len() <= most;
        infeasible += total(demands) * failed / asked;
        all += total(demands);
    });
    (infeasible / all, has_all_sources && is_whole)
}

/// Looks for two augmenting paths. Two paths that use one link in opposite directions can swap
/// their tails, and are then link-disjoint.
fn has_two_paths(graph: &Graph, source: usize, target: usize) -> bool {
    // The edge by which the first path enters each node. The second may undo it.
    let mut first: Vec<Option<usize>> = vec![None; graph.nodes()];
    for _ in 0..2 {
        let mut came_by = vec![None; graph.nodes()];
        let mut queue = std::collections::VecDeque::from([source]);
        while let Some(node) = queue.pop_front() {
            let onward = graph.edges_from(node).map(|edge| (graph.target(edge), edge));
            let onward = onward.filter(|&(next, edge)| first[next] != Some(edge));
            for (next, edge) in onward.chain(first[node].map(|edge| (graph.source(edge), edge))) {
                if next != source && came_by[next].is_none() {
                    came_by[next] = Some((node, edge));
                    queue.push_back(next);
                }
            }
        }
        if came_by[target].is_none() {
            return false;
        }
        let mut node = target;
        while let Some((before, edge)) = came_by[node] {
            (first[node], node) = (Some(edge), before);
        }
    }
    true
}
