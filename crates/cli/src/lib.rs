//! The `eonsim` program as a function, [`command_line`], which both the executable and the Python
//! package's command call. To simulate from Rust, use `eonsim-sim` and `eonsim-study`.
//!
//! The program only reads arguments and prints. `commands` has a file for each subcommand, `output`
//! prints tables, `console` handles Ctrl-C, and `slurm` talks to a cluster's queue.

mod commands;
mod console;
mod error;
mod log;
mod output;
mod progress;
mod progress_console;
// Without the feature, no caller can be an interpreter.
#[cfg_attr(not(feature = "internals"), allow(dead_code))]
mod python;
mod reservation;
mod shell;
mod slurm;
mod summary;
mod trace;

use clap::Parser;
use commands::Arguments;
use error::CommandError;
use std::{
    ffi::OsString,
    io::{self, Write},
};

/// Runs the command line, and returns its exit status: 0 for success, 2 for bad input, 130 after
/// Ctrl-C and 1 for any other error. The first of the `arguments` is the program's name.
///
/// `restart` is the command with which Slurm jobs start eonsim, such as `python -m eonsim`. If it is
/// empty, they start the running executable.
///
/// It prints to the standard streams, and its signal handlers stay installed. So a process should
/// end after one call.
pub fn command_line(arguments: impl IntoIterator<Item = OsString>, restart: &[OsString]) -> u8 {
    execute(arguments, restart, None)
}

/// Hooks for the Python package, behind the feature `internals`. They may change in any release.
#[cfg(feature = "internals")]
pub mod internals {
    pub use crate::python::{Imported, Interpreter, Origin, Purpose};
    use std::ffi::OsString;

    /// As [`command_line`](crate::command_line), with `python` to run a scenario's Python code.
    pub fn command_line(
        arguments: impl IntoIterator<Item = OsString>,
        restart: &[OsString],
        python: &dyn Interpreter,
    ) -> u8 {
        crate::execute(arguments, restart, Some(python))
    }
}

fn execute(
    arguments: impl IntoIterator<Item = OsString>,
    restart: &[OsString],
    python: Option<&dyn python::Interpreter>,
) -> u8 {
    let outcome = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments.execute(restart, python),
        // Help and the version come this way too.
        Err(message) => {
            let _ = message.print().and_then(|()| io::stdout().flush());
            return if message.use_stderr() { 2 } else { 0 };
        }
    };
    let Err(error) = outcome else { return 0 };
    if !matches!(error, CommandError::ClosedPipe | CommandError::Interrupted) {
        output::inform(format_args!("error: {error}"));
    }
    error.status()
}
