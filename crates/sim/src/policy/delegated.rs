//! A delegated policy: one whose replications the Python package runs from start to end.

use crate::{engine::Simulation, error::RunError, stats::Replication};
use eonsim_input::InputError;
use std::path::PathBuf;

/// A callback for each request, or for regular calls while the work is done elsewhere. An error
/// ends the run.
type RequestCallback<'a> = dyn FnMut(&mut Simulation) -> Result<(), RunError> + 'a;

/// Runs one replication of a delegated policy, given the load and the replication's number.
pub(crate) type Delegate = dyn Fn(f64, u32, &mut Simulation, &mut RequestCallback<'_>) -> Result<Replication, RunError>
    + Send
    + Sync;

/// The start of a delegated policy's key. Keys from releases that stored no decisions lack it.
pub(crate) const KEY_PREFIX: &str = "python-";

/// A policy that a scenario names with the key `python`, before the Python package has imported it.
#[derive(Clone, Debug)]
pub struct PythonPolicy {
    /// The folder that its file lies in.
    pub folder: PathBuf,
    /// The file, as the scenario names it.
    pub file: String,
    /// The name of the function or class.
    pub entry: String,
    /// The content of the file.
    pub text: String,
    /// A JSON object.
    pub parameters: String,
}

impl PythonPolicy {
    /// The error for an attempt to run it without Python. `name` is what the scenario calls it.
    pub(crate) fn needs_package(&self, name: &str) -> InputError {
        let cause = format!("policy {name:?} is written in Python, which this program cannot run");
        InputError::new(&self.file, cause).with_help(Self::HOW_TO_RUN)
    }

    /// How to get a program that runs it.
    pub const HOW_TO_RUN: &str = "install eonsim's Python package, with `pip install .` in a clone, \
        and give the same arguments to `python -m eonsim`";
}
