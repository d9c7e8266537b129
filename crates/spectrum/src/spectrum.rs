//! The free slots of every edge, and their allocation along paths.

use crate::{Interval, MAX_SLOTS, SlotSet};

/// The free slots on every edge of a network.
///
/// Each edge runs over a fibre. Two edges that share one, such as the directions of a link with
/// shared spectrum, always have the same free slots. Edges and fibres are numbered from 0 as they
/// are added, and methods panic on a number that was never added.
#[derive(Debug, PartialEq, Eq)]
pub struct Spectrum {
    slots: usize,
    /// The number of words for each fibre. It is rounded up to one of a few sizes, so that the
    /// searches can be compiled for each size.
    stride: usize,
    fibre_of_edge: Vec<u32>,
    /// One bit for each free slot, fibre after fibre. A padding word at the end lets two words be
    /// read from any position.
    free: Vec<u64>,
    /// One bit for each slot that is not reserved, laid out as `free` is.
    usable: Vec<u64>,
}

/// Why slots could not be allocated or released. The spectrum is then unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SpectrumError {
    /// A slot is used, reserved or outside the band.
    #[error("slots {slots} are not all free on edge {edge}")]
    #[non_exhaustive]
    NotFree {
        /// The first edge of the path that has such a slot.
        edge: usize,
        /// The slots that were asked for.
        slots: Interval,
    },
    /// A slot is free, reserved or outside the band.
    #[error("slots {slots} are not all in use on edge {edge}")]
    #[non_exhaustive]
    NotInUse {
        /// The first edge of the path that has such a slot.
        edge: usize,
        /// The slots that were asked for.
        slots: Interval,
    },
}

impl Spectrum {
    /// A band of `slots` slots, with no edges yet.
    ///
    /// # Panics
    /// Unless `slots` is from 1 to [`MAX_SLOTS`].
    pub fn new(slots: usize) -> Self {
        assert!((1..=MAX_SLOTS).contains(&slots), "a band has 1 to {MAX_SLOTS} slots");
        let words = slots.div_ceil(64);
        let stride = if words == 5 { words } else { words.next_power_of_two() };
        Self { slots, stride, fibre_of_edge: Vec::new(), free: vec![0], usable: vec![0] }
    }

    /// Adds an edge on a fibre of its own, and returns its number.
    ///
    /// The band's slots outside `free` are reserved: they can never be allocated.
    pub fn add_edge(&mut self, free: &SlotSet<impl AsRef<[u64]>>) -> usize {
        let mut usable = SlotSet::full(self.slots);
        usable.intersect_with(free);
        usable.0.resize(self.stride + 1, 0);
        self.fibre_of_edge.push(self.fibres() as u32);
        for words in [&mut self.free, &mut self.usable] {
            words.pop();
            words.extend(usable.words());
        }
        self.edges() - 1
    }

    /// Adds an edge on the same fibre as `edge`, and returns its number.
    pub fn add_edge_sharing(&mut self, edge: usize) -> usize {
        self.fibre_of_edge.push(self.fibre_of_edge[edge]);
        self.edges() - 1
    }

    /// Permanently reserves every slot on the fibre of `edge`, so that no path can use the fibre.
    pub fn close(&mut self, edge: usize) {
        let first_word = self.first_word(edge);
        for words in [&mut self.free, &mut self.usable] {
            words[first_word..][..self.stride].fill(0);
        }
    }

    /// Replaces the free slots on the fibre of `edge` by `free`. Reserved slots stay reserved.
    #[inline]
    pub fn set_free(&mut self, edge: usize, free: &SlotSet<impl AsRef<[u64]>>) {
        let (first_word, given) =
            (self.first_word(edge), free.words().iter().chain(std::iter::repeat(&0)));
        let words =
            self.free[first_word..][..self.stride].iter_mut().zip(&self.usable[first_word..]);
        words.zip(given).for_each(|((word, usable), given)| *word = usable & given);
    }

