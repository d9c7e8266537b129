//! The command line, with the package as the interpreter of a scenario's Python policies.

use crate::{error::InputError, study::Study};
use eonsim::internals::{Imported, Interpreter, Origin, Purpose};
use eonsim_sim::{self as sim, RunError};
use eonsim_study::Error;
use pyo3::prelude::*;
use std::ffi::OsString;

/// Runs the command line, and gives its exit status. `interpreter` is an `Interpreter` of `_command.py`.
#[pyfunction]
pub fn command_line(
    py: Python<'_>,
    arguments: Vec<OsString>,
    restart: Vec<OsString>,
    interpreter: Py<PyAny>,
) -> u8 {
    py.detach(|| eonsim::internals::command_line(arguments, &restart, &Package(interpreter)))
}

struct Package(Py<PyAny>);

impl Interpreter for Package {
    fn import(&self, purpose: Purpose<'_>) -> Result<Imported, Error> {
        let Purpose { origin, out, jobs, shard, verify } = purpose;
        let (path, settings) = match origin {
            Origin::File(path, settings) => (path, Some(settings.to_vec())),
            Origin::Folder(path) => (path, None),
        };
        let shard = shard.map(|shard| (shard.index(), shard.count()));
        let arguments = (path.as_os_str(), settings, out, jobs, shard, verify);
        Python::attach(|py| {
            let import = || -> PyResult<_> {
                let study =
                    self.0.bind(py).call_method1("study", arguments)?.cast_into::<Study>()?;
                let stepped = study.get().stepped(py, &Default::default());
                Ok(Imported { scenario: study.get().scenario.clone(), stepped })
            };
            import().map_err(|error| {
                let cause = error.value(py).to_string();
                match error.is_instance_of::<InputError>(py) {
                    true => Error::Input(sim::InputError::new(path.display().to_string(), cause)),
                    false => RunError::Policy(error.to_string()).into(),
                }
            })
        })
    }
}
