//! `--log`.

use crate::{
    console::Console,
    error::{CommandError, Outcome},
};
use eonsim_sim::{RunError, Scenario};
use eonsim_study::{Error, fronts::is_stream, write_log};
use std::{
    io::{self, ErrorKind::BrokenPipe},
    ops::ControlFlow,
    path::Path,
};

pub fn is_standard_output(path: &Path) -> bool {
    ["-", "/dev/stdout", "/dev/fd/1"].iter().any(|name| path == Path::new(name))
}

/// Writes the event log, and returns the console for the rest of the run. The run continues if the
/// reader of a stream closes it early.
pub fn write(scenario: &Scenario, path: &Path, folder: &Path) -> Outcome<Console> {
    // A stream can wait for its reader for ever, so Ctrl-C is not caught until it is written.
    if is_standard_output(path) {
        match scenario.write_log(io::stdout().lock(), || ControlFlow::Continue(())) {
            Err(RunError::Io(cause)) if is_closed_pipe(&cause) => {}
            Err(RunError::Io(cause)) => return Err(CommandError::cannot("write", path)(cause)),
            outcome => outcome?,
        }
    } else if is_stream(path) {
        match write_log(scenario, path, None, &()) {
            Err(Error::File { cause, .. }) if is_closed_pipe(&cause) => {}
            outcome => outcome?,
        }
    } else {
        let console = Console::catching_ctrl_c()?;
        write_log(scenario, path, Some(folder), &console)?;
        return Ok(console);
    }
    Console::catching_ctrl_c()
}

/// The CSV writer wraps the system's error in one of its own.
fn is_closed_pipe(error: &io::Error) -> bool {
    match error.get_ref().and_then(|inner| inner.downcast_ref()).map(csv::Error::kind) {
        Some(csv::ErrorKind::Io(inner)) => is_closed_pipe(inner),
        _ => error.kind() == BrokenPipe,
    }
}
