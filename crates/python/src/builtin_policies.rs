//! The built-in policies that have been asked in one simulation.

use crate::error;
use eonsim_sim::{BuiltinPolicy, Placement, Scenario, Simulation};
use pyo3::{prelude::*, types::PyDict};
use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

/// The policies that `network.ask` has made, which keep their state between requests.
#[derive(Clone, Default)]
pub struct BuiltinPolicies {
    /// Each policy, with the `repr` of its name or keys.
    made: Vec<(String, BuiltinPolicy)>,
    /// The names and storage keys of those that the scenario defines. Forks add to the same map.
    named: Arc<Mutex<BTreeMap<String, String>>>,
}

impl BuiltinPolicies {
    /// The policy of that name or those keys, which is made when it is first asked for.
    pub fn get(
        &mut self,
        policy: &Bound<'_, PyAny>,
        scenario: &Scenario,
        replication: u32,
    ) -> PyResult<&mut BuiltinPolicy> {
        let key = policy.repr()?;
        let key = key.to_str()?;
        let at = self.made.iter().position(|(known, _)| known == key).unwrap_or(self.made.len());
        if at == self.made.len() {
            let text: String = if policy.is_instance_of::<PyDict>() {
                policy.py().import("eonsim._toml")?.call_method1("value", (policy,))?.extract()?
            } else {
                policy.extract()?
            };
            let made = scenario.builtin_policy(&text, replication).map_err(error::input)?;
            if let Some(key) = scenario.policy_key(&text) {
                self.named().insert(text, key.to_owned());
            }
            self.made.push((key.to_owned(), made));
        }
        Ok(&mut self.made[at].1)
    }

    pub fn named(&self) -> MutexGuard<'_, BTreeMap<String, String>> {
        self.named.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Tells the policies that learn about a placement that is about to be applied, if it is legal.
    pub fn commit(&mut self, simulation: &Simulation, placement: &Placement) -> PyResult<()> {
        let mut learners = self.made.iter_mut().filter(|(_, policy)| policy.learns()).peekable();
        if let (Some(view), Some(_)) = (simulation.view(), learners.peek()) {
            simulation.check(placement).map_err(error::illegal)?;
            learners.for_each(|(_, policy)| policy.commit(&view, placement));
        }
        Ok(())
    }
}
