//! Bit-parallel operations on the slots of a fibre, with SIMD instructions where there are any.
//!
//! - [`SlotMask`] is a set of slots with one bit for each, held in registers.
//! - [`SlotMaskArray`] stores many masks, such as one for each label.
//! - [`MaskSearch`] is a search that is written once, for any type of mask.
//! - [`dispatch`] picks the type of mask for the number of slots and the processor.
//!
//! A new instruction set implements `Register`, from which `PackedMask` builds the masks.

mod array;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
mod packed;
mod register;
mod slot_mask;
#[cfg(test)]
mod tests;

use crate::Query;
pub(crate) use array::SlotMaskArray;
#[cfg(target_arch = "x86_64")]
use avx2 as vectors;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
use neon as vectors;
use packed::PackedMask;
pub(crate) use slot_mask::{MaskSearch, SlotMask};
use std::sync::LazyLock;

#[cfg(not(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon"))))]
mod vectors {
    pub const NAME: &str = "none";

    pub fn are_available() -> bool {
        false
    }

    pub fn try_dispatch(_: &mut impl super::MaskSearch, _: &crate::Query<'_>) -> bool {
        false
    }
}

/// Whether SIMD is used. `EONSIM_PORTABLE` turns it off, so that the portable code can be tested
/// and timed on any processor.
static HAS_VECTORS: LazyLock<bool> =
    LazyLock::new(|| std::env::var_os("EONSIM_PORTABLE").is_none() && vectors::are_available());

/// The instructions that searches use in this process, such as `"AVX2"`, `"NEON"` or `"portable"`.
///
/// All give the same results. Setting the environment variable `EONSIM_PORTABLE` picks the
/// portable code.
pub fn instruction_set() -> &'static str {
    if *HAS_VECTORS { vectors::NAME } else { "portable" }
}

/// Runs `search` with the fastest type of mask that holds the query's spectrum.
#[inline]
pub(crate) fn dispatch(search: &mut impl MaskSearch, query: &Query<'_>) {
    if !vectors::try_dispatch(search, query) {
        dispatch_portably(search, query);
    }
}

#[inline]
fn dispatch_portably(search: &mut impl MaskSearch, query: &Query<'_>) {
    #[inline(never)]
    fn with<const W: usize>(search: &mut impl MaskSearch, query: &Query<'_>) {
        search.search_with_masks::<PackedMask<u64, W, W>>(query);
    }
    // These are the sizes to which the spectrum pads its edges.
    match query.spectrum.slots().div_ceil(64) {
        1 => with::<1>(search, query),
        2 => with::<2>(search, query),
        3..=4 => with::<4>(search, query),
        5 => with::<5>(search, query),
        6..=8 => with::<8>(search, query),
        9..=16 => with::<16>(search, query),
        17..=32 => with::<32>(search, query),
        33..=64 => with::<64>(search, query),
        _ => with::<128>(search, query),
    }
}
