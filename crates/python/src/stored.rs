//! The replications of Python policies that a folder holds, before a run reuses any.

use crate::{
    error,
    scenario::{Scenario, ScenarioContext},
};
use eonsim_sim::Results;
use pyo3::prelude::*;
use std::{collections::HashMap, path::PathBuf, sync::Arc};

/// The fields of `StoredReplication` in `_reuse.py`, in order.
type StoredReplication = (usize, f64, u32, u64, bool, Vec<(u64, u64)>);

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

    /// The replications that a run would take for the policy with this name and fingerprint.
    fn records(&self, name: &str, fingerprint: &str) -> Vec<StoredReplication> {
        let variants = self.context.scenario.variants();
        let keys = self.context.scenario.delegated_keys(name, fingerprint);
        let models = variants.iter().map(|one| one.plan().model_digest());
        let numbers: HashMap<_, _> = models.zip(keys.iter().map(String::as_str)).zip(0..).collect();
        let ours = self.results.records().filter_map(|record| {
            let variant: usize = *numbers.get(&(record.model_digest(), record.policy_key()))?;
            let decisions = record.decisions().cloned().unwrap_or_default();
            let mut asked = decisions.asked.iter();
            let asks_the_same =
                asked.all(|(name, key)| variants[variant].policy_key(name) == Some(key));
            let (load, number, blocked) = record.outline();
            Some((variant, load, number, blocked, asks_the_same, decisions.digests))
        });
        ours.collect()
    }
}
