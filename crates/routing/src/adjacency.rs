//! Adjacency lists in one array (compressed sparse rows).

use crate::Length;
use std::collections::HashMap;

/// No edge, node or label.
pub(crate) const NONE: u32 = u32::MAX;

/// An edge as seen from one of its ends: an entry in that node's adjacency list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hop {
    pub edge: u32,
    /// The node at the other end.
    pub node: u32,
    /// In millimetres.
    pub length: u64,
    /// The index, among the hops of `node`, of a hop straight back. [`NONE`] if there is none.
    pub reverse_index: u32,
}

/// The hops of every node, in the order of their edges.
#[derive(Debug)]
pub(crate) struct Adjacency {
    /// Where each node's list begins in `hops`, and then where the last list ends.
    first_hop: Vec<u32>,
    hops: Vec<Hop>,
}

impl Adjacency {
    pub fn new(nodes: usize, edges: impl Iterator<Item = (u32, u32, Length)>) -> Self {
        let mut hops: Vec<_> = edges
            .zip(0..)
            .map(|((from, node, length), edge)| {
                (from, Hop { edge, node, length: length.0, reverse_index: NONE })
            })
            .collect();
        hops.sort_by_key(|&(from, _)| from);
        let first_hop: Vec<_> = (0..=nodes as u32)
            .map(|node| hops.partition_point(|&(from, _)| from < node) as u32)
            .collect();
        let index_of: HashMap<_, _> = (hops.iter().zip(0..))
            .map(|(&(from, hop), at)| ((from, hop.node), at - first_hop[from as usize]))
            .collect();
        let with_reverse = |(from, hop): (u32, Hop)| Hop {
            reverse_index: index_of.get(&(hop.node, from)).copied().unwrap_or(NONE),
            ..hop
        };
        Self { hops: hops.into_iter().map(with_reverse).collect(), first_hop }
    }

    #[inline]
    pub fn of(&self, node: usize) -> &[Hop] {
        &self.hops[self.first_hop[node] as usize..self.first_hop[node + 1] as usize]
    }

    pub fn nodes(&self) -> usize {
        self.first_hop.len() - 1
    }
}
