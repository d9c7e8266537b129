use super::slot_mask::SlotMask;

/// An array of slot masks. The type of mask may change between searches, but not within one.
#[derive(Clone, Debug, Default)]
pub(crate) struct SlotMaskArray {
    words: Vec<u64>,
    words_per_mask: usize,
}

impl SlotMaskArray {
    /// Makes room for at least `count` masks. New masks are empty.
    #[inline(always)]
    pub fn reserve<M: SlotMask>(&mut self, count: usize) {
        self.words_per_mask = M::WORDS;
        if self.words.len() < count * M::WORDS {
            self.grow(count * M::WORDS);
        }
    }

    #[inline(always)]
    pub fn get<M: SlotMask>(&self, index: u32) -> M {
        M::at(&self.words, index as usize)
    }

    #[inline(always)]
    pub fn set<M: SlotMask>(&mut self, index: u32, mask: M) {
        let at = index as usize * M::WORDS;
        mask.store(&mut self.words[at..at + M::WORDS]);
    }

    #[inline(always)]
    pub fn words(&self, index: u32) -> &[u64] {
        &self.words[index as usize * self.words_per_mask..][..self.words_per_mask]
    }

    #[cold]
    fn grow(&mut self, words: usize) {
        self.words.resize(words, 0);
    }
}
