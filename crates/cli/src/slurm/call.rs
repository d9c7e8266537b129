//! Running Slurm's commands, without those defaults from the environment that would undo ours.

use crate::error::{CommandError, Outcome};
use std::{
    env,
    io::ErrorKind,
    process::{Command, Stdio},
};

/// These would make an array of the merge, divert a job's input or errors, keep `sbatch` from
/// returning, or give a task the thread count of the job that submitted it.
pub const UNWANTED_BY_SBATCH: [&str; 5] =
    ["SBATCH_ARRAY_INX", "SBATCH_ERROR", "SBATCH_INPUT", "SBATCH_WAIT", "SLURM_CPUS_PER_TASK"];

pub fn sbatch(arguments: &[String]) -> Outcome<String> {
    call("sbatch", arguments, |name| UNWANTED_BY_SBATCH.contains(&name))
}

/// Runs `squeue` without its defaults from the environment, which could hide a job.
pub fn squeue(arguments: &[String]) -> Outcome<String> {
    call("squeue", arguments, |name| name.starts_with("SQUEUE_") || name == "SLURM_CLUSTERS")
}

/// Returns the program's standard output. Its standard error goes straight to the user.
fn call(program: &str, arguments: &[String], is_unwanted: fn(&str) -> bool) -> Outcome<String> {
    let mut command = Command::new(program);
    for (name, _) in env::vars_os().filter(|(name, _)| name.to_str().is_some_and(is_unwanted)) {
        command.env_remove(name);
    }
    let output = command.args(arguments).stdin(Stdio::null()).stderr(Stdio::inherit()).output();
    let output = output.map_err(|error| {
        CommandError::Other(match error.kind() {
            ErrorKind::NotFound => format!(
                "cannot find {program}; run this on a cluster's login node, or see what it would do with --dry-run"
            ),
            _ => format!("cannot start {program}: {error}"),
        })
    })?;
    if !output.status.success() {
        return Err(CommandError::Other(format!("{program} failed ({})", output.status)));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
