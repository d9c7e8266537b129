//! Running a scenario.
//!
//! A [`Sweep`] hands replications to threads, and `job` steps each one under its policy.
//! [`Results`] collects the records and makes the tables. A [`Shard`] is the part of a study that
//! one of several machines runs.

mod job;
mod log;
#[cfg(feature = "internals")]
mod own_policies;
#[cfg(feature = "internals")]
mod repetition;
mod results;
mod shard;
mod sweep;
mod trace_writer;
mod warnings;
#[cfg(feature = "internals")]
mod watched;

#[cfg(feature = "internals")]
pub use repetition::Repetition;
pub use results::Results;
pub(crate) use results::VariantResults;
pub use shard::{Shard, Share};
pub(crate) use sweep::Task;
pub use sweep::{Event, Sweep};
