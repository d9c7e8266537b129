//! Submits shards to Slurm, and follows them.
//!
//! [`SbatchArguments`] builds the jobs, with the user's `options`. [`Jobs`] records which jobs belong
//! to a folder, and `call` runs `sbatch` and `squeue`.

mod batch;
mod call;
mod options;
mod queue;

pub use batch::{LOGS, SbatchArguments};
pub use call::UNWANTED_BY_SBATCH;
pub use queue::Jobs;
