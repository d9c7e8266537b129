//! Sets of frequency slots, stored as bitsets.

use crate::Interval;
use std::fmt;

/// A set of slots, as a bitset of machine words.
///
/// The set owns its words by default. [`Spectrum::free`](crate::Spectrum::free) lends a
/// `SlotSet<&[u64]>`, which has all the reading methods.
#[derive(Clone, Copy, Default)]
pub struct SlotSet<Words = Vec<u64>>(pub(crate) Words);

impl<Words: AsRef<[u64]>> SlotSet<Words> {
    /// The set in which slot `i` is bit `i % 64` of word `i / 64`.
    #[inline]
    pub fn from_words(words: Words) -> Self {
        Self(words)
    }

    /// The words, laid out as for [`from_words`](Self::from_words). The last ones may be zero.
    #[inline]
    pub fn words(&self) -> &[u64] {
        self.0.as_ref()
    }

    /// The number of slots in the set.
    #[inline]
    pub fn len(&self) -> usize {
        self.words().iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether the set has no slot.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.words().iter().all(|&word| word == 0)
    }

    /// The lowest slot.
    #[inline]
    pub fn first(&self) -> Option<usize> {
        self.next_bit(0, 0)
    }

    /// The highest slot.
    pub fn last(&self) -> Option<usize> {
        let word = self.words().iter().rposition(|&word| word != 0)?;
        Some(word * 64 + self.words()[word].ilog2() as usize)
    }

    /// Whether every slot of `interval` is in the set.
    #[inline]
    pub fn includes(&self, interval: Interval) -> bool {
        interval
            .masks()
            .all(|(word, mask)| self.words().get(word).is_some_and(|bits| bits & mask == mask))
    }

    /// The maximal intervals of the set, from the lowest up.
    pub fn intervals(&self) -> impl Iterator<Item = Interval> + '_ {
        self.intervals_within(Interval::new(0, usize::MAX))
    }

    /// The maximal intervals of the set's intersection with `bounds`, from the lowest up.
    pub fn intervals_within(&self, bounds: Interval) -> impl Iterator<Item = Interval> + '_ {
        let mut from = bounds.start();
        std::iter::from_fn(move || {
            let start = self.next_bit(from, 0).filter(|&start| start < bounds.end())?;
            from = self.next_bit(start, u64::MAX).unwrap_or(self.words().len() * 64);
            Some(Interval::new(start, from.min(bounds.end())))
        })
    }

    /// The first slot at or after `from` that is in the set if `invert` is 0, or that is not in the
    /// set if `invert` is `u64::MAX`.
    #[inline]
    fn next_bit(&self, from: usize, invert: u64) -> Option<usize> {
        let mut word = from / 64;
        let mut bits = (self.words().get(word)? ^ invert) & (u64::MAX << (from % 64));
        while bits == 0 {
            word += 1;
            bits = self.words().get(word)? ^ invert;
        }
        Some(word * 64 + bits.trailing_zeros() as usize)
    }
}

impl SlotSet {
    /// The slots from 0 up to `slots`.
    pub fn full(slots: usize) -> Self {
        (slots > 0).then(|| Interval::new(0, slots)).into_iter().collect()
    }

    /// Removes every slot, and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Adds the slots of `interval`.
    pub fn insert(&mut self, interval: Interval) {
        self.grow(interval.end().div_ceil(64));
        interval.masks().for_each(|(word, mask)| self.0[word] |= mask);
    }

    /// Adds the slots of `other`.
    #[inline]
    pub fn union_with(&mut self, other: &SlotSet<impl AsRef<[u64]>>) {
        if self.0.is_empty() {
            return self.0.extend_from_slice(other.words());
        }
        self.grow(other.words().len());
        self.0.iter_mut().zip(other.words()).for_each(|(word, other)| *word |= other);
    }

    /// Keeps only the slots that are also in `other`.
    #[inline]
    pub fn intersect_with(&mut self, other: &SlotSet<impl AsRef<[u64]>>) {
        self.0.truncate(other.words().len());
        self.0.iter_mut().zip(other.words()).for_each(|(word, other)| *word &= other);
    }

    /// Keeps only the slots at which `width` contiguous slots of the set start.
    #[inline]
    pub fn keep_starts(&mut self, width: usize) {
        let (width, mut covered) = (width.min(64 * self.0.len() + 1), 1);
        while covered < width {
            let (shift, mut above) = (covered.min(width - covered).min(63), 0);
            for word in self.0.iter_mut().rev() {
                let bits = *word;
                *word &= bits >> shift | above << (64 - shift);
                above = bits;
            }
            covered += shift;
        }
    }

    /// Removes the slots of `other`.
    #[inline]
    pub fn subtract(&mut self, other: &SlotSet<impl AsRef<[u64]>>) {
        self.0.iter_mut().zip(other.words()).for_each(|(word, other)| *word &= !other);
    }

    /// Removes the slots of `interval`.
    #[inline]
    pub fn remove(&mut self, interval: Interval) {
        let words = self.0.len();
        let within = interval.masks().take_while(|&(word, _)| word < words);
        within.for_each(|(word, mask)| self.0[word] &= !mask);
    }

    #[inline]
    fn grow(&mut self, words: usize) {
        if self.0.len() < words {
            self.0.resize(words, 0);
        }
    }
}

impl FromIterator<Interval> for SlotSet {
    fn from_iter<I: IntoIterator<Item = Interval>>(intervals: I) -> Self {
        let mut set = Self::default();
        intervals.into_iter().for_each(|interval| set.insert(interval));
        set
    }
}

impl<A: AsRef<[u64]>, B: AsRef<[u64]>> PartialEq<SlotSet<B>> for SlotSet<A> {
    fn eq(&self, other: &SlotSet<B>) -> bool {
        self.intervals().eq(other.intervals())
    }
}

impl<Words: AsRef<[u64]>> fmt::Debug for SlotSet<Words> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.intervals()).finish()
    }
}
