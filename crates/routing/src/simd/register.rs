//! The few instructions that a kind of processor must supply.

/// A register of 64-bit words. Its methods must be `#[inline(always)]`.
pub(super) trait Register: Copy {
    const WORDS: usize;

    fn splat(word: u64) -> Self;
    /// A register with `word` first, and zeros in the other words.
    fn of_word(word: u64) -> Self;
    fn first_word(self) -> u64;
    fn load(words: &[u64]) -> Self;
    fn store(self, words: &mut [u64]);
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn without(self, other: Self) -> Self;
    fn any(self) -> bool;
    /// Shifts each word toward its low end by up to 63 bits.
    fn shift_right(self, bits: u64) -> Self;
    fn shift_left(self, bits: u64) -> Self;
    /// The two's complement of each word.
    fn negated(self) -> Self;
    /// Replaces each word by the next higher word. The last is replaced by the first word of
    /// `next`.
    fn words_above(self, next: Self) -> Self;
}

impl Register for u64 {
    const WORDS: usize = 1;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        word
    }

    #[inline(always)]
    fn of_word(word: u64) -> Self {
        word
    }

    #[inline(always)]
    fn first_word(self) -> u64 {
        self
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        words[0]
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        words[0] = self;
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self & other
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        self | other
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        self & !other
    }

    #[inline(always)]
    fn any(self) -> bool {
        self != 0
    }

    #[inline(always)]
    fn shift_right(self, bits: u64) -> Self {
        self >> bits
    }

    #[inline(always)]
    fn shift_left(self, bits: u64) -> Self {
        self << bits
    }

    #[inline(always)]
    fn negated(self) -> Self {
        self.wrapping_neg()
    }

    #[inline(always)]
    fn words_above(self, next: Self) -> Self {
        next
    }
}