    /// Marks `slots` as in use on the fibre of `edge`, with no check that they were free.
    ///
    /// # Panics
    /// May panic if `slots` lie beyond the band. So may [`offer`](Self::offer).
    #[inline]
    pub fn withdraw(&mut self, edge: usize, slots: Interval) {
        let first_word = self.first_word(edge);
        slots.masks().for_each(|(word, mask)| self.free[first_word + word] &= !mask);
    }

    /// Marks `slots` as free on the fibre of `edge`, with no check that they were in use. Reserved
    /// slots stay reserved.
    #[inline]
    pub fn offer(&mut self, edge: usize, slots: Interval) {
        let first_word = self.first_word(edge);
        slots.masks().for_each(|(word, mask)| {
            self.free[first_word + word] |= mask & self.usable[first_word + word]
        });
    }

    /// Also frees every slot that is free in `other`, which must have the same edges and band.
    #[inline]
    pub fn merge(&mut self, other: &Self) {
        self.free.iter_mut().zip(&other.free).for_each(|(ours, theirs)| *ours |= theirs);
    }

    /// The slots in the band.
    #[inline]
    pub fn slots(&self) -> usize {
        self.slots
    }

    /// The number of edges.
    pub fn edges(&self) -> usize {
        self.fibre_of_edge.len()
    }

    /// The number of fibres.
    pub fn fibres(&self) -> usize {
        (self.free.len() - 1) / self.stride
    }

    /// The fibre that `edge` runs over.
    #[inline]
    pub fn fibre(&self, edge: usize) -> usize {
        self.fibre_of_edge[edge] as usize
    }

    /// The slots that are free on `edge`. All edges' sets have the same number of words.
    #[inline]
    pub fn free(&self, edge: usize) -> SlotSet<&[u64]> {
        SlotSet(&self.free[self.first_word(edge)..][..self.stride])
    }

    /// The words of [`free`](Self::free) for one fibre after another, and then a padding word.
    ///
    /// Only with the feature `internals`: the layout may change in any release.
    #[cfg(feature = "internals")]
    #[inline]
    pub fn free_words(&self) -> &[u64] {
        &self.free
    }

    /// The slots of `edge` that are not reserved, whether free or in use.
    #[inline]
    pub fn usable(&self, edge: usize) -> SlotSet<&[u64]> {
        SlotSet(&self.usable[self.first_word(edge)..][..self.stride])
    }

    /// Sets `starts` to the slots at which `width` slots are free on every edge of `path`.
    #[inline]
    pub fn starts(&self, path: &[usize], width: usize, starts: &mut SlotSet) {
        starts.clear();
        match path.first() {
            Some(&edge) => starts.union_with(&self.free(edge)),
            None => starts.insert(Interval::new(0, self.slots)),
        }
        path.iter().skip(1).for_each(|&edge| starts.intersect_with(&self.free(edge)));
        starts.keep_starts(width);
    }

    /// Takes `slots` on every edge of `path`, or on none.
    #[inline]
    pub fn allocate(&mut self, path: &[usize], slots: Interval) -> Result<(), SpectrumError> {
        self.try_flip::<true>(path, slots).map_err(|edge| SpectrumError::NotFree { edge, slots })
    }

    /// Frees `slots` on every edge of `path`, or on none.
    #[inline]
    pub fn release(&mut self, path: &[usize], slots: Interval) -> Result<(), SpectrumError> {
        self.try_flip::<false>(path, slots).map_err(|edge| SpectrumError::NotInUse { edge, slots })
    }

