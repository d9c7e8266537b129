//! Hands a scenario's policies and measures to the Python package.

use super::checked::Scenario;
use crate::{
    model::digest,
    policy::{Delegate, KEY_PREFIX, PolicyKind, PythonPolicy},
    stats::plan::listing::Listing,
};
use eonsim_input::InputError;
use serde_json::{Value, json};
use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

impl Scenario {
    /// For each variant, the key of a delegated policy with this name and fingerprint.
    ///
    /// A delegated policy can read more than the model, such as the names of nodes. So variants of
    /// one model share its replications only if they agree in those too.
    pub fn delegated_keys(&self, name: &str, fingerprint: &str) -> Vec<String> {
        let variants = self.variants();
        let mut first_of_model = HashMap::new();
        let mut differing = HashSet::new();
        for one in variants {
            let (model, seen) = (&one.plan().model, one.visible_beyond_model());
            if *first_of_model.entry(model).or_insert_with(|| seen.clone()) != seen {
                differing.insert(model);
            }
        }
        let key = |one: &Self| {
            let seen = differing.contains(&one.plan().model).then(|| one.visible_beyond_model());
            let mut identity = json!([fingerprint, seen]).to_string();
            identity.extend(digest::of_risk_groups(&one.model));
            format!("{KEY_PREFIX}{}", digest::of_delegated_policy(name, &identity))
        };
        variants.iter().map(key).collect()
    }

    /// For each variant, the key of a delegated measure with this name and fingerprint.
    ///
    /// # Errors
    /// Variants that share their replications differ in names that the measure could read.
    pub fn measure_keys(&self, name: &str, fingerprint: &str) -> Result<Vec<String>, InputError> {
        let mut first_of_model = HashMap::new();
        let keys = self.variants().iter().map(|one| {
            let identity = json!([fingerprint, one.visible_names()]).to_string();
            let key = digest::of_delegated_policy(name, &identity);
            if *first_of_model.entry(&one.plan.model).or_insert_with(|| key.clone()) == key {
                return Ok(key);
            }
            let cause = "two variants differ only in the names of their nodes, bands or formats";
            Err(InputError::new("measures", cause).with_help("run them as two studies"))
        });
        keys.collect()
    }

    /// The policies that a delegated one may ask, and the names that it can read.
    fn visible_beyond_model(&self) -> Value {
        let policies = self.policies.iter().filter(|it| !matches!(it.kind, PolicyKind::Python(_)));
        let policies: Vec<_> = policies.map(|policy| (&policy.name, &policy.key)).collect();
        let [nodes, bands, formats] = self.visible_names();
        json!([policies, nodes, bands, formats])
    }

    fn visible_names(&self) -> [Vec<&str>; 3] {
        let network = self.network();
        let nodes = network.topology().nodes().iter().map(|node| node.name()).collect();
        let bands = network.lanes().iter().map(|it| network.band_name(it.band)).collect();
        [nodes, bands, self.formats().collect()]
    }

    /// The policies of one variant that have the key `python`, with their names.
    pub fn python_policies(&self) -> impl Iterator<Item = (&str, &PythonPolicy)> {
        self.policies.iter().filter_map(|policy| match &policy.kind {
            PolicyKind::Python(python) => Some((policy.name.as_str(), &**python)),
            _ => None,
        })
    }

    /// Hands the replications of every built-in policy to `run`, which is given the number of a variant
    /// and the policy's name. Their keys and their order stay.
    pub fn delegate_builtins(&mut self, run: impl Fn(usize, &str) -> Arc<Delegate>) {
        let put = |one: &mut Self, variant| {
            for policy in &mut one.policies {
                if matches!(policy.kind, PolicyKind::Search(_) | PolicyKind::Priced(_)) {
                    let is_verifiable = policy.is_verifiable(&one.model);
                    policy.kind =
                        PolicyKind::Watched { run: run(variant, &policy.name), is_verifiable };
                }
            }
        };
        put(self, 0);
        self.variants.iter_mut().enumerate().for_each(|(variant, one)| put(one, variant));
    }

    /// Makes the source of its Python code a part of the plan.
    pub fn set_listings(&mut self, listings: Vec<Listing>) {
        self.plan.listings = listings;
    }

    /// Adds a policy that runs whole replications itself, given each one's load, number and
    /// simulation. Stored replications know it by its [`keys`](Self::delegated_keys). A variant
    /// without a key does not get it.
    ///
    /// `run` makes the policy for a variant, given its number. A log is written only if the policy
    /// steps the simulation that it was given.
    pub fn delegate_policy(
        &mut self,
        name: &str,
        keys: &[Option<String>],
        run: impl Fn(usize) -> Arc<Delegate>,
    ) {
        self.put_policy(name, |variant| {
            Some((keys[variant].clone()?, PolicyKind::Delegated(run(variant))))
        });
    }

    /// The key of the policy with this name.
    pub fn policy_key(&self, name: &str) -> Option<&str> {
        self.policies.iter().find(|policy| policy.name == name).map(|policy| policy.key.as_str())
    }
}
