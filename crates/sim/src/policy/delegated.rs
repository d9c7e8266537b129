//! A delegated policy: one whose replications the Python package runs from start to end.

use crate::{engine::Simulation, error::RunError, stats::Replication};

/// A callback for each request, or for regular calls while the work is done elsewhere. An error
/// ends the run.
type RequestCallback<'a> = dyn FnMut(&mut Simulation) -> Result<(), RunError> + 'a;

/// Runs one replication of a delegated policy, given the load and the replication's number.
pub(crate) type Delegate = dyn Fn(f64, u32, &mut Simulation, &mut RequestCallback<'_>) -> Result<Replication, RunError>
    + Send
    + Sync;

/// The start of a delegated policy's key. Keys from releases that stored no decisions lack it.
pub(crate) const KEY_PREFIX: &str = "python-";
