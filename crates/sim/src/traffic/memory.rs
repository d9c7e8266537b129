//! How long traffic remembers its past. That sets its warm-up, and the bursts that its intervals allow for.

use super::{law::Law, offered::Traffic};

/// An automatic warm-up lasts until at most this fraction of the traffic is missing.
const MISSING_AFTER_WARMUP: f64 = 1e-3;
/// It lasts at least so many mean holding times. Nearly constant holding times need the most: the
/// connections that fill the empty network leave together, and that wave dies down slowly.
const LEAST_WARMUP: f64 = 10.0;
const LEAST_WARMUP_IF_REGULAR: f64 = 40.0;

impl Traffic {
    /// Whether arrivals are a steady Poisson process, of one class with exponential holding times.
    pub fn is_memoryless(&self) -> bool {
        self.gaps.is_exponential()
            && self.holding.is_exponential()
            && self.profile.is_none()
            && !self.is_incremental
            && self.classes.offered.is_empty()
    }

    /// The mean and the law of the holding times, for each class.
    pub fn holding_laws(&self) -> Vec<(f64, Law)> {
        match &self.classes.offered[..] {
            [] => vec![(self.holding_time, self.holding)],
            classes => classes.iter().map(|class| (class.holding_time, class.holding)).collect(),
        }
    }

    /// The length of an automatic warm-up, unless it is found by watching the network. Watching
    /// cannot tell the slow rise under a heavy tail from noise.
    pub fn settling_time(&self) -> Option<f64> {
        let of_law = |(mean, law): (f64, Law)| {
            let least = if law.cv < 0.3 { LEAST_WARMUP_IF_REGULAR } else { LEAST_WARMUP };
            mean * law.settling_time(MISSING_AFTER_WARMUP).max(least)
        };
        (!self.is_memoryless() && !self.is_incremental).then(|| {
            let time = self.holding_laws().into_iter().map(of_law).fold(0.0, f64::max);
            self.profile.as_ref().map_or(time, |profile| profile.whole_periods(time))
        })
    }

    /// How many times as many requests a spell of congestion may block as under memoryless traffic.
    ///
    /// The variance of the number of arrivals grows with the square of the gaps' coefficient of
    /// variation. A spell lasts in proportion to the mean residual holding time. The size of a burst
    /// grows with the root of the load at the peak.
    pub fn burstiness(&self) -> f64 {
        let residual = |(_, law): (f64, Law)| (1.0 + law.cv * law.cv) / 2.0;
        let by_holding = self.holding_laws().into_iter().map(residual).fold(1.0, f64::max);
        let peak = self.profile.iter().flat_map(|it| &it.levels).copied().fold(1.0, f64::max);
        peak.sqrt() * by_holding * (self.gaps.cv * self.gaps.cv).max(1.0)
    }
}
