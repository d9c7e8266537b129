//! Adds a delegated policy to a scenario.

use super::checked::Scenario;
use crate::{
    model::digest,
    policy::{Delegate, KEY_PREFIX, PolicyKind},
};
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
            let identity = json!([fingerprint, seen]).to_string();
            format!("{KEY_PREFIX}{}", digest::of_delegated_policy(name, &identity))
        };
        variants.iter().map(key).collect()
    }

    /// The policies that a delegated one may ask, and the names that it can read.
    fn visible_beyond_model(&self) -> Value {
        let network = self.network();
        let nodes: Vec<_> = network.topology().nodes().iter().map(|node| node.name()).collect();
        let bands: Vec<_> = network.lanes().iter().map(|it| network.band_name(it.band)).collect();
        json!([self.plan().policies, nodes, bands, Vec::from_iter(self.formats())])
    }

    /// Adds a policy that runs whole replications itself, given each one's load, number and
    /// simulation. Stored replications know it by its [`keys`](Self::delegated_keys).
    ///
    /// `run` makes the policy for a variant, given its number. A log is written only if the policy
    /// steps the simulation that it was given.
    pub fn delegate_policy(
        &mut self,
        name: &str,
        keys: &[String],
        run: impl Fn(usize) -> Arc<Delegate>,
    ) {
        self.put_policy(name, |variant| {
            (keys[variant].clone(), PolicyKind::Delegated(run(variant)))
        });
    }

    /// The key of the policy with this name.
    pub fn policy_key(&self, name: &str) -> Option<&str> {
        self.policies.iter().find(|policy| policy.name == name).map(|policy| policy.key.as_str())
    }
}
