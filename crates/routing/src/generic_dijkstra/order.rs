//! What the label-setting loop minimises.

use super::bucket_shift_for;
use crate::{Graph, Metric, Query};

/// The key of a label in the queue. The high half is a lower bound on the cost of any path that
/// extends the label to the target. The low half breaks ties. The key never falls along a path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Priority(u128);

impl Priority {
    #[inline(always)]
    pub fn new(cost: u64, length: u64) -> Self {
        Self(u128::from(cost) << 64 | u128::from(length))
    }

    /// A key whose ties go to the shorter path, with lengths compared to about a metre.
    #[inline(always)]
    pub fn coarse(cost: u64, length: u64) -> Self {
        Self::new(cost, (length >> 10).min(u32::MAX.into()))
    }

    #[inline(always)]
    pub fn cost(self) -> u64 {
        (self.0 >> 64) as u64
    }
}

/// The order in which labels become permanent. Its methods must be `#[inline(always)]`.
pub(crate) trait LabelOrder {
    /// The additive weight of `edge`, such as 1 for a hop, or a link price.
    fn edge_weight(&self, edge: u32) -> u64;
    /// The key of a label at `node` whose path has `weight`. Extended to the target by the shortest
    /// way, the path would have `completed_length` and need `width` slots.
    fn priority(&self, weight: u64, node: u32, completed_length: u64, width: usize) -> Priority;
    /// The queue's bucket for `priority`. Buckets rise with the key, and should spread the labels.
    fn bucket(&self, priority: Priority) -> u64;
    /// Whether a label must also be no longer than another label to dominate it.
    #[inline(always)]
    fn length_matters(&self) -> bool {
        true
    }
    /// The highest cost that is still of interest once `paths_found` paths have reached the target,
    /// the first at cost `least`. `None` ends the search.
    #[inline(always)]
    fn ceiling(&self, least: u64, _paths_found: usize) -> Option<u64> {
        // Other paths of the same cost may still add starts.
        Some(least)
    }
}

/// Orders labels by hops, or by the lengths of the query's cost graph. The query's own lengths only
/// decide the modulation format.
pub(super) struct ByCost<'a> {
    costs: Option<&'a Graph>,
    remaining: &'a [u64],
    least_length: u64,
    shift: u32,
}

/// The buckets for each number of hops, among which labels are spread by length.
const BUCKETS_PER_HOP: u64 = 256;

impl<'a> ByCost<'a> {
    #[inline]
    pub fn new(
        query: &Query<'a>,
        metric: Metric,
        remaining: &'a [u64],
        remaining_length: &[u64],
    ) -> Self {
        let (costs, key_range) = match metric {
            Metric::Length => (query.costs, query.cost_graph().mean_length.saturating_mul(4)),
            Metric::Hops => (None, query.graph.mean_length.saturating_mul(64)),
        };
        Self {
            costs,
            remaining,
            least_length: remaining_length[query.source],
            shift: bucket_shift_for(key_range),
        }
    }
}

impl LabelOrder for ByCost<'_> {
    #[inline(always)]
    fn edge_weight(&self, edge: u32) -> u64 {
        self.costs.map_or(1, |costs| costs.length(edge as usize).0)
    }

    #[inline(always)]
    fn priority(&self, weight: u64, node: u32, completed_length: u64, _: usize) -> Priority {
        let cost = weight + self.remaining[node as usize];
        if self.costs.is_some() {
            Priority::coarse(cost, completed_length)
        } else {
            Priority::new(cost, completed_length)
        }
    }

    #[inline(always)]
    fn bucket(&self, priority: Priority) -> u64 {
        if self.costs.is_some() {
            return priority.cost() >> self.shift;
        }
        let detour = (priority.0 as u64 - self.least_length) >> self.shift;
        priority
            .cost()
            .saturating_mul(BUCKETS_PER_HOP)
            .saturating_add(detour.min(BUCKETS_PER_HOP - 1))
    }
}
