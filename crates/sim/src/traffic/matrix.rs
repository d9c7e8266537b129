//! The traffic matrix: how likely a request is to join each ordered pair of nodes.

use super::demand::WeightedChoice;
use std::collections::BTreeMap;

/// A source, a target and a weight.
pub(crate) type MatrixEntry = (usize, usize, f64);

/// The ordered pairs `(source, target)` that have traffic, sorted, with the probability of each.
#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    pub pairs: Vec<(usize, usize)>,
    pub weights: WeightedChoice,
}

impl Matrix {
    /// Adds up repeated pairs, and returns `None` if no pair of different nodes has any weight.
    pub fn new(entries: impl IntoIterator<Item = MatrixEntry>) -> Option<Self> {
        let mut sums = BTreeMap::new();
        for (source, target, weight) in
            entries.into_iter().filter(|&(source, target, weight)| source != target && weight > 0.0)
        {
            *sums.entry((source, target)).or_insert(0.0) += weight;
        }
        let (pairs, weights): (Vec<_>, Vec<_>) = sums.into_iter().unzip();
        Some(Self { pairs, weights: WeightedChoice::new(&weights)? })
    }
}
