//! Fits an axis to its data.

use crate::axis::{Axis, AxisKind};
use crate::ticks::{self, TickLabel, Ticks};

/// The fraction of the data's range left free at each end, so that markers clear the frame.
pub const PADDING: f64 = 0.05;
/// Values beyond so many ranges are drawn as if they lay there, which keeps their places finite.
const FARTHEST: f64 = 1e9;
const MAX_STEPS: usize = 8;

/// The range of an axis, which maps values to fractions of its length. On a log axis, `low` and
/// `high` are logarithms.
pub struct Scale {
    low: f64,
    high: f64,
    log: bool,
    empty: bool,
    /// Whether both ends follow from the data.
    is_automatic: bool,
}

impl Scale {
    /// Covers those `values` that the axis can place, with the fraction `below` left free under them.
    pub fn fit(axis: &Axis, values: impl Iterator<Item = f64>, below: f64) -> Self {
        if let Some(names) = axis.category_names() {
            let high = names.len().max(1) as f64 - 0.5;
            return Self {
                low: -0.5,
                high,
                log: false,
                empty: names.is_empty(),
                is_automatic: true,
            };
        }
        let log = axis.kind == AxisKind::Log;
        let transform = |value: f64| if log { value.log10() } else { value };
        let extent = values
            .filter(|&value| axis.can_place(value))
            .map(|value| axis.low.map_or(value, |low| value.max(low)))
            .map(|value| axis.high.map_or(value, |high| value.min(high)))
            .chain(axis.low)
            .chain(axis.high)
            .map(|value| (transform(value), transform(value)))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = widened(extent.unwrap_or_default(), log);
        // A fixed end gets a tiny padding, so that rounding cannot drop the tick that stands on it.
        let padding = |fraction: f64, fixed: Option<f64>| {
            let fraction = if fixed.is_some() { 1e-9 } else { fraction };
            high * fraction - low * fraction
        };
        Self {
            low: (low - padding(below, axis.low)).max(f64::MIN),
            high: (high + padding(PADDING, axis.high)).min(f64::MAX),
            log,
            empty: extent.is_none(),
            is_automatic: axis.low.or(axis.high).is_none(),
        }
    }

    /// How far along the axis a value lies, from 0 to 1 if it is in range.
    pub fn fraction(&self, value: f64) -> f64 {
        let value = if self.log { value.log10() } else { value };
        // Halves cannot overflow when subtracted.
        ((value / 2.0 - self.low / 2.0) / (self.high / 2.0 - self.low / 2.0))
            .clamp(-FARTHEST, FARTHEST)
    }

    /// The densest ticks whose labels stay apart when laid along `length` pixels.
    pub fn horizontal_ticks(&self, length: f64, whole_numbers: bool) -> Ticks {
        let has_steps = |ticks: Ticks| ticks.major.len() > 1;
        let whole_numbers =
            whole_numbers && (self.is_automatic || has_steps(self.ticks_in(MAX_STEPS, true)));
        self.ticks_apart(length, whole_numbers, |label| label.width() + 10.0)
    }

    /// The densest ticks whose labels stay apart when stacked over `length` pixels.
    pub fn vertical_ticks(&self, length: f64) -> Ticks {
        self.ticks_apart(length, false, |label| label.height() + 4.0)
    }

    fn ticks_apart(&self, length: f64, whole_numbers: bool, room: fn(&TickLabel) -> f64) -> Ticks {
        let apart = |(a, left): &(f64, TickLabel), (b, right): &(f64, TickLabel)| {
            let distance = (self.fraction(*b) - self.fraction(*a)) * length;
            distance >= (room(left) + room(right)) / 2.0
        };
        let readable = |ticks: &Ticks| {
            ticks.major.len() >= 3 && ticks.major.array_windows().all(|[a, b]| apart(a, b))
        };
        let mut choices = (3..=MAX_STEPS).rev().map(|steps| self.ticks_in(steps, whole_numbers));
        choices.find(readable).unwrap_or_else(|| {
            // Wider steps could leave a single label, which gives no scale. Skip labels instead.
            let mut ticks = self.ticks_in(MAX_STEPS, whole_numbers);
            ticks.minor.extend(ticks.major.iter().map(|(value, _)| value));
            ticks.major.dedup_by(|next, kept| !apart(kept, next));
            ticks
        })
    }

    fn ticks_in(&self, steps: usize, whole_numbers: bool) -> Ticks {
        if self.empty {
            Ticks::default()
        } else if self.log {
            let value = |exponent| 10f64.powf(exponent).clamp(f64::from_bits(1), f64::MAX);
            ticks::log(value(self.low), value(self.high), steps)
        } else {
            ticks::linear(self.low, self.high, steps, whole_numbers)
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
        let half_width = magnitude / 10.0;
        ((low - half_width).max(f64::MIN), (high + half_width).min(f64::MAX))
    } else {
        (low, high)
    }
}
