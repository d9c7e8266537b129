//! Advance reservation: booking transfers on links whose slots are units of time.
//!
//! A [`Transfer`] needs the same consecutive time slots on every link of its path. These are the
//! contiguity and continuity constraints of spectrum assignment, so generic Dijkstra answers exactly:
//! a [`Calendar`] gives a [`Booking`] if any path has room, and otherwise a [`Refusal`].
//!
//! ```
//! use eonsim_sim::reservation::{Calendar, Directions, Preference, Refusal, Transfer};
//! use eonsim_sim::topology::{ReadOptions, Source, Topology};
//!
//! let sites = "slots = 24
//!     links = [
//!       { from = 'lab', to = 'archive', km = 100 },
//!       { from = 'lab', to = 'hub', km = 80 },
//!       { from = 'hub', to = 'archive', km = 70 },
//!     ]";
//! let topology = Topology::from_source(&Source::new("sites.toml", sites), &ReadOptions::default())?;
//! let mut calendar = Calendar::new(topology, None, Directions::Both)?;
//! let (lab, archive) = (0, 1);
//!
//! // Eight hours within the first twelve, on the direct link.
//! let backup = Transfer::new(lab, archive, 8, 0..12);
//! let booking = calendar.book(&backup)??;
//! assert_eq!((booking.slots, booking.path.len()), (0..8, 1));
//!
//! // An urgent transfer takes the longer path, in order to start at once.
//! let urgent = Transfer::new(lab, archive, 6, 0..24).prefer(Preference::Earliest);
//! let booking = calendar.book(&urgent)??;
//! assert_eq!((booking.slots, booking.path.len()), (0..6, 2));
//!
//! assert_eq!(calendar.book(&backup)?, Err(Refusal::Capacity));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod calendar;
mod transfer;

pub use calendar::{Calendar, Directions};
pub use transfer::{Booking, Preference, Refusal, Transfer};
