//! A scenario once it has been read.

use super::{measures::Watcher, syntax::inputs::Inputs};
use crate::{
    model::{Model, digest},
    network::Network,
    policy::{Policy, PolicyKind, PolicySpec},
    stats::Plan,
    traffic::TrafficClass,
};
use eonsim_input::InputError;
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
    /// What it was read from. A variant has none.
    pub(super) inputs: Option<Arc<Inputs>>,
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
        self.put_policy(name, |_| Some((digest::of_custom_policy(name), choice.clone())));
    }

    /// Adds or replaces a policy. `policy` maps the number of a variant to the key and choice in it,
    /// or to nothing if that variant stays as it is.
    pub(crate) fn put_policy(
        &mut self,
        name: &str,
        policy: impl Fn(usize) -> Option<(String, PolicyKind)>,
    ) {
        let put = |one: &mut Self, variant| {
            let Some((key, kind)) = policy(variant) else { return };
            // A Python policy keeps the place that the scenario gives it.
            let place = one
                .policies
                .iter()
                .position(|it| it.name == name && matches!(it.kind, PolicyKind::Python(_)));
            one.policies.retain(|policy| policy.name != name);
            let policy =
                PolicySpec { name: name.to_owned(), key, kind, options: Default::default() };
            one.policies.insert(place.unwrap_or(one.policies.len()), policy);
            one.plan.policies =
                one.policies.iter().map(|it| (it.name.clone(), it.key.clone())).collect();
        };
        put(self, 0);
        self.variants.iter_mut().enumerate().for_each(|(variant, one)| put(one, variant));
        self.list_variants();
    }

    /// Checks that this program can run all its policies.
    ///
    /// # Errors
    /// One has the key `python`, and so needs the Python package.
    pub fn require_runnable(&self) -> Result<(), InputError> {
        let mut policies = self.variants().iter().flat_map(|one| &one.policies);
        policies.try_for_each(|policy| match &policy.kind {
            PolicyKind::Python(python) => Err(python.needs_package(&policy.name)),
            _ => Ok(()),
        })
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

    /// The traffic's classes, if it has any.
    pub fn classes(&self) -> &[TrafficClass] {
        &self.model.traffic.classes.all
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
