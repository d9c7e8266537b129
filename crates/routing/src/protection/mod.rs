//! Dedicated path protection (1+1): a working and a backup path that share no link, each with its
//! own slots.
//!
//! - [`Risks`] says what the two paths must not share: links, shared-risk link groups (SRLGs) or
//!   nodes.
//! - [`DisjointPair`] finds the best pair exactly, by `BranchAndBound`.
//! - [`EdgeExclusion`] is the two-step heuristic: first the working path, and then a backup path.
//!
//! A link is one edge or two opposite edges, and `link_of_edge` gives each edge's link.

mod blocking_cause;
mod branch_and_bound;
mod cost;
mod detours;
mod enumeration;
mod exclusion;
mod risks;
mod suurballe;

use crate::{Obstacle, Query};
use branch_and_bound::{BranchAndBound, Goal};
pub use exclusion::EdgeExclusion;
pub use risks::Risks;
use std::slice;

/// The exact search for the two feasible paths that share no link and have the least total of
/// length × slots.
///
/// The method is branch and bound. Both paths begin as the shortest feasible path. While they share
/// a link, one of them must avoid it, so the search tries both choices, and always continues from
/// the cheapest pair. Suurballe's algorithm gives a first solution and a lower bound.
///
/// Time and memory are exponential at worst, so the number of steps has a limit. A step is a search
/// for one path, or the test of one pair.
///
/// ```
/// use eonsim_routing::*;
///
/// // A trap: the shortest path, over edges 0, 1 and 2, leaves no second one.
/// let edges = [(0, 1, 1.0), (1, 2, 1.0), (2, 3, 1.0), (0, 2, 3.0), (1, 3, 4.0)];
/// let graph = Graph::new(4, edges.map(|(from, to, km)| (from, to, Length::from_km(km))));
/// let mut spectrum = Spectrum::new(8);
/// let links = edges.map(|_| spectrum.add_edge(&SlotSet::full(8)));
/// let widths = Widths::fixed(2);
///
/// let mut search = DisjointPair::new(&links, DisjointPair::DEFAULT_LIMIT);
/// let pair = search.search(&Query::new(&graph, &spectrum, 0, 3, &widths));
/// assert_eq!(pair, Some(&[vec![3, 2], vec![0, 4]]));
/// assert!(!search.hit_limit());
/// ```
#[derive(Clone, Debug)]
pub struct DisjointPair {
    branch_and_bound: BranchAndBound,
    hit_limit: bool,
}

impl DisjointPair {
    /// A limit that keeps a search to some tens of megabytes.
    pub const DEFAULT_LIMIT: usize = 100_000;

    /// A search that gives up after `limit` steps.
    ///
    /// `link_of_edge` numbers each edge's link from 0. A link is one edge or two opposite ones.
    pub fn new(link_of_edge: &[usize], limit: usize) -> Self {
        Self::avoiding(Risks::new(link_of_edge), limit)
    }

    /// As [`new`](Self::new), for paths that must share none of `risks`.
    pub fn avoiding(risks: Risks, limit: usize) -> Self {
        Self { branch_and_bound: BranchAndBound::new(risks, limit), hit_limit: false }
    }

    /// The edges of the two paths, the shorter one first, or nothing if there is no such pair.
    ///
    /// If the search [hit the limit](Self::hit_limit), the result is the best pair found, if any.
    pub fn search(&mut self, query: &Query<'_>) -> Option<&[Vec<usize>; 2]> {
        self.search_among(slice::from_ref(query))
    }

    /// As [`search`](Self::search), where each path may lie in any one of `layers`: the demand in
    /// each band or core.
    ///
    /// The result is exact if, in each layer, a path that costs more never needs fewer slots.
    pub fn search_among(&mut self, layers: &[Query<'_>]) -> Option<&[Vec<usize>; 2]> {
        self.hit_limit =
            !layers.is_empty() && !self.branch_and_bound.search(layers, Goal::Cheapest);
        self.branch_and_bound.best().filter(|_| !layers.is_empty())
    }

    /// The cause of blocking for `query`, for which the last search found no pair.
    ///
    /// Finding the cause takes up to three more searches, and each has the whole limit of steps.
    pub fn obstacle(&mut self, query: &Query<'_>) -> Obstacle {
        self.obstacle_among(slice::from_ref(query))
    }

    /// As [`obstacle`](Self::obstacle), for several layers.
    ///
    /// # Panics
    /// If `layers` is empty.
    pub fn obstacle_among(&mut self, layers: &[Query<'_>]) -> Obstacle {
        blocking_cause::of_disjoint_pair(layers, &mut self.branch_and_bound, &mut self.hit_limit)
    }

    /// Whether the last search or its obstacle ran out of steps, and so may not be exact.
    pub fn hit_limit(&self) -> bool {
        self.hit_limit
    }

    /// The steps that the latest search took.
    pub fn steps(&self) -> usize {
        self.branch_and_bound.steps()
    }
}
