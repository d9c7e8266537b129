//! Spectrum assignment rules: first, last, best and random fit.

use crate::SlotSet;

/// A spectrum assignment rule: it picks one of the slots at which a lightpath could start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fit {
    /// First fit: the lowest start.
    First,
    /// Last fit: the highest start.
    Last,
    /// Best fit: the lowest start in the shortest block of contiguous starts. On one path, that is
    /// the narrowest gap that is wide enough. Of equal blocks, the lowest is taken.
    Best,
    /// Random fit: any start, each as likely as the others.
    Random,
}

impl Fit {
    /// Picks one of `starts`, or nothing if there is none.
    ///
    /// `below(n)` gives a uniform number in `0..n`. Only [`Fit::Random`] calls it.
    #[inline]
    pub fn choose(self, starts: &SlotSet, below: impl FnOnce(usize) -> usize) -> Option<usize> {
        match self {
            Self::First => starts.first(),
            Self::Last => starts.last(),
            Self::Best => {
                starts.intervals().min_by_key(|block| block.width()).map(|block| block.start())
            }
            Self::Random if starts.is_empty() => None,
            Self::Random => starts
                .intervals()
                .flat_map(|block| block.start()..block.end())
                .nth(below(starts.len())),
        }
    }
}
