//! Frequency slots and their allocation on the edges of an elastic optical network.
//!
//! - [`Interval`] is a block of contiguous slots.
//! - [`SlotSet`] is any set of slots, such as those that are free on an edge.
//! - [`Spectrum`] holds the free slots of every edge, and allocates and releases them along paths.
//! - [`Fit`] is a spectrum assignment rule, such as first fit.
//!
//! This crate knows no graph: an edge is an index, and a path is a slice of edges. "The paper" is
//! Szcześniak, Woźna-Szcześniak and Olszewski, "Generic Dijkstra".
//!
//! The cargo feature `internals` gives `eonsim-routing` access to the memory layout of a spectrum.
//! What that feature adds may change in any release.
//!
//! ```
//! use eonsim_spectrum::{Interval, SlotSet, Spectrum};
//!
//! let mut spectrum = Spectrum::new(8);
//! let path = [spectrum.add_edge(&SlotSet::full(8)), spectrum.add_edge(&SlotSet::full(6))];
//! spectrum.allocate(&path, Interval::new(2, 4))?;
//!
//! let free: Vec<_> = spectrum.free(path[1]).intervals().collect();
//! assert_eq!(free, [Interval::new(0, 2), Interval::new(4, 6)]);
//! assert!(spectrum.allocate(&path, Interval::new(3, 5)).is_err());
//! # Ok::<(), eonsim_spectrum::SpectrumError>(())
//! ```

mod fit;
mod interval;
mod slot_set;
mod spectrum;

pub use fit::Fit;
pub use interval::Interval;
pub use slot_set::SlotSet;
pub use spectrum::{Spectrum, SpectrumError};

/// The most slots that a band may have.
pub const MAX_SLOTS: usize = 8192;
