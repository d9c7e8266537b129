//! Dividing a study between machines.

use super::{results::Results, sweep::Task};
use std::collections::{BTreeMap, HashMap};

/// One of several shards of a study. Together, the shards hold each replication once.
///
/// Replications are assigned to the shards round-robin. With a `precision`, whole points are
/// assigned, since the number of replications that a point needs depends on all its earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u32,
    count: u32,
}

/// Another name for [`Shard`].
pub type Share = Shard;

impl Shard {
    /// Shard `index`, from 0, of `count`. There is none unless `index < count`.
    pub fn new(index: u32, count: u32) -> Option<Self> {
        (index < count).then_some(Self { index, count })
    }

    /// Its number, from 0.
    pub fn index(self) -> u32 {
        self.index
    }

    /// How many shards there are.
    pub fn count(self) -> u32 {
        self.count
    }
}

impl Results {
    /// For each of `count` shards that is unfinished, its index and how many replications it lacks.
    /// A `precision` may ask for more once these are done.
    pub fn missing(&self, count: u32) -> BTreeMap<u32, u64> {
        let mut missing = BTreeMap::new();
        for (shard, _) in self.lacking(count) {
            *missing.entry(shard).or_default() += 1;
        }
        missing
    }

    /// How many of the replications that the plan wants are there. One that several variants have in
    /// common counts once.
    pub fn finished(&self) -> usize {
        let mut most = HashMap::new();
        for plan in self.plan.variants() {
            for (policy, load) in plan.points() {
                let key = (&plan.model, &plan.policies[policy].1, load.stated.to_bits());
                let count = most.entry(key).or_insert(0);
                *count = self.of(plan).point(policy, load).replications().max(*count);
            }
        }
        most.values().sum()
    }

    /// Each replication that the plan needs and does not have, with the index of its shard.
    /// Policies that decide alike count once, and so do variants that have a point in common.
    pub(crate) fn lacking(&self, shard_count: u32) -> impl Iterator<Item = (u32, Task)> {
        let variants = self.plan.variants();
        let by_points = self.plan.precision().is_some();
        let most = variants.iter().map(|plan| u64::from(plan.replications())).max().unwrap_or(0);
        let points = variants.iter().enumerate().flat_map(|(variant, plan)| {
            plan.points().into_iter().map(move |(policy, load)| (variant, plan, policy, load))
        });
        // Each distinct point's number, and how many of its replications are assigned.
        let mut seen = HashMap::new();
        points.flat_map(move |(variant, plan, policy, load)| {
            let (results, next) = (self.of(plan), seen.len() as u64);
            let key = (&plan.model, &plan.policies[policy].1, load.stated.to_bits());
            let (point, assigned) = seen.entry(key).or_insert((next, 0));
            let (point, numbers) = (*point, *assigned..results.wanted(policy, load));
            *assigned = numbers.end.max(*assigned);
            let absent = move |&number: &u32| !results.has(policy, load.stated, number);
            numbers.filter(absent).map(move |number| {
                let position = if by_points { point } else { point * most + u64::from(number) };
                let task = Task { variant, policy, load: load.stated, number };
                ((position % u64::from(shard_count.max(1))) as u32, task)
            })
        })
    }
}
