//! The user's choice of labels, ranges and series.

use super::curves::Curve;
use crate::{Error, error::Result};
use eonsim_figure::Axis;

/// The user's label and range for an axis, in place of the defaults.
#[derive(Clone, Debug, Default)]
pub struct AxisOptions {
    pub label: Option<String>,
    pub low: Option<f64>,
    pub high: Option<f64>,
}

impl AxisOptions {
    pub fn axis(&self, default_label: &str, log: bool) -> Axis {
        let label = self.label.as_deref().unwrap_or(default_label);
        if log { Axis::log(label) } else { Axis::linear(label) }.range(self.low, self.high)
    }

    pub fn check(&self, option: &str, log: bool) -> Result {
        let ends = || self.low.into_iter().chain(self.high);
        let (cause, help) = if ends().any(|end| !end.is_finite()) {
            ("an end is not a finite number", "leave out an end that should follow the data")
        } else if self.low.zip(self.high).is_some_and(|(low, high)| low >= high) {
            ("the first end is not below the second", "give the lower end first")
        } else if log && ends().any(|end| end <= 0.0) {
            ("a log axis holds only values above 0", "raise that end, or use --scale linear")
        } else {
            return Ok(());
        };
        Err(Error::input(option, cause, help))
    }
}

/// The user's options for both axes, and the selection of series.
#[derive(Clone, Debug, Default)]
pub struct ViewOptions {
    pub x: AxisOptions,
    pub y: AxisOptions,
    /// The series to draw, or none for all of them.
    pub only: Vec<String>,
}

impl ViewOptions {
    pub fn keeps(&self, curve: &Curve) -> bool {
        self.only.is_empty() || self.only.iter().any(|name| curve.is_called(name))
    }

    pub fn check_names(&self, curves: &[&Curve]) -> Result {
        let is_unknown = |name: &&String| !curves.iter().any(|curve| curve.is_called(name));
        let Some(unknown) = self.only.iter().find(is_unknown) else { return Ok(()) };
        let mut known = Vec::new();
        for name in curves.iter().map(|it| &it.subject).chain(curves.iter().map(|it| &it.name)) {
            let quoted = format!("{name:?}");
            if !known.contains(&quoted) {
                known.push(quoted);
            }
        }
        let help = format!("choose from {}", known.join(", "));
        Err(Error::input("--only", format!("no series is called {unknown:?}"), &help))
    }
}
