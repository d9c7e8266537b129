//! A delegated policy: one whose replications the Python package runs from start to end.

use crate::{engine::Simulation, error::RunError, stats::Replication};

/// To be called at each request, or now and then while the work is done elsewhere. An error ends it.
type Watch<'a> = dyn FnMut(&mut Simulation) -> Result<(), RunError> + 'a;

pub(crate) type Delegate = dyn Fn(f64, u32, &mut Simulation, &mut Watch<'_>) -> Result<Replication, RunError>
    + Send
    + Sync;

/// How the key of a delegated policy starts. Those of releases that stored no decisions do not.
pub(crate) const KEY_PREFIX: &str = "python-";
