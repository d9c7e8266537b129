use crate::Length;

/// How many slots a demand needs on a path of each length. This is distance-adaptive modulation as
/// a rising step function.
///
/// ```
/// use eonsim_routing::{Length, Widths};
///
/// let km = Length::from_km;
/// let widths = Widths::new([(km(625.0), 2), (km(2500.0), 4)]);
/// assert_eq!(widths.at(km(625.0)), Some(2));
/// assert_eq!(widths.at(km(626.0)), Some(4));
/// assert_eq!(widths.at(km(2501.0)), None);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Widths {
    /// Reach and slots both rise strictly. The last step is [`OUT_OF_REACH`].
    steps: Vec<WidthStep>,
    /// For each bucket of lengths, the step of its least length. A search looks up a width at every
    /// edge, so the look-up must be quick.
    buckets: Box<[u32; BUCKETS]>,
    /// A length's bucket is its bits from this one up.
    shift: u32,
}

const BUCKETS: usize = 256;
/// The step for lengths that are out of reach.
const OUT_OF_REACH: WidthStep = WidthStep { reach: u64::MAX, slots: 0 };

/// The slots that a demand needs on paths up to a certain length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct WidthStep {
    /// In millimetres, inclusive.
    reach: u64,
    slots: usize,
}

impl Widths {
    /// The step function of the given `(reach, slots)` choices. Reach is inclusive, and a path takes
    /// the fewest slots among the choices that reach far enough.
    ///
    /// # Panics
    /// If a choice has no slots.
    pub fn new(choices: impl IntoIterator<Item = (Length, usize)>) -> Self {
        let mut choices: Vec<_> = choices
            .into_iter()
            .map(|(reach, slots)| (reach.min(Length::UNLIMITED).0, slots))
            .collect();
        choices.sort_by_key(|&(reach, slots)| (slots, std::cmp::Reverse(reach)));
        let mut steps: Vec<WidthStep> = Vec::new();
        for (reach, slots) in choices {
            assert!(slots > 0, "a demand needs at least one slot");
            if steps.last().is_none_or(|last| reach > last.reach) {
                steps.push(WidthStep { reach, slots });
            }
        }
        // The last reach often stands for "any", so the buckets are spread over the ones before it.
        let covered = steps.iter().rev().nth(1).map_or(0, |step| step.reach);
        let shift = u64::BITS - (covered / (BUCKETS as u64 - 1)).leading_zeros();
        steps.push(OUT_OF_REACH);
        let buckets = Box::new(std::array::from_fn(|bucket| {
            steps.partition_point(|step| step.reach < (bucket as u64) << shift) as u32
        }));
        Self { steps, buckets, shift }
    }

    /// The same number of slots at any length.
    ///
    /// # Panics
    /// If `slots` is 0.
    pub fn fixed(slots: usize) -> Self {
        Self::new([(Length::UNLIMITED, slots)])
    }

    /// The slots needed at `length`, or nothing if that is out of reach.
    #[inline(always)]
    pub fn at(&self, length: Length) -> Option<usize> {
        Some(self.steps[self.step_at(length.0)].slots).filter(|&slots| slots != OUT_OF_REACH.slots)
    }

    /// The `(reach, slots)` steps, with both rising.
    pub fn steps(&self) -> impl Iterator<Item = (Length, usize)> + '_ {
        self.steps[..self.steps.len() - 1].iter().map(|step| (Length(step.reach), step.slots))
    }

    /// The slots needed at `length`, and the greatest length for which that many slots are enough.
    #[inline(always)]
    pub(crate) fn width_and_reach(&self, length: u64) -> Option<(usize, u64)> {
        let WidthStep { reach, slots } = self.steps[self.step_at(length)];
        (slots != OUT_OF_REACH.slots).then_some((slots, reach))
    }

    /// The greatest length that is in reach, if any is.
    #[inline(always)]
    pub(crate) fn reach(&self) -> u64 {
        self.steps.iter().rev().nth(1).map_or(0, |step| step.reach)
    }

    #[inline(always)]
    fn step_at(&self, length: u64) -> usize {
        let mut step =
            self.buckets[(length >> self.shift).min(BUCKETS as u64 - 1) as usize] as usize;
        step += usize::from(self.steps[step].reach < length);
        while self.steps[step].reach < length {
            step += 1;
        }
        step
    }
}
