//! Sub-bands: equal parts of a band, each with its own noise under full loading.
//!
//! A lightpath belongs to the sub-band of its first slot, and may reach into the next. The noise of
//! a sub-band is that of the worst channel that starts in it. So sub-bands restrict no placement.

use std::ops::Range;

/// The first slots of the lightpaths in one of `count` sub-bands of a band of `slots`.
#[inline]
pub(crate) fn starts(slots: usize, count: usize, sub_band: usize) -> Range<usize> {
    (sub_band * slots).div_ceil(count)..((sub_band + 1) * slots).div_ceil(count)
}

/// The sub-band of a lightpath from `start` up. A start beyond the band counts as in the last.
#[inline]
pub(crate) fn of_start(slots: usize, count: usize, start: usize) -> usize {
    start.min(slots - 1) * count / slots
}
