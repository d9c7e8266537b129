//! Running a scenario.
//!
//! A [`Sweep`] hands replications to threads, and `job` steps each one under its policy. [`Results`]
//! collects the records and makes the tables. A [`Share`] is one shard of a study that several machines run.

mod job;
mod log;
#[cfg(feature = "internals")]
mod own_policies;
mod results;
mod shard;
mod sweep;
mod trace_writer;
mod warnings;

pub(crate) use results::Part;
pub use results::Results;
pub use shard::Share;
pub(crate) use sweep::Task;
pub use sweep::{Event, Sweep};