    /// As [`release`](Self::release), but quicker, for slots that the caller has allocated on `path`.
    ///
    /// Only with the feature `internals`: it may change in any release.
    #[cfg(feature = "internals")]
    #[inline(always)]
    pub fn release_allocated(&mut self, path: &[usize], slots: Interval) {
        debug_assert!(
            path.iter()
                .all(|&edge| slots.masks().all(|(word, mask)| self.free(edge).0[word] & mask == 0))
        );
        if slots.width() > 64 {
            return self.flip(path, slots);
        }
        let ([low, high], free) = (narrow_masks(slots), &mut self.free[slots.start() / 64..]);
        for &edge in path {
            let at = self.fibre_of_edge[edge] as usize * self.stride;
            free[at + 1] |= high;
            free[at] |= low;
        }
    }

    /// Flips `slots` along `path` if all are free (with `FREE`) or all are in use (without).
    /// Otherwise changes nothing, and returns the first edge at fault.
    ///
    /// Flipping while checking catches a path that runs over one fibre twice.
    #[inline(always)]
    fn try_flip<const FREE: bool>(&mut self, path: &[usize], slots: Interval) -> Result<(), usize> {
        if slots.end() > self.slots || path.is_empty() {
            return path.first().map_or(Ok(()), |&edge| Err(edge));
        }
        if slots.width() > 64 {
            return self.try_flip_wide::<FREE>(path, slots);
        }
        let (word, [low, high]) = (slots.start() / 64, narrow_masks(slots));
        let (fibres, stride) = (&self.fibre_of_edge[..], self.stride);
        let free = &mut self.free[word..];
        let usable = &self.usable[word..][..free.len()];
        for (done, &edge) in path.iter().enumerate() {
            let at = fibres[edge] as usize * stride;
            let free = &mut free[at..at + 2];
            let stuck =
                |word: usize| if FREE { !free[word] } else { !usable[at + word] | free[word] };
            if stuck(0) & low | stuck(1) & high != 0 {
                self.flip(&path[..done], slots);
                return Err(edge);
            }
            free[0] ^= low;
            free[1] ^= high;
        }
        Ok(())
    }

    /// The slow case of `try_flip`, for more than 64 slots.
    #[inline(never)]
    fn try_flip_wide<const FREE: bool>(
        &mut self,
        path: &[usize],
        slots: Interval,
    ) -> Result<(), usize> {
        for (done, &edge) in path.iter().enumerate() {
            let first_word = self.first_word(edge);
            let allowed = slots.masks().all(|(word, mask)| {
                let (free, usable) = (self.free[first_word + word], self.usable[first_word + word]);
                (if FREE { free } else { usable & !free }) & mask == mask
            });
            if !allowed {
                self.flip(&path[..done], slots);
                return Err(edge);
            }
            self.flip(&[edge], slots);
        }
        Ok(())
    }

    /// Turns `slots` from free to used, or from used to free, on every edge of `path`.
    #[inline(never)]
    fn flip(&mut self, path: &[usize], slots: Interval) {
        for &edge in path {
            let first_word = self.first_word(edge);
            slots.masks().for_each(|(word, mask)| self.free[first_word + word] ^= mask);
        }
    }

    /// The index of the first word of the fibre of `edge`.
    #[inline]
    fn first_word(&self, edge: usize) -> usize {
        self.fibre(edge) * self.stride
    }
}

impl Clone for Spectrum {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.slots);
        copy.clone_from(self);
        copy
    }

    /// Reuses the memory of `self`, which a derived `clone_from` would not do.
    fn clone_from(&mut self, source: &Self) {
        let Self { slots, stride, fibre_of_edge, free, usable } = source;
        (self.slots, self.stride) = (*slots, *stride);
        self.fibre_of_edge.clone_from(fibre_of_edge);
        self.free.clone_from(free);
        self.usable.clone_from(usable);
    }
}

/// The bits of up to 64 `slots`, in the word of the first slot and in the next word.
#[inline(always)]
fn narrow_masks(slots: Interval) -> [u64; 2] {
    let (bits, shift) = (u64::MAX >> (64 - slots.width()), slots.start() % 64);
    [bits << shift, bits >> 1 >> (63 - shift)]
}
