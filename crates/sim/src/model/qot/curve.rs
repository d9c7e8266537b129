//! A value that depends on frequency.

use serde::Serialize;

/// A function of frequency that is linear between its points, and constant beyond them.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Curve(Vec<(f64, f64)>);

impl Curve {
    pub fn constant(value: f64) -> Self {
        Self(vec![(0.0, value)])
    }

    /// The curve through pairs of a frequency in Hz and a value. There must be at least one.
    pub fn through(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let mut points = Vec::from_iter(points);
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self(points)
    }

    #[inline]
    pub fn at(&self, hz: f64) -> f64 {
        match self.0.partition_point(|point| point.0 <= hz) {
            0 => self.0[0].1,
            above if above == self.0.len() => self.0[above - 1].1,
            above => {
                let ((low_hz, low), (high_hz, high)) = (self.0[above - 1], self.0[above]);
                low + (high - low) * (hz - low_hz) / (high_hz - low_hz)
            }
        }
    }

    /// The least value from `low_hz` to `high_hz`.
    pub fn least(&self, low_hz: f64, high_hz: f64) -> f64 {
        let between = self.0.iter().filter(|point| (low_hz..high_hz).contains(&point.0));
        between.map(|point| point.1).fold(self.at(low_hz).min(self.at(high_hz)), f64::min)
    }

    pub fn is_constant(&self) -> bool {
        self.0.len() == 1
    }

    pub fn is_finite(&self) -> bool {
        self.0.iter().all(|point| point.1.is_finite())
    }

    #[must_use]
    pub fn plus(mut self, amount: f64) -> Self {
        self.0.iter_mut().for_each(|point| point.1 += amount);
        self
    }
}
