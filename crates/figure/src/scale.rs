//! Fits an axis to its data.

use crate::axis::{Axis, AxisKind};
use crate::ticks::{self, Label, Ticks};

/// The share of the data's range left free at each end, so that markers clear the frame.
pub const PADDING: f64 = 0.05;
const MOST_STEPS: usize = 8;

/// A range, held as logarithms on a log axis.
pub struct Scale {
    low: f64,
    high: f64,
    log: bool,
    empty: bool,
}

impl Scale {
    /// Covers those `values` that the axis holds, with the share `below` left free under them.
    pub fn fit(axis: &Axis, values: impl Iterator<Item = f64>, below: f64) -> Self {
        if let Some(names) = axis.category_names() {
            let high = names.len().max(1) as f64 - 0.5;
            return Self { low: -0.5, high, log: false, empty: names.is_empty() };
        }
        let log = axis.kind == AxisKind::Log;
        let extent = values
            .filter(|&value| axis.holds(value))
            .map(|value| if log { value.log10() } else { value })
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = widened(extent.unwrap_or_default(), log);
        let padding = |share: f64| high * share - low * share;
        Self {
            low: (low - padding(below)).max(f64::MIN),
            high: (high + padding(PADDING)).min(f64::MAX),
            log,
            empty: extent.is_none(),
        }
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub fn fraction(&self, value: f64) -> f64 {
        let value = if self.log { value.log10() } else { value };
        // Halves cannot overflow when subtracted.
        (value / 2.0 - self.low / 2.0) / (self.high / 2.0 - self.low / 2.0)
    }

    /// The densest ticks whose labels stay apart when laid along `length` pixels.
    pub fn ticks_along(&self, length: f64, whole: bool) -> Ticks {
        let apart = |(a, left): &(f64, Label), (b, right): &(f64, Label)| {
            let distance = (self.fraction(*b) - self.fraction(*a)) * length;
            distance >= (left.width() + right.width()) / 2.0 + 10.0
        };
        let readable = |ticks: &Ticks| {
            ticks.major.len() >= 3 && ticks.major.array_windows().all(|[a, b]| apart(a, b))
        };
        let mut choices = (3..=MOST_STEPS).rev().map(|steps| self.ticks_in(steps, whole));
        choices.find(readable).unwrap_or_else(|| {
            // Wider steps could leave a single label, which gives no scale. Skip labels instead.
            let mut ticks = self.ticks_in(MOST_STEPS, whole);
            ticks.minor.extend(ticks.major.iter().map(|(value, _)| value));
            ticks.major.dedup_by(|next, kept| !apart(kept, next));
            ticks
        })
    }

    /// Ticks for labels that are stacked, and so always have room.
    pub fn ticks(&self) -> Ticks {
        self.ticks_in(MOST_STEPS, false)
    }

    fn ticks_in(&self, steps: usize, whole: bool) -> Ticks {
        if self.empty {
            Ticks::default()
        } else if self.log {
            let value = |exponent| 10f64.powf(exponent).clamp(f64::from_bits(1), f64::MAX);
            ticks::log(value(self.low), value(self.high), steps)
        } else {
            ticks::linear(self.low, self.high, steps, whole)
        }
    }
}

/// Gives a range some width if its ends are equal, or differ only by rounding.
fn widened((low, high): (f64, f64), log: bool) -> (f64, f64) {
    let magnitude = low.abs().max(high.abs());
    if log {
        if high - low < 1e-9 { (low - 0.5, high + 0.5) } else { (low, high) }
    } else if magnitude < 1e-290 {
        (0.0, 1.0)
    } else if high - low < magnitude * 1e-9 {
        let reach = magnitude / 10.0;
        ((low - reach).max(f64::MIN), (high + reach).min(f64::MAX))
    } else {
        (low, high)
    }
}
