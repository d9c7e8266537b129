//! What a study measures only when it is asked to: further tables, and the user's own measures.
//!
//! These are no part of a model's digest. So a stored replication still counts when one is added, and
//! is computed again only if it lacks the sums that the plan needs.

use super::{interval::Ratio, plan::Plan, record::Replication};
use crate::model::{Model, Power, RunTables};
use serde::{Deserialize, Serialize};

/// The names of a record's sums for `pairs.csv` and `links.csv`.
pub(crate) const PAIRS: &str = "pairs";
pub(crate) const LINKS: &str = "links";
/// The same for the use of equipment, in the whole network and for `nodes.csv`.
pub(crate) const EQUIPMENT: &str = "equipment";
pub(crate) const EQUIPMENT_BY_NODE: &str = "equipment_by_node";
/// How the name of a record's sums starts, for a measure that watches every policy. Its key follows.
pub(crate) const WATCHED: &str = "watched:";
/// The same for values that the policy itself records. Their name follows.
pub(crate) const RECORDED: &str = "recorded:";

/// The optional part of a plan.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Optional {
    pub tables: RunTables,
    pub measures: Vec<WatchedMeasure>,
    /// The nodes' names, if a table shows them.
    pub nodes: Vec<String>,
    /// For `links.csv`.
    pub links: Vec<PlannedLink>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equipment: Option<PlannedEquipment>,
}

/// The pools of each node, which are empty at their defaults, and the model of power.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct PlannedEquipment {
    pub regenerators: Vec<u32>,
    pub transponders: Vec<u32>,
    pub power: Option<Power>,
}

/// A user's measure that watches every policy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WatchedMeasure {
    pub name: String,
    /// What stored replications know it by.
    pub key: String,
}

/// A link's end nodes, and the usable slots on all its fibres.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct PlannedLink {
    pub source: usize,
    pub target: usize,
    pub slots: usize,
}

impl Optional {
    pub fn new(&Model { tables, ref network, ref equipment, .. }: &Model) -> Self {
        let mut optional = Self { tables, ..Self::default() };
        optional.equipment = equipment.is_reported.then(|| PlannedEquipment {
            regenerators: equipment.regenerators.clone(),
            transponders: equipment.transponders.clone(),
            power: equipment.power,
        });
        if tables.pairs || tables.links || equipment.is_reported {
            let nodes = network.topology().nodes().iter();
            optional.nodes = nodes.map(|node| node.name().to_owned()).collect();
        }
        if tables.links {
            let links = network.topology().links().iter();
            optional.links = links
                .map(|it| PlannedLink { source: it.from(), target: it.to(), slots: 0 })
                .collect();
            for edge in network.fibre_edges() {
                optional.links[network.link_of_edge()[edge]].slots += network.usable(edge).len();
            }
        }
        optional
    }

    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }

    /// The names of the sums that a record must have.
    pub fn needs(&self) -> impl Iterator<Item = String> {
        let tables = [
            (self.tables.pairs, PAIRS),
            (self.tables.links, LINKS),
            (self.equipment.is_some(), EQUIPMENT),
        ]
        .into_iter();
        let tables = tables.filter(|(is_asked, _)| *is_asked).map(|(_, name)| name.to_owned());
        tables.chain(self.measures.iter().map(|measure| format!("{WATCHED}{}", measure.key)))
    }
}

impl Replication {
    /// Marks a finished record as one that was watched by the plan's measures, even if they gave no value.
    pub(crate) fn watched_by(mut self, optional: &Optional) -> Result<Self, String> {
        for WatchedMeasure { name, key } in &optional.measures {
            if self.recorded_names().any(|recorded| recorded == name) {
                return Err(format!(
                    "a policy records {name:?}, and a measure has that name too: rename one"
                ));
            }
            self.sums.entry(format!("{WATCHED}{key}")).or_default();
        }
        Ok(self)
    }

    pub(crate) fn has_all_of(&self, optional: &Optional) -> bool {
        optional.needs().all(|name| self.sums.contains_key(&name))
    }

    /// The names under which its policy recorded values.
    pub(crate) fn recorded_names(&self) -> impl Iterator<Item = &str> {
        self.sums.keys().filter_map(|name| name.strip_prefix(RECORDED))
    }

    /// The sum and number of an own measure's values in each batch. A record lacks them if it was
    /// computed before a watching measure was added.
    pub(super) fn own_batches(&self, plan: &Plan, name: &str) -> Option<Vec<Ratio>> {
        let sums = match plan.optional.measures.iter().find(|measure| measure.name == name) {
            Some(measure) => self.sums(&format!("{WATCHED}{}", measure.key))?,
            None => self.sums(&format!("{RECORDED}{name}")).unwrap_or_default(),
        };
        let mut batches = Ratio::from_pairs(sums);
        batches.resize(self.batches.len().max(batches.len()), Ratio::default());
        Some(batches)
    }

    /// Takes over what only `earlier`, a record of the same replication, has measured. If their counts
    /// differ, a user's policy has changed, and nothing of the earlier record holds any more.
    pub(crate) fn inherit(&mut self, earlier: Self) {
        let outcome = |it: &Self| (it.batches.clone(), it.km.to_bits(), it.utilization);
        if outcome(self) != outcome(&earlier) || self.decisions != earlier.decisions {
            return;
        }
        for (name, sums) in earlier.sums {
            if name == PAIRS
                || name == LINKS
                || name.starts_with(EQUIPMENT)
                || name.starts_with(WATCHED)
            {
                self.sums.entry(name).or_insert(sums);
            }
        }
        // A run that calls a user's measure may not have timed its searches.
        if self.histograms.as_ref().is_some_and(|[_, _, times]| times.is_empty()) {
            self.histograms = earlier.histograms.or(self.histograms.take());
        }
    }
}
