//! 95% intervals. `docs/statistics.md` gives the method and its measured coverage.

use statrs::distribution::{ContinuousCDF, StudentsT};

const NORMAL_QUANTILE: f64 = 1.959_963_984_540_054;
/// The upper limit of a Poisson mean when no event was seen: −ln 0.025.
pub(super) const NONE_SEEN: f64 = 3.69;

/// An estimate with its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The estimate. It is NaN only if there was nothing to measure.
    pub value: f64,
    /// The interval's low end.
    pub low: f64,
    /// The interval's high end.
    pub high: f64,
}

impl Estimate {
    pub(crate) fn times(self, factor: f64) -> Self {
        let (low, high) = if factor < 0.0 { (self.high, self.low) } else { (self.low, self.high) };
        Self { value: self.value * factor, low: low * factor, high: high * factor }
    }

    pub(crate) fn relative_half_width(self) -> f64 {
        if self.value > 0.0 { (self.high - self.low) / 2.0 / self.value } else { f64::INFINITY }
    }
}

/// One observation of a ratio of sums, such as blocked requests over all requests.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Ratio {
    pub part: f64,
    pub whole: f64,
}

impl Ratio {
    pub fn new(part: f64, whole: f64) -> Self {
        Self { part, whole }
    }

    /// From a list of parts and wholes in turn, as records store them.
    pub fn from_pairs(sums: &[f64]) -> Vec<Self> {
        sums.as_chunks().0.iter().map(|&[part, whole]| Self::new(part, whole)).collect()
    }

    pub fn value(self) -> f64 {
        self.part / self.whole
    }

    /// A mean with its weight. One that is undefined has no weight.
    pub fn weighted(mean: Option<f64>, weight: f64) -> Self {
        mean.map_or(Self::default(), |mean| Self::new(mean * weight, weight))
    }
}

impl std::iter::Sum for Ratio {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |sum, it| Self::new(sum.part + it.part, sum.whole + it.whole))
    }
}

/// How the events of a share, such as blocked requests, come together.
#[derive(Clone, Copy)]
pub(crate) struct Bursts {
    /// The requests or connections that the share is of.
    pub trials: u64,
    /// Those of them that it counts.
    pub events: u64,
    /// The events to allow for in one burst. It is 0 where there can be none.
    pub size: f64,
    /// What the high end gains for outages that the replications may have missed.
    pub unseen: f64,
}

impl Bursts {
    /// What the difference between two policies must allow for.
    pub fn of_either(self, other: Self) -> Self {
        Self {
            trials: self.trials.min(other.trials),
            events: self.events.max(other.events),
            size: self.size.max(other.size),
            unseen: self.unseen.max(other.unseen),
        }
    }
}

/// Independent observations of one quantity, summed up.
pub(crate) struct Sample {
    pub count: usize,
    pub mean: f64,
    /// The estimated variance of the mean.
    pub variance: f64,
}

impl Sample {
    pub fn of(values: &[f64]) -> Self {
        Self::ratio(values.iter().map(|&value| Ratio::new(value, 1.0)))
    }

    /// The sum of the parts over the sum of the wholes, with its variance by the delta method.
    ///
    /// A mean of the single ratios would be biased wherever the wholes differ: a period
    /// with more requests also blocks a greater share of them.
    pub fn ratio(observations: impl IntoIterator<Item = Ratio>) -> Self {
        let all: Vec<_> = observations.into_iter().collect();
        let wholes: f64 = all.iter().map(|it| it.whole).sum();
        let (mean, count) = (all.iter().map(|it| it.part).sum::<f64>() / wholes, all.len() as f64);
        let squares: f64 = all.iter().map(|it| (it.part - mean * it.whole).powi(2)).sum();
        // An empty observation shows nothing of the spread.
        let informative = all.iter().filter(|it| it.whole > 0.0).count();
        let variance = squares / (wholes * wholes) * count / (count - 1.0);
        Self { count: informative, mean, variance: if informative > 1 { variance } else { 0.0 } }
    }

    /// Student's interval, if there are observations enough. By Bonferroni's rule, each end holds for
    /// `simultaneous` such estimates at once.
    pub fn estimate(&self, simultaneous: usize) -> Option<Estimate> {
        let half = self.quantile_at(1.0 - 0.025 / simultaneous as f64) * self.variance.sqrt();
        let value = self.mean;
        (self.count > 1).then_some(Estimate { value, low: value - half, high: value + half })
    }

    /// Student's interval for what cannot be negative.
    pub fn positive_estimate(&self) -> Option<Estimate> {
        self.estimate(1).map(|it| Estimate { low: it.low.max(0.0), ..it })
    }

    /// Student's t quantile for a 95% interval.
    pub fn quantile(&self) -> f64 {
        self.quantile_at(0.975)
    }

