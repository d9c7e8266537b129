//! Requests whose nodes have no two paths without a link in common.

use super::offered::{Offered, spread, total};
use crate::network::Network;
use eonsim_routing::Graph;

/// The nodes and edges that all searches together may visit, where links are one-way.
const STEPS: usize = 20_000_000;

/// Their share, and whether it is exact rather than from a sample.
pub(super) fn unprotectable(network: &Network, offered: &Offered) -> (f64, bool) {
    let graph = network.graph();
    if network.topology().links().iter().any(|link| link.backward().is_none()) {
        return by_flows(graph, offered);
    }
    let parts = parts_between_bridges(graph, network.link_of_edge());
    let share = match offered {
        Offered::Uniform(nodes) => {
            let mut sizes = vec![0.0; graph.nodes()];
            nodes.iter().for_each(|&node| sizes[parts[node]] += 1.0);
            let pairs = |count: f64| count * (count - 1.0);
            1.0 - sizes.into_iter().map(pairs).sum::<f64>() / pairs(nodes.len() as f64)
        }
        Offered::Listed(flows) => {
            let apart = flows.iter().filter(|flow| parts[flow.source] != parts[flow.target]);
            apart.map(|flow| flow.weight).sum::<f64>() / total(flows)
        }
    };
    (share, true)
}

/// For each node, the first node of the part that no single link cuts it off from. This is
/// Tarjan's search for bridges, with a stack of its own since paths can be very long.
fn parts_between_bridges(graph: &Graph, link_of_edge: &[usize]) -> Vec<usize> {
    const NONE: usize = usize::MAX;
    let [mut number, mut low, mut part] = [(); 3].map(|()| vec![NONE; graph.nodes()]);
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
                    part[member] = node;
                }
            } else if let Some(&(parent, ..)) = path.last() {
                low[parent] = low[parent].min(low[node]);
            }
        }
    }
    part
}

/// Bridges say too little about one-way links, so each pair is asked for a flow of two.
fn by_flows(graph: &Graph, offered: &Offered) -> (f64, bool) {
    let most = (STEPS / (2 * (graph.nodes() + graph.edges()))).isqrt().max(8);
    let (mut lost, mut all, mut is_whole) = (0.0, 0.0, true);
    let has_all_sources = offered.by_source(most, |flows| {
        let pairs: Vec<_> = flows.chunk_by(|a, b| a.target == b.target).collect();
        let (mut failed, mut asked) = (0.0, 0.0);
        for pair in spread(&pairs, most) {
            asked += total(pair);
            failed +=
                total(pair) * f64::from(!has_two_paths(graph, pair[0].source, pair[0].target));
        }
        is_whole &= pairs.len() <= most;
        lost += total(flows) * failed / asked;
        all += total(flows);
    });
    (lost / all, has_all_sources && is_whole)
}

/// Two paths that cross one link in opposite directions can swap their ends, and then share none.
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
