//! Takes the values of the user's own measures.

use super::{simulation::Simulation, view::View};
use crate::{
    metrics::own_measures::check_value,
    state::{ChoiceError, Placement},
    stats::optional::{RECORDED, WATCHED},
};

impl Simulation {
    /// Adds a value to your own measure `name`, if the request that awaits a choice is measured. The
    /// summary gains the mean of the values, with an interval. NaN stands for no value.
    ///
    /// # Errors
    /// The name would clash with another column, or the value is infinite.
    pub fn record_value(&mut self, name: &str, value: f64) -> Result<(), ChoiceError> {
        let own = self.observers.metrics.own();
        own.check(name, value).map_err(|cause| ChoiceError::BadMeasure { cause })?;
        if self.pending.is_some_and(|pending| pending.request.measured) {
            own.add(RECORDED, name, value);
        }
        Ok(())
    }

    /// Adds a value of a [delegated measure](crate::Scenario::delegate_measure), for a request that is
    /// measured and does not ask for restoration.
    #[cfg(feature = "internals")]
    pub fn watch_value(&mut self, name: &str, key: &str, value: f64) -> Result<(), String> {
        self.add_watched(name, key, value)
    }

    pub(crate) fn add_watched(&mut self, name: &str, key: &str, value: f64) -> Result<(), String> {
        check_value(name, value)?;
        self.observers.metrics.own().add(WATCHED, key, value);
        Ok(())
    }

    /// As [`apply`](Self::apply), for a placement with values. They count only if it is legal.
    #[inline(never)]
    pub(super) fn apply_and_record(&mut self, placement: &Placement) -> Result<(), ChoiceError> {
        let is_measured = self.pending.is_some_and(|pending| pending.request.measured);
        for (name, value) in &placement.values {
            let checked = self.observers.metrics.own().check(name, *value);
            checked.map_err(|cause| ChoiceError::BadMeasure { cause })?;
        }
        self.apply_paths(placement)?;
        for (name, value) in placement.values.iter().filter(|_| is_measured) {
            self.observers.metrics.own().add(RECORDED, name, *value);
        }
        Ok(())
    }
}

impl View<'_> {
    /// Whether the user's measures see this request.
    pub(crate) fn is_watched(&self) -> bool {
        self.request().measured && !self.request().restoring
    }
}
