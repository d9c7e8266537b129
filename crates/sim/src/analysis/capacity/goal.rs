//! The goal of a capacity search, and its result.

use super::target::Target;
use crate::{
    scenario::Scenario,
    stats::{Estimate, Value},
};

/// The load at which one policy reaches the given blocking probability, or the target of another measure.
///
/// Under `[average]` it is the mean of those loads, and its counts are sums.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Capacity {
    /// The policy's name.
    pub policy: String,
    /// The keys of `[vary]`, with the values that they have here.
    pub varied: Vec<(String, Value)>,
    /// The load and its 95% interval, in the scenario's unit.
    pub load: Estimate,
    /// The same load in Erlang.
    pub erlang: f64,
    /// The replications at each of the loads that the estimate rests on.
    pub replications: u32,
    /// The requests measured in the whole search.
    pub requests: u64,
    /// Whether the interval is within 1% of the load, or within a finer `precision`.
    pub precision_met: bool,
    /// What the user should know before trusting the estimate.
    pub warnings: Vec<String>,
}

/// A search for each policy's [`Capacity`], with more control than [`Scenario::capacity`] gives.
#[derive(Clone, Copy, Debug)]
pub struct CapacitySearch<'a> {
    pub(super) scenario: &'a Scenario,
    pub(super) target: Target,
    pub(super) precision: f64,
    /// The most replications at one load.
    pub(super) budget: u32,
}
