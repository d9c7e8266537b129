//! Exact routing and spectrum assignment (RSA) under the continuity and contiguity constraints.
//!
//! The algorithm is that of Szcześniak, Woźna-Szcześniak and Olszewski, "Generic Dijkstra". In this
//! crate, "the paper" and equation numbers refer to that article.
//!
//! A [`Query`] is one demand. It names a [`Graph`], the free slots in a [`Spectrum`], and the
//! [`Widths`]: the slots that the demand needs at each path length, which is how the choice of
//! modulation format enters (RMSA). Edges have the same numbers in a graph and in its spectrum.
//!
//! A [`Search`] answers a query with a set of *starts*. A start is the first slot of a *window*, a
//! block of contiguous slots that is as wide as the demand needs. A [`Fit`] picks one start, and
//! the search then traces the path that has it.
//!
//! - [`efficient_paths`] is the paper's form: any [`Cost`], and the whole efficient-path tree.
//! - [`GenericDijkstra`] is the fast point-to-point form, which simulations use.
//! - [`FilteredGraphs`] and [`BruteForce`] give the same answers by other means.
//! - [`Priced`] searches over load-dependent link prices, to block fewer later demands.
//! - [`KShortest`] is the usual heuristic over k shortest paths (KSP).
//! - [`DisjointPair`] finds a working and a backup path exactly, and [`EdgeExclusion`] greedily.
//! - [`Obstacle`] is the cause for which a demand is blocked.

mod adjacency;
mod brute_force;
mod core_switching;
mod cost;
mod dijkstra;
mod distances;
mod filtered_graphs;
mod generic_dijkstra;
mod graph;
mod k_shortest;
mod length;
mod metric;
mod obstacle;
mod paper;
mod priced;
mod protection;
mod query;
mod search;
mod simd;
mod widths;

pub use brute_force::{BruteForce, TooManyPaths};
pub use cost::Cost;
pub use eonsim_spectrum::{Fit, Interval, MAX_SLOTS, SlotSet, Spectrum, SpectrumError};
pub use filtered_graphs::FilteredGraphs;
pub use generic_dijkstra::GenericDijkstra;
pub use graph::Graph;
pub use k_shortest::{CandidatePaths, KShortest};
pub use length::Length;
pub use metric::Metric;
pub use obstacle::Obstacle;
pub use paper::{Label, PathTree, efficient_paths};
pub use priced::{Priced, Pricing};
pub use protection::{DisjointPair, EdgeExclusion, Risks};
pub use query::Query;
pub use search::Search;
pub use simd::instruction_set;
pub use widths::Widths;
