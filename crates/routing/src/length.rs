use std::{iter::Sum, ops::Add};

/// A distance in whole millimetres.
///
/// Sums of lengths are exact and do not depend on their order, so 0.1 + 0.2 km ties with 0.3 km
/// and a lower bound is never a rounding error too high.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Length(pub(crate) u64);

impl Length {
    /// No distance.
    pub const ZERO: Self = Self(0);
    /// Farther than any path goes: over 10¹² km.
    pub const UNLIMITED: Self = Self(1 << 60);

    /// The length nearest to `km`, within `ZERO..=UNLIMITED`.
    pub fn from_km(km: f64) -> Self {
        Self::from_mm((km * 1e6).round() as u64)
    }

    /// A length of `mm` millimetres, or `UNLIMITED` if that is less.
    pub fn from_mm(mm: u64) -> Self {
        Self(mm).min(Self::UNLIMITED)
    }

    /// The length in kilometres.
    #[inline]
    pub fn km(self) -> f64 {
        self.0 as f64 / 1e6
    }

    /// The length in millimetres.
    #[inline]
    pub fn mm(self) -> u64 {
        self.0
    }
}

impl Add for Length {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sum for Length {
    #[inline]
    fn sum<I: Iterator<Item = Self>>(lengths: I) -> Self {
        lengths.fold(Self::ZERO, Add::add)
    }
}
