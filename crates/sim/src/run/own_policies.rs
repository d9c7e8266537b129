//! What result folders need to know of users' own policies.

use super::results::Results;
use crate::{
    metrics::SAMPLING_PERIOD,
    model::digest,
    policy::KEY_PREFIX,
    stats::{Plan, Replication},
};
use std::collections::BTreeSet;
use toml::{Table, Value};

impl Plan {
    /// The names of the policies that a program added, and that the scenario alone does not give.
    pub fn own_policies(&self) -> Vec<&str> {
        let plan = &self.variants()[0];
        let scenario = plan.scenario.parse::<Table>().unwrap_or_default();
        let listed = scenario.get("policies").and_then(Value::as_array);
        // Without a name for each, nothing tells which policies are the scenario's.
        let listed: Option<Vec<_>> =
            listed.and_then(|all| all.iter().map(|it| it.get("name")?.as_str()).collect());
        let is_own = |(name, key): &&(String, String)| {
            key.starts_with(KEY_PREFIX)
                || *key == digest::of_custom_policy(name)
                || listed.as_ref().is_some_and(|listed| !listed.contains(&name.as_str()))
        };
        plan.policies.iter().filter(is_own).map(|(name, _)| name.as_str()).collect()
    }

    /// Those [own policies](Self::own_policies) that are in Python, and come from a release that
    /// stored no decisions.
    pub fn unchecked_policies(&self) -> Vec<&str> {
        let is_old = |(name, key): &&(String, String)| {
            !key.starts_with(KEY_PREFIX) && *key != digest::of_custom_policy(name)
        };
        let old: Vec<_> = self.variants()[0].policies.iter().filter(is_old).collect();
        let mut own = self.own_policies();
        own.retain(|own| old.iter().any(|(name, _)| name == own));
        own
    }
}

impl Results {
    /// As [`Plan::unchecked_policies`], and also those that took the name of a built-in policy.
    pub fn unchecked_policies(&self) -> BTreeSet<&str> {
        // The engine times some decisions of every policy but a delegated one.
        let is_untimed = |record: &&Replication| {
            record.decisions().is_none()
                && record.counts().offered >= SAMPLING_PERIOD
                && record.histograms.as_ref().is_some_and(|[_, _, times]| times.is_empty())
        };
        let mut names = self.names_of(self.records().filter(is_untimed));
        names.extend(self.plan().unchecked_policies());
        names
    }

    /// A warning for each policy that gave a connection a backup which does not protect it.
    pub fn backup_warnings(&self) -> Vec<String> {
        let overlapping = self.records().filter(|record| record.overlapping_backups > 0);
        let warning = |name| format!("policy {name:?}: {}", Replication::OVERLAPPING_BACKUP);
        self.names_of(overlapping).into_iter().map(warning).collect()
    }

    /// The plan's policies that these records belong to.
    fn names_of<'a>(&self, records: impl Iterator<Item = &'a Replication>) -> BTreeSet<&str> {
        let keys: BTreeSet<_> = records.map(Replication::policy_key).collect();
        let policies = self.plan().variants().iter().flat_map(|plan| &plan.policies);
        policies.filter(|(_, key)| keys.contains(key.as_str())).map(|it| it.0.as_str()).collect()
    }
}
