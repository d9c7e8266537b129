//! The state of a network during a run: its connections, and the slots that they hold.
//!
//! A policy reads a [`Problem`], which is one request on the present state, and writes a [`Placement`].
//! `set_up` checks that placement, chooses the modulation format, and turns it into a [`Connection`]
//! of [`Lightpath`]s, whose slots it takes in the [`Occupancy`]. `parts` does the same for a
//! placement of [`Segment`]s, and takes their regenerators and transponders from the `pools`.

mod choice_error;
mod connection;
mod dimensions;
mod groomed;
pub(crate) mod holding;
#[cfg(feature = "internals")]
mod internals;
mod lightpath;
mod live_qot;
mod occupancy;
mod parts;
mod placement;
mod pools;
mod problem;
mod segment;
mod set_up;
mod shared_backups;
mod sub_bands;

pub use choice_error::ChoiceError;
pub use connection::Connection;
pub(crate) use connection::ConnectionIndex;
pub(crate) use dimensions::Dimensions;
pub use groomed::GroomedLightpath;
pub(crate) use lightpath::{Holding, Role};
pub use lightpath::{Junction, Lightpath};
pub(crate) use live_qot::{CandidateChannel, InterfererSet, Rejection, StartRange};
pub(crate) use occupancy::Occupancy;
pub use placement::Placement;
pub(crate) use placement::{LightpathSpec, MoveStep};
pub(crate) use problem::Problem;
pub use segment::Segment;
pub(crate) use segment::{Begins, Grooming, SegmentOptions, parts_of};
