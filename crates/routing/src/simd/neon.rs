//! NEON on 64-bit Arm: registers of 128 slots.
//!
//! Rust calls every intrinsic `unsafe`. These are sound because the module is only compiled for
//! processors that have NEON.
#![allow(unsafe_code)]

use super::{HAS_VECTORS, packed::PackedMask, register::Register, slot_mask::MaskSearch};
use crate::Query;
use std::arch::aarch64::*;

pub const NAME: &str = "NEON";

pub fn are_available() -> bool {
    true
}

/// Runs `search` if the spectrum has enough slots to gain from NEON. Returns whether the search
/// ran.
#[inline]
pub fn try_dispatch(search: &mut impl MaskSearch, query: &Query<'_>) -> bool {
    #[inline(never)]
    fn with<const N: usize, const W: usize>(search: &mut impl MaskSearch, query: &Query<'_>) {
        search.search_with_masks::<PackedMask<uint64x2_t, N, W>>(query);
    }
    if !*HAS_VECTORS {
        return false;
    }
    match query.spectrum.slots().div_ceil(64) {
        ..=2 => return false,
        3..=4 => with::<2, 4>(search, query),
        5 => with::<3, 5>(search, query),
        6..=8 => with::<4, 8>(search, query),
        9..=16 => with::<8, 16>(search, query),
        17..=32 => with::<16, 32>(search, query),
        33..=64 => with::<32, 64>(search, query),
        _ => with::<64, 128>(search, query),
    }
    true
}

impl Register for uint64x2_t {
    const WORDS: usize = 2;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        unsafe { vdupq_n_u64(word) }
    }

    #[inline(always)]
    fn of_word(word: u64) -> Self {
        Self::load(&[word, 0])
    }

    #[inline(always)]
    fn first_word(self) -> u64 {
        unsafe { vgetq_lane_u64::<0>(self) }
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        // SAFETY: the slice has two words.
        unsafe { vld1q_u64(words[..2].as_ptr()) }
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        // SAFETY: the slice has two words.
        unsafe { vst1q_u64(words[..2].as_mut_ptr(), self) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        unsafe { vandq_u64(self, other) }
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        unsafe { vorrq_u64(self, other) }
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        unsafe { vbicq_u64(self, other) }
    }

    #[inline(always)]
    fn any(self) -> bool {
        unsafe { vmaxvq_u32(vreinterpretq_u32_u64(self)) != 0 }
    }

    #[inline(always)]
    fn shift_right(self, bits: u64) -> Self {
        unsafe { vshlq_u64(self, vdupq_n_s64(-(bits as i64))) }
    }

    #[inline(always)]
    fn shift_left(self, bits: u64) -> Self {
        unsafe { vshlq_u64(self, vdupq_n_s64(bits as i64)) }
    }

    #[inline(always)]
    fn negated(self) -> Self {
        unsafe { vsubq_u64(vdupq_n_u64(0), self) }
    }

    #[inline(always)]
    fn words_above(self, next: Self) -> Self {
        unsafe { vextq_u64::<1>(self, next) }
    }
}
