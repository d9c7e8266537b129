//! Talking to Slurm through its commands.

mod batch;
mod queue;

pub use batch::{Batch, LOGS, ranges};
pub use queue::Jobs;

use crate::failure::{Failure, Outcome};
use std::{
    io::ErrorKind,
    process::{Command, Stdio},
};

/// What one of Slurm's commands prints. Its complaints go straight to the user.
fn call(program: &str, arguments: &[String]) -> Outcome<String> {
    let mut command = Command::new(program);
    // The user's own defaults for these would hide jobs, or keep `sbatch` from returning.
    for (name, _) in std::env::vars_os() {
        if name.to_str().is_some_and(|name| name.starts_with("SQUEUE_") || name == "SBATCH_WAIT") {
            command.env_remove(name);
        }
    }
    let output = command.args(arguments).stdin(Stdio::null()).stderr(Stdio::inherit()).output();
    let output = output.map_err(|error| {
        Failure::Other(match error.kind() {
            ErrorKind::NotFound => format!(
                "cannot find {program}; run this on a cluster's login node, or see what it would do with --dry-run"
            ),
            _ => format!("cannot start {program}: {error}"),
        })
    })?;
    if !output.status.success() {
        return Err(Failure::Other(format!("{program} failed ({})", output.status)));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
