use crate::{Length, distances::DistanceCache};

/// A directed multigraph whose edges have lengths.
///
/// Nodes and edges are numbered from 0, and methods panic on a number outside the graph. The graph
/// also keeps the distances that searches ask of it, so share one graph between threads.
#[derive(Debug)]
pub struct Graph {
    edges: Vec<(u32, u32, Length)>,
    pub(crate) outgoing: Adjacency,
    pub(crate) incoming: Adjacency,
    pub(crate) distances: DistanceCache,
}

/// An edge as seen from one of its ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub edge: u32,
    /// The other end.
    pub node: u32,
    pub length: u64,
}

/// Every node's steps, in the order of their edges.
#[derive(Debug)]
pub(crate) struct Adjacency {
    first: Vec<u32>,
    steps: Vec<Step>,
}

impl Adjacency {
    fn new(nodes: usize, edges: impl Iterator<Item = (u32, u32, Length)>) -> Self {
        let mut steps: Vec<_> = edges
            .zip(0..)
            .map(|((from, node, length), edge)| (from, Step { edge, node, length: length.0 }))
            .collect();
        steps.sort_by_key(|&(from, _)| from);
        let first = (0..=nodes as u32)
            .map(|node| steps.partition_point(|&(from, _)| from < node) as u32)
            .collect();
        Self { first, steps: steps.into_iter().map(|(_, step)| step).collect() }
    }

    #[inline]
    pub fn of(&self, node: usize) -> &[Step] {
        &self.steps[self.first[node] as usize..self.first[node + 1] as usize]
    }

    pub fn nodes(&self) -> usize {
        self.first.len() - 1
    }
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
            (source as u32, target as u32, length)
        });
        let edges: Vec<_> = numbered.collect();
        Self {
            outgoing: Adjacency::new(nodes, edges.iter().copied()),
            incoming: Adjacency::new(
                nodes,
                edges.iter().map(|&(source, target, length)| (target, source, length)),
            ),
            distances: DistanceCache::new(nodes),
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
        self.edges[edge].0 as usize
    }

    /// The node that `edge` enters.
    #[inline]
    pub fn target(&self, edge: usize) -> usize {
        self.edges[edge].1 as usize
    }

    /// The length of `edge`.
    #[inline]
    pub fn length(&self, edge: usize) -> Length {
        self.edges[edge].2
    }

    /// The summed length of the edges of `path`.
    #[inline]
    pub fn path_length(&self, path: &[usize]) -> Length {
        path.iter().map(|&edge| self.length(edge)).sum()
    }

    /// The edges that leave `node`, from the lowest number up.
    pub fn edges_from(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        self.outgoing.of(node).iter().map(|step| step.edge as usize)
    }
}
