//! AVX2 on x86-64: registers of 256 slots.
//!
//! Choosing vector instructions at run time needs `unsafe`; `docs/performance.md` has the gain.
//! Every intrinsic here is sound because `Ymm` is private, and [`try_dispatch`] is the only code that
//! names it, after it has checked the processor.
#![allow(unsafe_code)]

use super::{HAS_VECTORS, packed::PackedMask, register::Register, slot_mask::MaskSearch};
use crate::Query;
use std::arch::x86_64::*;

pub const NAME: &str = "AVX2";

pub fn are_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
        && is_x86_feature_detected!("popcnt")
}

/// Runs `search` if the processor has AVX2. Returns whether the search ran.
#[inline]
pub fn try_dispatch(search: &mut impl MaskSearch, query: &Query<'_>) -> bool {
    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
    fn with<R: Register, const N: usize, const W: usize>(
        search: &mut impl MaskSearch,
        query: &Query<'_>,
    ) {
        search.search_with_masks::<PackedMask<R, N, W>>(query);
    }
    if !*HAS_VECTORS {
        return false;
    }
    // SAFETY: the processor has the features.
    unsafe {
        match query.spectrum.slots().div_ceil(64) {
            // Masks of one or two words gain only from the bit-manipulation instructions.
            1 => with::<u64, 1, 1>(search, query),
            2 => with::<u64, 2, 2>(search, query),
            3..=4 => with::<Ymm, 1, 4>(search, query),
            5 => with::<Ymm, 2, 5>(search, query),
            6..=8 => with::<Ymm, 2, 8>(search, query),
            9..=16 => with::<Ymm, 4, 16>(search, query),
            17..=32 => with::<Ymm, 8, 32>(search, query),
            33..=64 => with::<Ymm, 16, 64>(search, query),
            _ => with::<Ymm, 32, 128>(search, query),
        }
    }
    true
}

/// One AVX2 register.
#[derive(Clone, Copy)]
struct Ymm(__m256i);

impl Register for Ymm {
    const WORDS: usize = 4;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        unsafe { Self(_mm256_set1_epi64x(word as i64)) }
    }

    #[inline(always)]
    fn of_word(word: u64) -> Self {
        unsafe { Self(_mm256_set_epi64x(0, 0, 0, word as i64)) }
    }

    #[inline(always)]
    fn first_word(self) -> u64 {
        unsafe { _mm256_extract_epi64::<0>(self.0) as u64 }
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        // SAFETY: the slice has four words.
        unsafe { Self(_mm256_loadu_si256(words[..4].as_ptr().cast())) }
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        // SAFETY: the slice has four words.
        unsafe { _mm256_storeu_si256(words[..4].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        unsafe { Self(_mm256_and_si256(self.0, other.0)) }
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        unsafe { Self(_mm256_or_si256(self.0, other.0)) }
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        unsafe { Self(_mm256_andnot_si256(other.0, self.0)) }
    }

    #[inline(always)]
    fn any(self) -> bool {
        unsafe { _mm256_testz_si256(self.0, self.0) == 0 }
    }

    #[inline(always)]
    fn shift_right(self, bits: u64) -> Self {
        unsafe { Self(_mm256_srl_epi64(self.0, _mm_cvtsi64_si128(bits as i64))) }
    }

    #[inline(always)]
    fn shift_left(self, bits: u64) -> Self {
        unsafe { Self(_mm256_sll_epi64(self.0, _mm_cvtsi64_si128(bits as i64))) }
    }

    #[inline(always)]
    fn negated(self) -> Self {
        unsafe { Self(_mm256_sub_epi64(_mm256_setzero_si256(), self.0)) }
    }

    #[inline(always)]
    fn words_above(self, next: Self) -> Self {
        unsafe {
            Self(_mm256_permute4x64_epi64::<0b00_11_10_01>(_mm256_blend_epi32::<0b11>(
                self.0, next.0,
            )))
        }
    }
}
