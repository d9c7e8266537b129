use crate::adjacency::{Adjacency, Hop, NONE};
use std::{cmp::Reverse, collections::BinaryHeap};

/// The distance of a node that was not reached. Adding a few path lengths to it cannot overflow.
pub(crate) const UNREACHED: u64 = 1 << 62;

/// The standard Dijkstra algorithm, with reusable buffers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dijkstra {
    pub distance: Vec<u64>,
    /// The edge over which each node was reached.
    pub predecessor_edge: Vec<u32>,
    /// The nodes that were made permanent, nearest first.
    pub permanent: Vec<u32>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Dijkstra {
    /// Searches from `root` until `goal` is permanent or the queue is empty.
    ///
    /// `cost` gives the cost of a hop out of a node, or `None` to leave the hop out.
    pub fn run(
        &mut self,
        adjacency: &Adjacency,
        root: usize,
        goal: Option<usize>,
        cost: impl Fn(usize, &Hop) -> Option<u64>,
    ) {
        self.distance.clear();
        self.distance.resize(adjacency.nodes(), UNREACHED);
        self.predecessor_edge.resize(adjacency.nodes(), NONE);
        self.permanent.clear();
        self.queue.clear();
        self.distance[root] = 0;
        self.predecessor_edge[root] = NONE;
        self.queue.push(Reverse((0, root as u32)));
        while let Some(Reverse((distance, node))) = self.queue.pop() {
            if distance > self.distance[node as usize] {
                continue;
            }
            self.permanent.push(node);
            if goal == Some(node as usize) {
                return;
            }
            for hop in adjacency.of(node as usize) {
                let next = hop.node as usize;
                if let Some(cost) = cost(node as usize, hop)
                    && distance + cost < self.distance[next]
                {
                    self.distance[next] = distance + cost;
                    self.predecessor_edge[next] = hop.edge;
                    self.queue.push(Reverse((distance + cost, hop.node)));
                }
            }
        }
    }
}
