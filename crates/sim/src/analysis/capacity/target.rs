//! The measure that a capacity search looks at, and the value that it must reach.

use crate::{
    metrics,
    stats::{BLOCKING, Estimate, Measure, Plan, Point},
};
use eonsim_input::{InputError, nearest};

/// The measures that are probabilities, and rise with the load.
const PROBABILITIES: [&str; 3] = ["blocking", "bandwidth_blocking", "unavailability"];

/// A measure of the summary, and its value at the load that is sought.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub name: &'static str,
    measure: Measure,
    pub value: f64,
    /// Whether the measure falls as the load rises. The search then works on its reciprocal.
    pub falls: bool,
}

impl Target {
    pub fn blocking(value: f64) -> Self {
        Self { name: "blocking", measure: BLOCKING, value, falls: false }
    }

    pub fn new(plan: &Plan, name: &str, value: f64) -> Result<Self, InputError> {
        let Some((name, measure)) = metrics::measures(plan).find(|(known, _)| *known == name)
        else {
            let names: Vec<_> = metrics::measures(plan).map(|(name, _)| name).collect();
            let help = match nearest(name, &names) {
                Some(near) => format!("did you mean {near:?}?"),
                None => format!("they are {}", names.join(", ")),
            };
            let cause = format!("{name:?} is not one of this scenario's means and shares");
            return Err(InputError::new("of", cause).with_help(help));
        };
        let target = Self { name, measure, value, falls: name == "availability" };
        let (is_valid, range) = match name {
            "availability" => {
                ((0.01..=1.0 - 1e-9).contains(&value), "a probability from 0.01 to 1 - 1e-9")
            }
            _ if target.is_probability() => {
                ((1e-9..=0.99).contains(&value), "a probability from 1e-9 to 0.99")
            }
            _ => ((1e-9..=1e100).contains(&value), "a number from 1e-9 to 1e100"),
        };
        match is_valid {
            true => Ok(target),
            false => {
                Err(InputError::new(name, format!("{value} is not {range}"))
                    .with_help("0.1% is 1e-3"))
            }
        }
    }

    /// Whether it is known which way the measure goes as the load rises.
    pub fn is_probability(&self) -> bool {
        PROBABILITIES.contains(&self.name) || self.name == "availability"
    }

    /// Turns a value of the measure into one that rises with the load, and back again.
    pub fn rising(&self, value: f64) -> f64 {
        match self.falls {
            false => value,
            true if self.is_probability() => 1.0 - value,
            true => (1.0 / value).min(1e200),
        }
    }

    /// The rising form of the measure at a point. It is nothing if the measure has no value there.
    pub fn rising_estimate(&self, point: &Point<'_>) -> Option<Estimate> {
        let value = self.measure.value(point);
        // Where no request came, none was blocked.
        if value.is_nan() && !self.is_probability() {
            return None;
        }
        let unknown = Estimate { value, low: 0.0, high: 1e100 };
        let Estimate { low, high, .. } = self.measure.estimate(point).unwrap_or(unknown);
        let [one, other] = [low, high].map(|end| self.rising(end.max(0.0)));
        let value = if value.is_nan() { 0.0 } else { self.rising(value.max(0.0)) };
        Some(Estimate { value, low: one.min(other), high: one.max(other) })
    }
}

impl std::fmt::Debug for Target {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} = {}", self.name, self.value)
    }
}
