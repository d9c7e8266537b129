//! A request as the traffic generates it.

use super::demand::SizeIndex;

/// A request with its holding time, which only the engine knows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Arrival {
    pub arrival: f64,
    /// Infinite for one that never leaves.
    pub holding: f64,
    pub source: usize,
    pub target: usize,
    pub size_index: SizeIndex,
    /// 0 if the traffic has no classes.
    pub class: u8,
}
