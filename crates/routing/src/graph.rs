use crate::{
    Length, Metric,
    adjacency::{Adjacency, NONE},
    dijkstra::{Dijkstra, UNREACHED},
    distances::{DistanceCache, DistanceTable, ScratchTable},
};

/// A directed multigraph whose edges have lengths.
///
/// Nodes and edges are numbered from 0, and methods panic on a number outside the graph. The graph
/// also keeps the distances that searches ask of it, so share one graph between threads.
#[derive(Debug)]
pub struct Graph {
    edges: Vec<Edge>,
    pub(crate) outgoing: Adjacency,
    pub(crate) incoming: Adjacency,
    pub(crate) distances: DistanceCache,
    /// The mean length of an edge in millimetres, which sizes the buckets of the searches' queues.
    pub(crate) mean_length: u64,
}

/// One directed edge.
#[derive(Debug)]
struct Edge {
    source: u32,
    target: u32,
    length: Length,
}

impl Graph {
    /// A graph of `nodes` nodes and the given `(source, target, length)` edges.
    ///
    /// # Panics
    /// If an edge ends outside the graph, or a loop-free path could be [`Length::UNLIMITED`] long.
    pub fn new(nodes: usize, edges: impl IntoIterator<Item = (usize, usize, Length)>) -> Self {
        let numbered = edges.into_iter().map(|(source, target, length)| {
            assert!(source < nodes && target < nodes, "an edge ends outside the graph");
            assert!(
                length.0.saturating_mul(nodes as u64) < Length::UNLIMITED.0,
                "an edge is too long"
            );
            Edge { source: source as u32, target: target as u32, length }
        });
        let edges: Vec<_> = numbered.collect();
        Self {
            outgoing: Adjacency::new(
                nodes,
                edges.iter().map(|edge| (edge.source, edge.target, edge.length)),
            ),
            incoming: Adjacency::new(
                nodes,
                edges.iter().map(|edge| (edge.target, edge.source, edge.length)),
            ),
            distances: DistanceCache::new(nodes),
            mean_length: edges.iter().map(|edge| edge.length).sum::<Length>().0
                / edges.len().max(1) as u64,
            edges,
        }
    }

    /// The number of nodes.
    #[inline]
    pub fn nodes(&self) -> usize {
        self.outgoing.nodes()
    }

    /// The number of edges.
    #[inline]
    pub fn edges(&self) -> usize {
        self.edges.len()
    }

    /// The node that `edge` leaves.
    #[inline]
    pub fn source(&self, edge: usize) -> usize {
        self.edges[edge].source as usize
    }

    /// The node that `edge` enters.
    #[inline]
    pub fn target(&self, edge: usize) -> usize {
        self.edges[edge].target as usize
    }

    /// The length of `edge`.
    #[inline]
    pub fn length(&self, edge: usize) -> Length {
        self.edges[edge].length
    }

    /// The summed length of the edges of `path`.
    #[inline]
    pub fn path_length(&self, path: &[usize]) -> Length {
        path.iter().map(|&edge| self.length(edge)).sum()
    }

    /// The edges that leave `node`, from the lowest number up.
    pub fn edges_from(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        self.outgoing.of(node).iter().map(|hop| hop.edge as usize)
    }

    /// The least cost from every node to `target`, with the spectrum ignored.
    #[inline]
    pub(crate) fn distances_to<'a>(
        &'a self,
        target: usize,
        metric: Metric,
        scratch: &'a mut ScratchTable,
    ) -> &'a DistanceTable {
        self.distances.distances_to(self, target, metric, scratch)
    }

    /// Sets `path` to the edges that `predecessor_edge` records from its root to `node`.
    pub(crate) fn trace(&self, predecessor_edge: &[u32], mut node: usize, path: &mut Vec<usize>) {
        path.clear();
        while predecessor_edge[node] != NONE {
            path.push(predecessor_edge[node] as usize);
            node = self.source(predecessor_edge[node] as usize);
        }
        path.reverse();
    }

    /// The length and the edge count of the shortest path from `source` to each node that it reaches.
    ///
    /// Of equally short paths, the one with the fewest edges counts. The result is not cached.
    pub fn shortest_from(&self, source: usize) -> Vec<Option<(Length, usize)>> {
        let mut dijkstra = Dijkstra::default();
        dijkstra.run(&self.outgoing, source, None, |_, hop| Some(hop.length));
        let length = dijkstra.distance;
        let mut found = vec![None; self.nodes()];
        found[source] = Some((Length::ZERO, 0));
        let mut queue = std::collections::VecDeque::from([(source, 0)]);
        while let Some((node, hops)) = queue.pop_front() {
            for hop in self.outgoing.of(node) {
                let next = hop.node as usize;
                if found[next].is_none()
                    && length[next] < UNREACHED
                    && length[node] + hop.length == length[next]
                {
                    found[next] = Some((Length(length[next]), hops + 1));
                    queue.push_back((next, hops + 1));
                }
            }
        }
        found
    }
}
