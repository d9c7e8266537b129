//! A block of contiguous frequency slots.

use std::{cmp::Ordering, fmt};

/// A non-empty, half-open block of contiguous slots: the paper's resource interval.
///
/// [`Ord`] is the paper's total order (eq. 4), in which greater is better: the lower start is
/// greater, and then the higher end. That order extends [`includes`](Self::includes).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Interval {
    start: usize,
    end: usize,
}

impl Interval {
    /// The slots from `start` up to, but without, `end`.
    ///
    /// # Panics
    /// If `start >= end`.
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        assert!(start < end, "an interval holds at least one slot");
        Self { start, end }
    }

    /// The first slot.
    #[inline]
    pub fn start(self) -> usize {
        self.start
    }

    /// The slot after the last.
    #[inline]
    pub fn end(self) -> usize {
        self.end
    }

    /// The number of slots.
    #[inline]
    pub fn width(self) -> usize {
        self.end - self.start
    }

    /// Whether every slot of `other` is in `self`: the paper's partial order (eq. 2).
    #[inline]
    pub fn includes(self, other: Self) -> bool {
        self.start <= other.start && self.end >= other.end
    }

    /// The words of a bitset that the interval touches, each with the interval's bits in it.
    #[inline]
    pub(crate) fn masks(self) -> impl Iterator<Item = (usize, u64)> {
        (self.start / 64..self.end.div_ceil(64)).map(move |word| {
            let below = self.start.saturating_sub(word * 64);
            let above = ((word + 1) * 64).saturating_sub(self.end);
            (word, (u64::MAX << below) & (u64::MAX >> above))
        })
    }
}

impl Ord for Interval {
    fn cmp(&self, other: &Self) -> Ordering {
        other.start.cmp(&self.start).then(self.end.cmp(&other.end))
    }
}

impl PartialOrd for Interval {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}, {})", self.start, self.end)
    }
}

impl fmt::Debug for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
