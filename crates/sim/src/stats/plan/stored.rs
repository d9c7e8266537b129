//! What a result folder needs to know of a plan whose scenario may be gone.

use super::Plan;
use crate::{
    model::digest,
    network::{Network, NetworkConfig},
};
use eonsim_input::InputError;
use eonsim_topology::Topology;
use std::collections::BTreeSet;
use toml::{Table, Value};

/// Keys that only say which replications of a model to run, and what to keep of them.
const EXTENT: [&str; 5] = ["loads", "replications", "precision", "max_replications", "tables"];

impl Plan {
    /// Whether both want the same replications in the same order, whatever they call them.
    pub fn asks_the_same_as(&self, other: &Self) -> bool {
        let same = |(ours, theirs): (&Self, &Self)| {
            let [our_keys, their_keys] =
                [ours, theirs].map(|plan| plan.policies.iter().map(|(_, key)| key));
            (&ours.model, ours.effort) == (&theirs.model, theirs.effort)
                && ours.loads().eq(theirs.loads())
                && our_keys.eq(their_keys)
                && ours.optional.needs().eq(theirs.optional.needs())
        };
        self.variants().len() == other.variants().len()
            && self.variants().iter().zip(other.variants()).all(same)
    }

    /// The relative half-width at which replications stop being added, if any are.
    pub fn precision(&self) -> Option<f64> {
        self.variants().iter().find_map(|plan| plan.effort.precision)
    }

    /// Whether it has every policy of `other`, under the same name, and varies as that does.
    pub fn has_policies_of(&self, other: &Self) -> bool {
        let has_all = |(ours, theirs): (&Self, &Self)| {
            theirs.policies.iter().all(|policy| ours.policies.contains(policy))
        };
        self.varies_as(other) && self.variants().iter().zip(other.variants()).all(has_all)
    }

    /// Whether neither is varied, or both give the same keys the same values, with the same models.
    pub fn varies_as(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|plan| {
            let variants = plan.variation.variants.iter();
            variants.map(|one| (&one.model, &one.variation))
        });
        ours.eq(theirs)
    }

    /// The names that stand for one policy here and for another in `other`.
    pub fn changed_policies<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a str> {
        let differs = |(name, key): &&(String, String)| {
            other.policies.iter().any(|theirs| theirs.0 == *name && theirs.1 != *key)
        };
        self.policies.iter().filter(differs).map(|(name, _)| name.as_str())
    }

    /// The keys of the model, such as `run.seed`, that the two scenarios set differently, and
    /// `network.topology` if only the network itself differs.
    pub fn model_changes(&self, other: &Self) -> Vec<String> {
        let mut changes = Vec::new();
        for name in ["network", "traffic", "modulation", "physical", "failures", "equipment", "run"]
        {
            let [ours, theirs] = [self, other].map(|plan| plan.section(name));
            let keys: BTreeSet<_> = ours.keys().chain(theirs.keys()).collect();
            let changed = keys
                .into_iter()
                .filter(|&key| !EXTENT.contains(&key.as_str()) && ours.get(key) != theirs.get(key));
            changes.extend(changed.map(|key| format!("{name}.{key}")));
            if changes.is_empty() && self.network != other.network {
                changes.push("network.topology".to_owned());
            }
        }
        changes
    }

    /// The scenario's network, from a copy of its topology.
    ///
    /// # Errors
    /// It is not the topology that the plan was made with.
    pub fn network_from(&self, topology: Topology) -> Result<Network, InputError> {
        let keys = self.section("network");
        let number = |key| {
            let value = keys.get(key)?;
            value.as_float().or(value.as_integer().map(|whole| whole as f64))
        };
        let settings = NetworkConfig {
            layout: self.layout.clone(),
            slots: number("slots")
                .map(|slots| (slots as usize).clamp(1, eonsim_spectrum::MAX_SLOTS)),
            shared: keys.get("spectrum").and_then(Value::as_str) == Some("shared"),
            default_km: number("default_km").map(|km| km.clamp(0.0, 1e6)),
        };
        let network = Network::build(topology, settings)?;
        if digest::of_network(&network) == self.network {
            return Ok(network);
        }
        let cause = "this is not the network that the results were computed on";
        Err(InputError::new(network.topology().name(), cause)
            .with_help("run the scenario again, which restores the file"))
    }

    pub(crate) fn has_failures(&self) -> bool {
        self.scenario.contains("failures") && !self.section("failures").is_empty()
    }

    pub(crate) fn has_full_loading_under_isrs(&self) -> bool {
        self.scenario.contains("isrs-gn") && {
            let keys = self.section("physical");
            let text = |key| keys.get(key).and_then(Value::as_str);
            text("model") == Some("isrs-gn") && text("loading") != Some("actual")
        }
    }

    fn section(&self, name: &str) -> Table {
        match self.variants()[0]
            .scenario
            .parse::<Table>()
            .ok()
            .and_then(|mut root| root.remove(name))
        {
            Some(Value::Table(section)) => section,
            _ => Table::new(),
        }
    }
}
