//! A band of slots in a fixed number of words, so that its loops unroll into registers.

use std::array::from_fn;

#[derive(Clone, Copy)]
pub(super) struct Bits<const W: usize>(pub [u64; W]);

impl<const W: usize> Bits<W> {
    #[inline(always)]
    pub fn load(words: &[u64]) -> Self {
        Self(*words.first_chunk().expect("the search was chosen for this band"))
    }

    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        Self(from_fn(|word| self.0[word] & other.0[word]))
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        self.0.iter().fold(0, |all, word| all | word) != 0
    }

    /// The slots at which a run of `width` slots starts.
    #[inline(always)]
    pub fn starts(self, width: usize) -> Self {
        self.erode(width, |bits, shift| {
            from_fn(|word| {
                bits[word] >> shift | bits.get(word + 1).map_or(0, |above| above << (64 - shift))
            })
        })
    }

    /// The slots at which a run of `width` slots ends.
    #[inline(always)]
    pub fn ends(self, width: usize) -> Self {
        self.erode(width, |bits, shift| {
            from_fn(|word| {
                bits[word] << shift | if word > 0 { bits[word - 1] >> (64 - shift) } else { 0 }
            })
        })
    }

    #[inline(always)]
    fn erode(mut self, width: usize, shifted: impl Fn(&[u64; W], usize) -> [u64; W]) -> Self {
        let mut covered = 1;
        while covered < width.min(W * 64 + 1) {
            let shift = covered.min(width - covered).min(63);
            self = self.and(Self(shifted(&self.0, shift)));
            covered += shift;
        }
        self
    }

    /// The last slot of each maximal interval.
    #[inline(always)]
    pub fn tops(self) -> Self {
        Self(from_fn(|word| {
            self.0[word]
                & !(self.0[word] >> 1 | self.0.get(word + 1).map_or(0, |above| above << 63))
        }))
    }

    /// Marks, at `tops`, the maximal intervals that `other` does not include. Other bits mean nothing.
    ///
    /// Adding the slots that `other` lacks to an interval carries a one up to its last slot.
    #[inline(always)]
    pub fn outside(self, tops: Self, other: Self) -> Self {
        let mut carry = false;
        Self(from_fn(|word| {
            let (body, lacking) = (self.0[word] & !tops.0[word], !other.0[word]);
            let sum;
            (sum, carry) = body.carrying_add(body & lacking, carry);
            sum | lacking
        }))
    }
}
