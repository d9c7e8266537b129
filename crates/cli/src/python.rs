//! How the commands get Python code run. Only the Python package's command can do that.

use crate::error::Outcome;
use eonsim_sim::{Scenario, Share};
use eonsim_study::Error;
use std::path::Path;

/// Where a scenario is read from. The processes that run its policies read it again.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    /// A file or a built-in name, with `KEY=VALUE` settings.
    File(&'a Path, &'a [String]),
    /// A result folder, whose study is repeated.
    Folder(&'a Path),
}

/// What a command is about to do with a scenario that has Python code.
#[derive(Clone, Copy)]
pub struct Purpose<'a> {
    /// The scenario.
    pub origin: Origin<'a>,
    /// The result folder that it writes.
    pub out: Option<&'a Path>,
    /// How many replications it computes at once. It is 0 if it only needs the plan.
    pub jobs: usize,
    /// The shard that it computes.
    pub shard: Option<Share>,
    /// Whether it has `--verify`.
    pub verify: bool,
}

/// A scenario whose Python policies can be run.
pub struct Imported {
    /// For sweeps. Other processes run its Python policies.
    pub scenario: Scenario,
    /// For logs and traces, which must see each request. This thread runs its Python policies.
    pub stepped: Scenario,
}

/// The Python package, as the commands see it.
pub trait Interpreter {
    /// Imports the scenario's Python code.
    fn import(&self, purpose: Purpose<'_>) -> Result<Imported, Error>;
}

/// Makes `scenario` ready to run. Python is not involved unless the scenario names a Python policy.
pub(crate) fn runnable(
    scenario: Scenario,
    python: Option<&dyn Interpreter>,
    purpose: Purpose<'_>,
) -> Outcome<Imported> {
    match (scenario.require_runnable(), python) {
        (Ok(()), _) => Ok(Imported { stepped: scenario.clone(), scenario }),
        (Err(_), Some(python)) => Ok(python.import(purpose)?),
        (Err(error), None) => Err(error.into()),
    }
}
