//! What a study asks for.

pub(crate) mod listing;
mod stored;
mod traffic;
pub(crate) mod variation;

use super::optional::Optional;
use crate::{model::Model, network::Layout};
use listing::Listing;
use serde::{Deserialize, Serialize};
pub(crate) use traffic::TrafficPlan;
use variation::Variation;

/// All that is needed to sum up a study without its scenario. It can be stored with serde.
// Result folders hold it, so a field that is added needs `#[serde(default)]`, and none may change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub(crate) title: String,
    #[serde(default, skip_serializing_if = "Variation::is_none")]
    pub(crate) variation: Variation,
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
    /// The names of the formats, where they decide the slots.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) formats: Vec<String>,
    #[serde(default, skip_serializing_if = "Layout::is_plain")]
    pub(crate) layout: Layout,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) fails_at_random: bool,
    /// The [`REVISION`] that made it, where the corrections so far may matter. Otherwise it is 0.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) revision: u32,
    #[serde(default, skip_serializing_if = "Optional::is_none")]
    pub(crate) optional: Optional,
    /// Only the plan of the whole study has them, and not those of its variants.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) listings: Vec<Listing>,
    #[serde(default, skip_serializing_if = "TrafficPlan::is_plain")]
    pub(crate) traffic: TrafficPlan,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) counts_harm: bool,
}

/// Raised with each correction of stored numbers, so that a folder from before it can say so.
pub(crate) const REVISION: u32 = 1;

fn is_zero(number: &u32) -> bool {
    *number == 0
}

/// An offered load, as the scenario states it and in Erlang.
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

/// How many replications each point gets.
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

    /// The scenario as TOML, with includes, settings and defaults filled in. Only the variants of a
    /// varied plan have their defaults.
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

    /// Whether loads count the requests that are offered to an empty network, and never leave.
    pub fn is_incremental(&self) -> bool {
        self.traffic.is_incremental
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
