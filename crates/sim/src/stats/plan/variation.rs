//! The variants of a plan: one for each combination of the values under `[vary]` and `[average]`.

use super::Plan;
use crate::stats::table::Value;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

/// A key, and its value as a number, a flag or a text.
pub(crate) type KeyValue = (String, Json);

/// A varied plan has `variants`, and each of those has settings.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Variation {
    pub varied: Vec<KeyValue>,
    pub averaged: Vec<KeyValue>,
    /// Those that are averaged together are neighbours.
    pub variants: Vec<Plan>,
}

impl Variation {
    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }
}

impl Plan {
    /// Whether the scenario has `[vary]` or `[average]`. What the plan says of a model, loads and
    /// policies is then that of the first of its [`variants`](Self::variants).
    pub fn is_varied(&self) -> bool {
        !self.variation.variants.is_empty()
    }

    /// A plan for each combination of the varied and averaged values, or else just this one.
    pub fn variants(&self) -> &[Self] {
        if self.is_varied() { &self.variation.variants } else { std::slice::from_ref(self) }
    }

    /// The keys of `[vary]`, each with the value that it has in this variant.
    pub fn varied(&self) -> Vec<(&str, Value)> {
        cells(&self.variants()[0].variation.varied)
    }

    /// The same for the keys of `[average]`.
    pub fn averaged(&self) -> Vec<(&str, Value)> {
        cells(&self.variants()[0].variation.averaged)
    }

    /// Whether the members of an average share no random numbers, each having its own seed or trace.
    pub(crate) fn has_independent_members(&self) -> bool {
        match &self.variants()[0].variation.averaged[..] {
            [(key, _)] => key == "run.seed" || (key == "traffic.trace" && !self.fails_at_random),
            _ => false,
        }
    }

    /// The variants that give one row each, or are averaged into one.
    pub(crate) fn groups(&self) -> impl Iterator<Item = &[Self]> {
        self.variants().chunk_by(|a, b| a.variation.varied == b.variation.varied)
    }

    /// What sets a variant apart, as in `network.slots = 80, run.seed = 2`.
    pub(crate) fn settings(&self) -> String {
        let all = self.varied().into_iter().chain(self.averaged());
        all.map(|(key, value)| format!("{key} = {value}")).collect::<Vec<_>>().join(", ")
    }

    /// `message`, which names the variant if this is one.
    pub(crate) fn about(&self, message: &str) -> String {
        match self.settings() {
            settings if settings.is_empty() => message.to_owned(),
            settings => format!("where {settings}: {message}"),
        }
    }

    /// What keeps the results of two variants from being averaged, if anything does.
    pub(crate) fn unlike(&self, other: &Self) -> Option<&'static str> {
        let checks = [
            (self.policies().eq(other.policies()), "names of the policies"),
            (self.loads.len() == other.loads.len(), "number of loads"),
            (
                (self.normalized, self.is_incremental())
                    == (other.normalized, other.is_incremental()),
                "unit of the loads",
            ),
            (self.size_unit == other.size_unit, "unit of the demands"),
            (self.formats == other.formats, "names of the formats"),
            (self.layout == other.layout, "bands or cores"),
        ];
        checks.into_iter().find(|(is_alike, _)| !is_alike).map(|(_, what)| what)
    }
}

fn cells(settings: &[KeyValue]) -> Vec<(&str, Value)> {
    settings.iter().map(|(key, value)| (key.as_str(), cell(value))).collect()
}

pub(crate) fn cell(value: &Json) -> Value {
    match value {
        Json::Bool(flag) => Value::Flag(*flag),
        Json::String(text) => Value::Text(text.clone()),
        _ => (value.as_u64().map(Value::Count))
            .or(value.as_f64().map(Value::Number))
            .unwrap_or(Value::Empty),
    }
}
