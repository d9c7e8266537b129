//! What a study asks for, and the replications that it has so far.

use crate::{Point, Replication, Table, model::Model, stats};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// All that is needed to sum up a study without its scenario. It can be stored with serde.
// Result folders hold it, so a field that is added needs `#[serde(default)]`, and none may change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub(crate) title: String,
    pub(crate) scenario: String,
    pub(crate) model: String,
    pub(crate) network: String,
    /// Names and keys.
    pub(crate) policies: Vec<(String, String)>,
    pub(crate) loads: Vec<Load>,
    pub(crate) normalized: bool,
    pub(crate) true_share: f64,
    pub(crate) effort: Effort,
    pub(crate) size_unit: String,
    /// The least and greatest size in each group of demand sizes.
    pub(crate) sizes: Vec<[f64; 2]>,
    pub(crate) references: Vec<ReferencePoint>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Load {
    pub stated: f64,
    pub erlang: f64,
}

impl Load {
    pub fn all(model: &Model, loads: &[f64]) -> Vec<Self> {
        loads.iter().map(|&stated| Self { stated, erlang: model.erlang(stated) }).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Effort {
    pub replications: u32,
    pub precision: Option<f64>,
    pub max_replications: u32,
}

/// A point from elsewhere, to draw beside the results.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReferencePoint {
    /// Its name in the legend.
    pub series: String,
    /// The load, in the scenario's unit.
    pub load: f64,
    /// The blocking probability.
    pub blocking: f64,
    /// Half the length of its error bar.
    pub deviation: Option<f64>,
}

impl Plan {
    /// The scenario's title, or else its name.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The scenario as TOML, with includes, settings and defaults filled in.
    pub fn resolved_scenario(&self) -> &str {
        &self.scenario
    }

    /// A digest of the network, traffic, modulation, seed, warm-up and measurement.
    /// Replications count towards a plan only if theirs is the same.
    pub fn model_digest(&self) -> &str {
        &self.model
    }

    /// Whether loads are normalized rather than in Erlang.
    pub fn is_normalized(&self) -> bool {
        self.normalized
    }

    /// The true load as a share of the stated one, which is below 1 under a holding cutoff.
    pub fn true_load_share(&self) -> f64 {
        self.true_share
    }

    /// The points to draw beside the results.
    pub fn references(&self) -> &[ReferencePoint] {
        &self.references
    }

    /// The policies' names.
    pub fn policies(&self) -> impl Iterator<Item = &str> {
        self.policies.iter().map(|(name, _)| name.as_str())
    }

    /// The loads, in the scenario's unit.
    pub fn loads(&self) -> impl Iterator<Item = f64> {
        self.loads.iter().map(|load| load.stated)
    }

    /// The replications of each point, before `precision` adds any.
    pub fn replications(&self) -> u32 {
        self.effort.replications
    }

    /// Each policy's number with each load.
    pub(crate) fn points(&self) -> Vec<(usize, Load)> {
        (0..self.policies.len())
            .flat_map(|policy| self.loads.iter().map(move |&load| (policy, load)))
            .collect()
    }
}

/// A plan and its finished replications, in whatever order they came.
#[derive(Clone, Debug)]
pub struct Results {
    pub(crate) plan: Plan,
    /// By policy key, the bits of the load, and number.
    records: BTreeMap<(String, u64), BTreeMap<u32, Replication>>,
}

impl Results {
    /// No replications yet.
    pub fn new(plan: Plan) -> Self {
        Self { plan, records: BTreeMap::new() }
    }

    /// The plan.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Adds a replication, unless it comes from another model. Says whether it was added.
    #[must_use]
    pub fn insert(&mut self, replication: Replication) -> bool {
        let belongs = replication.model == self.plan.model;
        if belongs {
            self.records
                .entry((replication.policy.clone(), replication.load.to_bits()))
                .or_default()
                .insert(replication.number, replication);
        }
        belongs
    }

    /// Each policy at each load, where a replication has finished.
    pub fn points(&self) -> Vec<Point<'_>> {
        let all = self.plan.points().into_iter().map(|(policy, load)| self.point(policy, load));
        all.filter(|point| point.replications() > 0).collect()
    }

    /// The table of `summary.csv`: a row for each point.
    pub fn summary(&self) -> Table {
        stats::summary(&self.points())
    }

    /// The table of `differences.csv`: each policy against each earlier one, on the same requests.
    pub fn differences(&self) -> Table {
        stats::differences(&self.points())
    }

    /// The table of `sizes.csv`: blocking by demand size.
    pub fn by_size(&self) -> Table {
        stats::by_size(&self.plan, &self.points())
    }

    pub(crate) fn has(&self, policy: usize, load: f64, number: u32) -> bool {
        self.stored(policy, load).is_some_and(|stored| stored.contains_key(&number))
    }

    fn stored(&self, policy: usize, load: f64) -> Option<&BTreeMap<u32, Replication>> {
        self.records.get(&(self.plan.policies[policy].1.clone(), load.to_bits()))
    }

    pub(crate) fn first(&self, count: u32, policy: usize, load: Load) -> Point<'_> {
        let replications = self
            .stored(policy, load.stated)
            .into_iter()
            .flat_map(|stored| stored.range(..count).map(|(_, record)| record));
        Point::new(&self.plan, policy, load, replications.collect())
    }

    /// A point sums up just the replications that it wants, whatever else is stored.
    pub(crate) fn point(&self, policy: usize, load: Load) -> Point<'_> {
        self.first(self.wanted(policy, load), policy, load)
    }

    /// How many replications a point needs, as far as its finished ones tell.
    ///
    /// The count grows in rounds, each decided by the whole round before it, so it does not depend
    /// on the order in which replications finish.
    pub(crate) fn wanted(&self, policy: usize, load: Load) -> u32 {
        let Effort { replications: mut count, precision, max_replications } = self.plan.effort;
        while let Some(precision) = precision {
            let point = self.first(count, policy, load);
            if point.replications() < count as usize
                || count >= max_replications
                || point.precision_met() == Some(true)
            {
                break;
            }
            let growth =
                (point.blocking().relative_half_width() / precision).powi(2).clamp(1.25, 2.0);
            count = ((f64::from(count) * growth).ceil() as u32).min(max_replications);
        }
        count
    }
}
