//! Offered and blocked requests.

use super::interval::Ratio;
use serde::{Deserialize, Serialize};
use std::{iter::Sum, ops::Add};

/// How many requests were offered, and how many of them were blocked. With `f64`, the sums of their
/// sizes. Result folders store it as a list of the two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "[T; 2]", into = "[T; 2]")]
pub(crate) struct RequestCounts<T: Copy = u64> {
    pub offered: T,
    pub blocked: T,
}

impl RequestCounts {
    pub fn blocked_share(self) -> Ratio {
        Ratio::new(self.blocked as f64, self.offered as f64)
    }

    /// The bandwidth of these requests, if each has this size.
    pub fn times(self, size: f64) -> RequestCounts<f64> {
        RequestCounts { offered: self.offered as f64 * size, blocked: self.blocked as f64 * size }
    }
}

impl<T: Copy + Add<Output = T>> Add for RequestCounts<T> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { offered: self.offered + other.offered, blocked: self.blocked + other.blocked }
    }
}

impl<T: Copy + Default + Add<Output = T>> Sum for RequestCounts<T> {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), Add::add)
    }
}

impl<T: Copy> From<[T; 2]> for RequestCounts<T> {
    fn from([offered, blocked]: [T; 2]) -> Self {
        Self { offered, blocked }
    }
}

impl<T: Copy> From<RequestCounts<T>> for [T; 2] {
    fn from(counts: RequestCounts<T>) -> Self {
        [counts.offered, counts.blocked]
    }
}
