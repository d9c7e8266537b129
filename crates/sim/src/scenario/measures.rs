//! Adds a user's measure to a scenario. It then watches every policy.

use super::checked::Scenario;
use crate::{
    engine::{Simulation, View},
    error::RunError,
    metrics::own_measures::check_name,
    stats::WatchedMeasure,
};
use eonsim_input::InputError;
use std::sync::Arc;

/// A measure that is written in Rust. Stored replications know it by its name.
#[derive(Clone)]
pub(crate) struct Watcher {
    name: String,
    measure: Arc<dyn Fn(&View<'_>) -> f64 + Send + Sync>,
}

impl Scenario {
    /// Adds a measure of your own, or replaces the one called `name`.
    ///
    /// `measure` is called before each measured request is decided, under every policy. The summary gains
    /// the mean of its values, with an interval. It may return NaN where it has no value.
    /// Stored replications know it only by its name, so rename it when it changes.
    ///
    /// ```
    /// let mut scenario = eonsim_sim::Scenario::from_toml(
    ///     "network = { topology = 'nsfnet', slots = 40 }\ntraffic = { loads = [20], slots = 1 }",
    /// )?;
    /// scenario.add_measure("live", |view| view.connections().count() as f64)?;
    /// let live = scenario.run()?.summary().number(0, "live").unwrap();
    /// assert!((live - 20.0).abs() < 0.5); // Nothing is blocked, so all 20 Erlang are carried.
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The name would clash with another column.
    pub fn add_measure(
        &mut self,
        name: &str,
        measure: impl Fn(&View<'_>) -> f64 + Send + Sync + 'static,
    ) -> Result<(), InputError> {
        let watcher = Watcher { name: name.to_owned(), measure: Arc::new(measure) };
        self.put_measure(name, |_| name.to_owned(), Some(&watcher))
    }

    /// Adds a measure that delegated policies compute, with [`Simulation::watch_value`].
    /// Stored replications know it by its key in each variant.
    #[cfg(feature = "internals")]
    pub fn delegate_measure(&mut self, name: &str, keys: &[String]) -> Result<(), InputError> {
        self.put_measure(name, |variant| keys[variant].clone(), None)
    }

    fn put_measure(
        &mut self,
        name: &str,
        key: impl Fn(usize) -> String,
        watcher: Option<&Watcher>,
    ) -> Result<(), InputError> {
        let others = self.plan.optional.measures.iter().filter(|other| other.name != name);
        check_name(name, others.count()).map_err(|cause| InputError::new("measures", cause))?;
        let put = |one: &mut Self, variant| {
            let measures = &mut one.plan.optional.measures;
            measures.retain(|other| other.name != name);
            measures.push(WatchedMeasure { name: name.to_owned(), key: key(variant) });
            one.measures.retain(|other| other.name != name);
            one.measures.extend(watcher.cloned());
        };
        put(self, 0);
        self.variants.iter_mut().enumerate().for_each(|(variant, one)| put(one, variant));
        self.list_variants();
        Ok(())
    }

    /// Lets each measure that is written in Rust see the request that awaits a choice.
    #[inline(never)]
    pub(crate) fn watch(&self, simulation: &mut Simulation) -> Result<(), RunError> {
        for Watcher { name, measure } in &self.measures {
            if let Some(view) = simulation.view().filter(View::is_watched) {
                let value = measure(&view);
                simulation.add_watched(name, name, value).map_err(RunError::Policy)?;
            }
        }
        Ok(())
    }
}