    /// Rounding keeps the platform's last digits out of the results.
    fn quantile_at(&self, probability: f64) -> f64 {
        let law = StudentsT::new(0.0, 1.0, self.count.saturating_sub(1) as f64);
        law.map_or(f64::INFINITY, |law| (law.inverse_cdf(probability) * 1e4).round() / 1e4)
    }
}

/// The interval around a share, whose spread `sample` shows.
///
/// Blocked requests are treated as a Poisson count of equal bursts. With many bursts this is
/// Student's interval. With few, the sample understates their size, so the allowance takes over.
pub(crate) fn proportion(sample: &Sample, bursts: &Bursts) -> Estimate {
    let (value, &Bursts { trials: requests, size: allowance, .. }) = (sample.mean, bursts);
    if allowance == 0.0 {
        return Estimate { value, low: 0.0, high: 0.0 };
    }
    if sample.count < 2 {
        return Estimate { value, low: 0.0, high: 1.0 };
    }
    let (rarer, requests) = (value.min(1.0 - value), requests as f64);
    let seen =
        if rarer > 0.0 { (sample.variance * requests / rarer).max(1.0 - rarer) } else { 1.0 };
    let weight = weight_of_allowance(rarer * requests, allowance);
    let burst = seen + weight * (allowance - seen).max(0.0);
    let quantile = sample.quantile() + weight * (NORMAL_QUANTILE - sample.quantile());

    // Byar's approximation of the exact Poisson limits.
    let limit = |count: f64, quantile: f64| {
        count * (1.0 - 1.0 / (9.0 * count) + quantile / (3.0 * count.sqrt())).max(0.0).powi(3)
    };
    let high = (limit(rarer * requests / burst + 1.0, quantile) * burst / requests).min(1.0);
    // Bursts that the runs missed cannot make blocking rarer than it looks, so the low end takes no
    // allowance. By Markov's inequality, any estimate is 40 times its mean in at most 2.5% of runs.
    let low =
        (limit(rarer * requests / seen, -sample.quantile()) * seen / requests).max(rarer / 40.0);
    let (low, high) = if value <= 0.5 { (low, high) } else { (1.0 - high, 1.0 - low) };
    Estimate { value, low, high: (high + bursts.unseen).min(1.0) }
}

/// Student's interval for the paired difference of two shares. It is widened by what the runs may
/// have missed, while they saw few events.
pub(crate) fn difference_of_shares(sample: &Sample, bursts: &Bursts) -> Estimate {
    let (value, half) = (sample.mean, sample.quantile() * sample.variance.sqrt());
    let &Bursts { trials, events, size, unseen } = bursts;
    if size == 0.0 {
        return Estimate { value, low: value, high: value };
    }
    let missed = weight_of_allowance(events as f64, size) * NONE_SEEN * size / trials as f64;
    let half = if sample.count < 2 { 2.0 } else { half + missed.max(0.0) + unseen };
    Estimate { value, low: (value - half).max(-1.0), high: (value + half).min(1.0) }
}

/// Falls from 1 to 0 as `events` grow past a few bursts of the size allowed for.
pub(super) fn weight_of_allowance(events: f64, allowance: f64) -> f64 {
    1.0 / (1.0 + (events / (2.0 * allowance)).powi(2))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn interval(shares: &[f64], trials: u64, size: f64) -> Estimate {
        proportion(&Sample::of(shares), &Bursts { trials, events: 0, size, unseen: 0.0 })
    }

    #[test]
    fn common_blocking_gets_students_interval() {
        let estimate = interval(&[0.10, 0.11, 0.09, 0.105, 0.095], 5_000_000, 10.0);
        // t(0.975, 4) = 2.776, and the standard error is 0.003536.
        assert!(
            ((estimate.high - estimate.low) / 2.0 / (2.776 * 0.003536) - 1.0).abs() < 0.01,
            "{estimate:?}"
        );
    }

    #[test]
    fn a_few_blocked_requests_give_a_low_end_near_them() {
        let low = |shares: &[f64]| interval(shares, 100_000, 15.0).low;
        // Five alone: the Poisson limit is 1.62, and a little less with Student's quantile.
        let scattered = low(&[[1e-4; 5], [0.0; 5]].concat());
        assert!((1.2e-5..1.62e-5).contains(&scattered), "{scattered}");
        let one_burst = low(&[&[5e-4][..], &[0.0; 9]].concat());
        assert_eq!(one_burst, 5e-5 / 40.0);
    }

    #[test]
    fn nothing_seen_gives_the_poisson_bound_on_bursts() {
        let estimate = interval(&[0.0; 10], 100_000, 5.0);
        assert_eq!(estimate.low, 0.0);
        assert!(
            (estimate.high / (-(0.025f64.ln()) * 5.0 / 100_000.0) - 1.0).abs() < 0.01,
            "{estimate:?}"
        );
        let all = interval(&[1.0; 10], 100_000, 5.0);
        assert_eq!((all.low, all.high), (1.0 - estimate.high, 1.0));
    }
}
