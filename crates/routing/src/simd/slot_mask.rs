//! The operations on sets of slots that the searches need.

use crate::{Query, SlotSet, Spectrum};

/// A search that works with any [`SlotMask`]. Its method must be `#[inline(always)]`, and so must
/// every function that receives a mask. Otherwise that code is compiled without SIMD instructions.
pub(crate) trait MaskSearch {
    fn search_with_masks<M: SlotMask>(&mut self, query: &Query<'_>);
}

/// A set of the slots of one fibre, with one bit for each slot, as a value that fits in registers.
pub(crate) trait SlotMask: Copy {
    /// How many words [`store`](Self::store) writes and [`load`](Self::load) reads.
    const WORDS: usize;
    type Words: AsRef<[u64]> + AsMut<[u64]>;

    /// Every slot, and also the padding bits above the last slot.
    fn all() -> Self;
    fn load(words: &[u64]) -> Self;
    fn store(self, words: &mut [u64]);
    fn words(self) -> Self::Words;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn without(self, other: Self) -> Self;
    fn any(self) -> bool;
    /// The slots at which `width` contiguous slots of the set start, for a width from 1 to 64.
    fn narrow_starts(self, width: usize) -> Self;

    /// The slots at which `width` contiguous slots of the set start, for any width.
    #[inline(always)]
    fn starts(mut self, width: usize) -> Self {
        // A wide run is a run of 64 at each of a run of starts.
        let mut left = width.min(64 * Self::WORDS + 1);
        loop {
            self = self.narrow_starts(left.min(64));
            if left <= 64 {
                return self;
            }
            left -= 63;
        }
    }

    #[inline(always)]
    fn none() -> Self {
        Self::all().without(Self::all())
    }

    /// Mask number `index` in `words`, which hold one mask after another.
    #[inline(always)]
    fn at(words: &[u64], index: usize) -> Self {
        Self::load(&words[index * Self::WORDS..(index + 1) * Self::WORDS])
    }

    /// The slots that are free on `edge`.
    #[inline(always)]
    fn of_edge(spectrum: &Spectrum, edge: usize) -> Self {
        Self::at(spectrum.free_words(), spectrum.fibre(edge))
    }

    /// The slots that are free on every edge of `path`.
    #[inline(always)]
    fn along(spectrum: &Spectrum, path: &[usize]) -> Self {
        let mut common = Self::all();
        for &edge in path {
            common = common.and(Self::of_edge(spectrum, edge));
        }
        common
    }

    /// The starts of `width` free slots on any edge into the query's target. Every path ends on
    /// such an edge, so no other start can be feasible.
    #[inline(always)]
    fn starts_into_target(query: &Query<'_>, width: usize) -> Self {
        let mut starts = Self::none();
        for hop in query.graph.incoming.of(query.target) {
            starts = starts.or(Self::of_edge(query.spectrum, hop.edge as usize).starts(width));
        }
        starts
    }

    /// The lowest slot of a set that is not empty. It has no branch to mispredict.
    #[inline(always)]
    fn lowest(self) -> usize {
        let (words, mut lowest) = (self.words(), 0);
        for (at, &word) in words.as_ref().iter().enumerate().rev() {
            let here = 64 * at + word.trailing_zeros() as usize;
            lowest = std::hint::select_unpredictable(word != 0, here, lowest);
        }
        lowest
    }

    #[inline(always)]
    fn add_to(self, set: &mut SlotSet) {
        set.union_with(&SlotSet::from_words(self.words()));
    }
}
