//! The crate's error type.

use eonsim_figure::FigureError;
use eonsim_input::InputError;
use eonsim_sim::{Results, RunError};
use std::{
    fmt::Display,
    io,
    path::{Path, PathBuf},
};

/// A result with this crate's [`Error`].
pub type Result<T = ()> = std::result::Result<T, Error>;

/// Why a study could not be run, stored, read or drawn.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// What was asked for, or a file that was read, is at fault.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The system refused an operation on a file.
    #[error("cannot {verb} {path}: {cause}")]
    #[non_exhaustive]
    File {
        /// What was tried, as in "read".
        verb: &'static str,
        /// The file or folder.
        path: PathBuf,
        /// The system's reason.
        cause: io::Error,
    },
    /// A finished replication could not be stored.
    #[error(
        "cannot write {path}: {cause}\nWhat was stored before is safe. When there is free space, the same command continues the run."
    )]
    #[non_exhaustive]
    Journal {
        /// The file that it was meant for.
        path: PathBuf,
        /// The system's reason.
        cause: io::Error,
    },
    /// Another process has locked the folder.
    #[error("{0} is in use by another run of eonsim; wait for it to end, or choose another folder")]
    Busy(PathBuf),
    /// Another process does the same part of the work.
    #[error("{part} is already running in {folder}")]
    #[non_exhaustive]
    Running {
        /// A description of that part, such as "shard 3".
        part: String,
        /// The result folder.
        folder: PathBuf,
    },
    /// A simulation failed. Bad input and interruptions have variants of their own.
    #[error(transparent)]
    Run(RunError),
    /// A figure could not be converted.
    #[error(transparent)]
    Figure(#[from] FigureError),
    /// The caller stopped the work. The same call carries on from what is stored.
    #[error("interrupted")]
    #[non_exhaustive]
    Interrupted {
        /// The replications that had finished, if the simulations had begun.
        finished: Option<Box<Results>>,
    },
}

impl From<RunError> for Error {
    fn from(error: RunError) -> Self {
        match error {
            RunError::Input(error) => Self::Input(error),
            RunError::Interrupted => Self::Interrupted { finished: None },
            other => Self::Run(other),
        }
    }
}

impl Error {
    pub(crate) fn input(place: impl Display, cause: impl Into<String>, help: &str) -> Self {
        InputError::new(place.to_string(), cause).with_help(help).into()
    }

    /// For `map_err`: could not `verb` the file at `path`.
    pub(crate) fn cannot(verb: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::File { verb, path: path.to_owned(), cause }
    }
}
