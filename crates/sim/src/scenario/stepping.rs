//! A scenario's simulations and policies, for callers who step them.

use super::{
    checked::Scenario,
    sections::policies,
    syntax::{Base, Field, File, Item},
};
use crate::{
    engine::Simulation,
    limits, metrics,
    policy::BuiltinPolicy,
    stats::{Effort, Load, Point, Table},
};
use eonsim_input::{InputError, Source};

impl Scenario {
    /// The simulation of one replication at `load`, with the requests that a run gives it.
    ///
    /// # Errors
    /// The load is not a positive number, or the scenario has several [`variants`](Self::variants).
    pub fn simulation(&self, load: f64, replication: u32) -> Result<Simulation, InputError> {
        self.require_single("a simulation")?;
        if self.model.traffic.trace.is_none()
            && !(limits::SMALLEST..=limits::LARGEST).contains(&load)
        {
            return Err(InputError::new(
                "load",
                format!("{load} is not a number from 1e-9 to 1e9"),
            ));
        }
        if self.model.traffic.is_incremental && load.fract() != 0.0 {
            return Err(InputError::new(
                "load",
                format!("{load} is not a whole number of requests"),
            ));
        }
        Ok(Simulation::new(&self.model, load, replication))
    }

    /// A new built-in policy, with the random draws that a run gives it in `replication`.
    ///
    /// `policy` is the name of one of the scenario's, or keys such as `{ routing = "ksp", k = 3 }`.
    ///
    /// # Errors
    /// There is no such built-in policy, or the keys are wrong.
    pub fn builtin_policy(
        &self,
        policy: &str,
        replication: u32,
    ) -> Result<BuiltinPolicy, InputError> {
        self.require_single("a built-in policy")?;
        let named = self.policies.iter().find(|known| known.name == policy);
        let spec = match named {
            Some(spec) => spec,
            None if policy.trim_start().starts_with('{') => {
                let source = Source::new("policy", format!("policies = {policy}"));
                let base = Base::Folder("".into());
                let document = Item::parse(File { source, base, identity: String::new() })?;
                let mut root = Field::root(&document).section(&["policies"])?;
                &policies::read(&mut root, &self.model, &mut Vec::new())?.remove(0)
            }
            None => {
                let known: Vec<_> = self.plan.policies().collect();
                let help = format!(
                    "its policies are {known:?}; or give keys, as in {{ cost = \"priced\" }}"
                );
                let cause = format!("it has no policy {policy:?}");
                return Err(InputError::new(&self.name, cause).with_help(help));
            }
        };
        let custom = || InputError::new(&self.name, format!("policy {policy:?} is not built in"));
        spec.builtin(&self.model, replication, false).ok_or_else(custom)
    }

    /// The row of `summary.csv` for one of this scenario's simulations, once it has no next request.
    pub fn summary_of(&self, simulation: &Simulation, policy: &str) -> Option<Table> {
        self.require_single("a summary").ok()?;
        let record = simulation.record()?;
        let mut plan = self.plan.clone();
        plan.policies = vec![(policy.to_owned(), String::new())];
        plan.effort = Effort { precision: None, ..plan.effort };
        let load = Load::all(&self.model, &[record.load])[0];
        Some(metrics::summary(&plan, &[Point::new(&plan, 0, load, vec![record])]))
    }
}
