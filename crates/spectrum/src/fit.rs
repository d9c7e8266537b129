use crate::SlotSet;

/// A rule that picks one of the slots at which a connection could start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fit {
    /// The lowest start.
    First,
    /// The highest start.
    Last,
    /// The low end of the shortest run of starts, which on one path is the narrowest gap that fits.
    /// Of equal runs, the lowest.
    Best,
    /// Any start, each as likely as the others.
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
            Self::Best => starts.intervals().min_by_key(|run| run.width()).map(|run| run.start()),
            Self::Random if starts.is_empty() => None,
            Self::Random => {
                starts.intervals().flat_map(|run| run.start()..run.end()).nth(below(starts.len()))
            }
        }
    }
}
