//! Slot intervals, free-slot sets and their allocation on the edges of a network.
//!
//! This crate knows no graph: an edge is an index and a path is a slice of them.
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
