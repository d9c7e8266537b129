//! A slot mask in registers of any size: the one source of the portable, AVX2 and NEON code.
//!
//! Loops take the place of closures here, since a closure that is not inlined loses the vector
//! instructions.
#![allow(clippy::needless_range_loop)]

use super::{register::Register, slot_mask::SlotMask};

/// For each width up to 64, six shifts that spread a bit over `width` positions without a branch.
static SHIFTS: [[u64; 6]; 65] = {
    let mut table = [[0; 6]; 65];
    let mut index = 0;
    while index < 65 * 6 {
        let (width, covered) = (index / 6, 1 << (index % 6));
        let left = usize::saturating_sub(width, covered);
        table[width][index % 6] = if left < covered { left } else { covered } as u64;
        index += 1;
    }
    table
};

/// A slot mask of `W` words in `N` registers. The last register is full or holds one word.
#[derive(Clone, Copy)]
pub(super) struct PackedMask<R, const N: usize, const W: usize>([R; N]);

impl<R: Register, const N: usize, const W: usize> PackedMask<R, N, W> {
    /// How many registers are full.
    const FULL: usize = {
        assert!(W == N * R::WORDS || W == (N - 1) * R::WORDS + 1);
        W / R::WORDS
    };
}

/// The starts of `width` free slots in one register. `above` has the next higher word of each word.
///
/// A used slot blocks the `width` starts at and below it. Within its own word, repeated shifts mark
/// those starts. In the word below, a negation marks them: it sets every bit above the lowest set
/// bit.
#[inline(always)]
fn starts<R: Register>(free: R, above: R, width: usize) -> R {
    let all = R::splat(u64::MAX);
    let mut blocked = all.without(free);
    for shift in SHIFTS[width] {
        blocked = blocked.or(blocked.shift_right(shift));
    }
    let spill = all.without(above).shift_left(1).shift_left(64 - width as u64);
    all.without(blocked.or(spill.or(spill.negated())))
}

macro_rules! wordwise {
    ($($name:ident)*) => {$(
        #[inline(always)]
        fn $name(mut self, other: Self) -> Self {
            for at in 0..N {
                self.0[at] = self.0[at].$name(other.0[at]);
            }
            self
        }
    )*};
}

impl<R: Register, const N: usize, const W: usize> SlotMask for PackedMask<R, N, W> {
    const WORDS: usize = W;
    type Words = [u64; W];

    #[inline(always)]
    fn all() -> Self {
        Self::load(&[u64::MAX; W])
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        let words = &words[..W];
        let mut mask = [R::of_word(words[W - 1]); N];
        for at in 0..Self::FULL {
            mask[at] = R::load(&words[at * R::WORDS..]);
        }
        Self(mask)
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        let words = &mut words[..W];
        for at in 0..Self::FULL {
            self.0[at].store(&mut words[at * R::WORDS..]);
        }
        if Self::FULL < N {
            words[W - 1] = self.0[N - 1].first_word();
        }
    }

    #[inline(always)]
    fn words(self) -> [u64; W] {
        let mut words = [0; W];
        self.store(&mut words);
        words
    }

    wordwise!(and or without);

    #[inline(always)]
    fn any(self) -> bool {
        let mut all = self.0[0];
        for at in 1..N {
            all = all.or(self.0[at]);
        }
        all.any()
    }

    #[inline(always)]
    fn narrow_starts(mut self, width: usize) -> Self {
        for at in 0..N {
            let next = if at + 1 < N { self.0[at + 1] } else { R::splat(0) };
            let above = if at < Self::FULL { self.0[at].words_above(next) } else { next };
            self.0[at] = starts(self.0[at], above, width);
        }
        self
    }
}
