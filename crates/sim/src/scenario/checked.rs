//! A scenario once it has been read.

use super::measures::Watcher;
use crate::{
    model::{Model, digest},
    network::Network,
    policy::{Policy, PolicyKind, PolicySpec},
    stats::Plan,
};
use std::sync::Arc;

/// A checked study: a network, its traffic, the policies to compare and the loads to sweep.
#[derive(Clone)]
pub struct Scenario {
    pub(super) name: String,
    pub(crate) model: Arc<Model>,
    pub(crate) policies: Vec<PolicySpec>,
    /// Those of the plan's measures that are written in Rust.
    pub(crate) measures: Vec<Watcher>,
    pub(super) plan: Plan,
    pub(super) warnings: Vec<String>,
    /// The variants under `[vary]` or `[average]`. The fields above are then those of the first.
    pub(super) variants: Vec<Scenario>,
}

impl std::fmt::Debug for Scenario {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Scenario");
        fields.field("name", &self.name).field("plan", &self.plan).finish_non_exhaustive()
    }
}

impl Scenario {
    /// Adds a policy of your own, or replaces the one called `name`. `make` runs once a replication.
    ///
    /// Stored replications know the policy only by its name, so rename it when its rule changes.
    pub fn add_policy<P: Policy + 'static>(
        &mut self,
        name: &str,
        make: impl Fn() -> P + Send + Sync + 'static,
    ) {
        let choice = PolicyKind::Custom(Arc::new(move || Box::new(make())));
        self.put_policy(name, |_| (digest::of_custom_policy(name), choice.clone()));
    }

    /// Adds or replaces a policy. `policy` maps the number of a variant to the key and choice in it.
    pub(crate) fn put_policy(
        &mut self,
        name: &str,
        policy: impl Fn(usize) -> (String, PolicyKind),
    ) {
        let put = |one: &mut Self, variant| {
            let (name, (key, choice)) = (name.to_owned(), policy(variant));
            one.policies.retain(|policy| policy.name != name);
            one.policies.push(PolicySpec { name, key, kind: choice, options: Default::default() });
            one.plan.policies =
                one.policies.iter().map(|it| (it.name.clone(), it.key.clone())).collect();
        };
        put(self, 0);
        self.variants.iter_mut().enumerate().for_each(|(variant, one)| put(one, variant));
        self.list_variants();
    }

    /// The file's name without its extension.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the user should know about how the files were read.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The network, with no connections. Each of the [`variants`](Self::variants) has its own, and
    /// this is that of the first.
    pub fn network(&self) -> &Network {
        &self.model.network
    }

    /// What is to be run.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The names of the modulation formats, in the order of their table.
    pub fn formats(&self) -> impl ExactSizeIterator<Item = &str> {
        self.model.modulation.formats().iter().map(|format| format.name.as_str())
    }
}
