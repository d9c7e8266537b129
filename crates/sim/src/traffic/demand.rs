//! The sizes that requests ask for.

use super::random::Rng;
use rand_distr::{Distribution, weighted::WeightedAliasIndex};

/// Draws an index in constant time, in proportion to its weight.
#[derive(Clone, Debug)]
pub(crate) struct WeightedChoice {
    /// The weights, scaled to sum to one.
    pub probabilities: Vec<f64>,
    alias: WeightedAliasIndex<f64>,
}

impl WeightedChoice {
    /// `None` unless the weights are finite, none is negative and one is positive.
    pub fn new(weights: &[f64]) -> Option<Self> {
        let total: f64 = weights.iter().sum();
        let probabilities: Vec<_> = weights.iter().map(|weight| weight / total).collect();
        Some(Self { alias: WeightedAliasIndex::new(probabilities.clone()).ok()?, probabilities })
    }

    #[inline]
    pub fn draw(&self, rng: &mut Rng) -> usize {
        if self.probabilities.len() == 1 { 0 } else { self.alias.sample(rng) }
    }
}

/// The unit in which requests state their size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unit {
    Slots,
    Gbps,
}

impl Unit {
    pub fn key(self) -> &'static str {
        match self {
            Self::Slots => "slots",
            Self::Gbps => "gbps",
        }
    }
}

/// An index into [`Demand::sizes`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct SizeIndex(pub usize);

/// The distribution of the sizes of requests.
#[derive(Clone, Debug)]
pub(crate) struct Demand {
    pub unit: Unit,
    /// In ascending order, without repeats.
    pub sizes: Vec<f64>,
    pub weights: WeightedChoice,
}

impl Demand {
    /// From `(size, weight)` pairs. `None` if no weight is positive.
    pub fn new(unit: Unit, pairs: impl IntoIterator<Item = (f64, f64)>) -> Option<Self> {
        let mut pairs: Vec<_> = pairs.into_iter().filter(|&(_, weight)| weight > 0.0).collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let merged = pairs
            .chunk_by(|a, b| a.0 == b.0)
            .map(|same| (same[0].0, same.iter().map(|pair| pair.1).sum::<f64>()));
        let (sizes, weights): (Vec<_>, Vec<_>) = merged.unzip();
        Some(Self { unit, sizes, weights: WeightedChoice::new(&weights)? })
    }

    /// 1 + Poisson(`mean` − 1), without the sizes that are rarer than 10⁻¹⁸.
    pub fn poisson(unit: Unit, mean: f64) -> Option<Self> {
        let rate = mean - 1.0;
        let pairs = (0..(rate + 12.0 * rate.sqrt() + 30.0) as u32).map(f64::from).map(|count| {
            let log_power = if count == 0.0 { 0.0 } else { count * libm::log(rate) };
            (count + 1.0, libm::exp(log_power - rate - libm::lgamma(count + 1.0)))
        });
        Self::new(unit, pairs.filter(|&(_, probability)| probability > 1e-18))
    }

    /// The mean of a function of the size.
    pub fn mean(&self, of: impl Fn(f64) -> f64) -> f64 {
        self.sizes
            .iter()
            .zip(&self.weights.probabilities)
            .map(|(&size, probability)| of(size) * probability)
            .sum()
    }

    /// How many neighbouring sizes are reported together, so that there are at most 128 groups.
    pub fn group_size(&self) -> usize {
        self.sizes.len().div_ceil(128)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn poisson_sizes_have_their_mean_and_variance() {
        for mean in [1.0, 1.5, 10.0, 3000.0] {
            let demand = Demand::poisson(Unit::Slots, mean).unwrap();
            assert!((demand.mean(|size| size) - mean).abs() < 1e-6);
            assert!((demand.mean(|size| (size - mean).powi(2)) - (mean - 1.0)).abs() < 1e-6);
        }
    }
}
