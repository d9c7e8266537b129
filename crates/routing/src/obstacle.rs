use crate::{
    Length, Metric, Query,
    adjacency::NONE,
    dijkstra::{Dijkstra, UNREACHED},
    distances::ScratchTable,
};
use std::cell::RefCell;

/// The cause of blocking: the first of these variants that holds for every path considered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Obstacle {
    /// No path joins the two nodes.
    Unreachable,
    /// The path is longer than any modulation format reaches.
    Reach,
    /// Some edge of the path has fewer free slots than the demand needs.
    Capacity,
    /// The path has enough free slots on each edge, but they are not contiguous or not aligned.
    Fragmentation,
}

thread_local! {
    static BUFFERS: RefCell<(ScratchTable, Dijkstra)> = RefCell::default();
}

impl Obstacle {
    /// What blocks a demand that no path of the graph can carry.
    pub fn on_all_paths(query: &Query<'_>) -> Self {
        BUFFERS.with_borrow_mut(|(scratch, dijkstra)| {
            let graph = query.graph;
            let table = graph.distances_to(query.target, Metric::Length, scratch);
            let shortest = table.cost[query.source];
            let Some(mut width) = query.widths.at(Length(shortest)) else {
                return if shortest == UNREACHED { Self::Unreachable } else { Self::Reach };
            };
            let has_room =
                |edge: u32, width: usize| query.spectrum.free(edge as usize).len() >= width;

            let mut edge = table.unique_next_edge[query.source];
            while edge != NONE && has_room(edge, width) {
                edge = table.unique_next_edge[graph.target(edge as usize)];
                if edge == NONE {
                    return Self::Fragmentation;
                }
            }
            // A detour may need more slots, and then fewer edges have room.
            loop {
                dijkstra.run(&graph.outgoing, query.source, Some(query.target), |node, hop| {
                    let remaining = table.cost[hop.node as usize];
                    (remaining < UNREACHED && has_room(hop.edge, width))
                        .then(|| hop.length + remaining - table.cost[node])
                });
                match query.widths.at(Length(shortest + dijkstra.distance[query.target])) {
                    None => return Self::Capacity,
                    Some(needed) if needed == width => return Self::Fragmentation,
                    Some(needed) => width = needed,
                }
            }
        })
    }

    /// What blocks a demand that `path` cannot carry.
    pub(crate) fn on_path(query: &Query<'_>, path: &[usize], length: Length) -> Self {
        match query.widths.at(length) {
            None => Self::Reach,
            Some(width) if path.iter().any(|&edge| query.spectrum.free(edge).len() < width) => {
                Self::Capacity
            }
            Some(_) => Self::Fragmentation,
        }
    }
}
