//! The replications of Python policies that a folder holds, before a run reuses any.

use crate::{
    error,
    scenario::{Scenario, ScenarioContext},
    study::KeyedPolicy,
};
use eonsim_sim::Results;
use pyo3::prelude::*;
use std::{
    collections::{BTreeMap, HashMap},
    path::PathBuf,
    sync::Arc,
};

/// The fields of `StoredReplication` in `_reuse.py`, in order.
type StoredReplication = (String, usize, f64, u32, u64, bool, Vec<(u64, u64)>);

/// What a result folder holds for a scenario's models.
#[pyclass(frozen, module = "eonsim._native")]
pub struct StoredReplications {
    context: Arc<ScenarioContext>,
    results: Results,
}

#[pymethods]
impl StoredReplications {
    #[new]
    fn new(py: Python<'_>, scenario: &Scenario, folder: PathBuf) -> PyResult<Self> {
        let context = scenario.0.clone();
        let read = || eonsim_study::fronts::stored_replications(&folder, context.scenario.plan());
        let results = py.detach(read).map_err(error::study)?;
        Ok(Self { context, results })
    }

    /// The replications that a run would take for the policy with this name and fingerprint, in
    /// these variants.
    fn records(&self, name: &str, fingerprint: &str, chosen: Vec<usize>) -> Vec<StoredReplication> {
        let variants = self.context.scenario.variants();
        let keys = self.context.scenario.delegated_keys(name, fingerprint);
        let entry = |at: usize| ((variants[at].plan().model_digest(), keys[at].as_str()), at);
        let numbers: HashMap<_, _> = chosen.into_iter().map(entry).collect();
        let ours = self.results.records().filter_map(|record| {
            let variant: usize = *numbers.get(&(record.model_digest(), record.policy_key()))?;
            let decisions = record.decisions().cloned().unwrap_or_default();
            let mut asked = decisions.asked.iter();
            let asks_the_same =
                asked.all(|(name, key)| variants[variant].policy_key(name) == Some(key));
            let (load, number, blocked) = record.outline();
            Some((
                name.to_owned(),
                variant,
                load,
                number,
                blocked,
                asks_the_same,
                decisions.digests,
            ))
        });
        ours.collect()
    }

    /// The replications of a run's policies that the measure with this name and fingerprint has watched.
    fn watched(
        &self,
        name: &str,
        fingerprint: &str,
        policies: Vec<KeyedPolicy>,
    ) -> PyResult<Vec<StoredReplication>> {
        let scenario = &self.context.scenario;
        let measure_keys = scenario.measure_keys(name, fingerprint).map_err(error::input)?;
        let mut keys = BTreeMap::new();
        for (variant, one) in scenario.variants().iter().enumerate() {
            for name in one.plan().policies() {
                keys.insert((variant, name), one.policy_key(name).map(str::to_owned));
            }
        }
        for policy in &policies {
            let own = policy.keys(scenario).into_iter().enumerate().filter(|it| it.1.is_some());
            keys.extend(own.map(|(variant, key)| ((variant, policy.name.as_str()), key)));
        }
        let model = |variant: usize| scenario.variants()[variant].plan().model_digest();
        let owners =
            keys.iter().filter_map(|(it, key)| Some(((model(it.0), key.as_deref()?), *it)));
        let owners: HashMap<_, _> = owners.collect();
        let watched = self.results.records().filter_map(|record| {
            let (variant, policy) = *owners.get(&(record.model_digest(), record.policy_key()))?;
            let digests =
                record.value_digests(&measure_keys[variant]).filter(|it| !it.is_empty())?;
            let (load, number, blocked) = record.outline();
            Some((policy.to_owned(), variant, load, number, blocked, true, digests))
        });
        Ok(watched.collect())
    }
}
