use crate::Length;

/// How many slots a demand needs on a path of each length: a rising staircase.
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
    /// Reach in millimetres and slots, both strictly rising.
    pub(crate) steps: Vec<(u64, usize)>,
}

impl Widths {
    /// The staircase of the given `(reach, slots)` choices. Reach is inclusive, and a path takes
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
        let mut steps: Vec<(u64, usize)> = Vec::new();
        for (reach, slots) in choices {
            assert!(slots > 0, "a demand needs at least one slot");
            if steps.last().is_none_or(|&(farthest, _)| reach > farthest) {
                steps.push((reach, slots));
            }
        }
        Self { steps }
    }

    /// The same number of slots at any length.
    pub fn fixed(slots: usize) -> Self {
        Self::new([(Length::UNLIMITED, slots)])
    }

    /// The slots needed at `length`, or nothing if that is out of reach.
    #[inline]
    pub fn at(&self, length: Length) -> Option<usize> {
        self.steps.get(self.step_at(length.0)).map(|&(_, slots)| slots)
    }

    /// The `(reach, slots)` steps, with both rising.
    pub fn steps(&self) -> impl Iterator<Item = (Length, usize)> + '_ {
        self.steps.iter().map(|&(reach, slots)| (Length(reach), slots))
    }

    #[inline]
    pub(crate) fn step_at(&self, length: u64) -> usize {
        self.steps.partition_point(|&(reach, _)| reach < length)
    }
}
