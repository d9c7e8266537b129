//! How the program can end early, and with which exit status.

use eonsim_input::InputError;
use eonsim_sim::RunError;
use eonsim_study::Error;
use std::{fmt::Display, path::Path};

/// The result of a command, or of a step in it.
pub type Outcome<T = ()> = Result<T, CommandError>;

/// Why a command ended early.
#[derive(Debug, thiserror::Error)]
pub enum CommandError {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error("{0}")]
    Other(String),
    #[error("interrupted")]
    Interrupted,
    /// The program that reads the output, such as `head`, has closed it.
    #[error("the output was closed")]
    ClosedPipe,
}

impl CommandError {
    pub fn input(place: impl Display, cause: impl Into<String>, help: impl Into<String>) -> Self {
        InputError::new(place.to_string(), cause).with_help(help).into()
    }

    /// For `map_err`: could not `verb` the file at `path`.
    pub fn cannot<E: Display>(verb: &str, path: &Path) -> impl FnOnce(E) -> Self {
        move |error| Self::Other(format!("cannot {verb} {}: {error}", path.display()))
    }

    pub fn status(&self) -> u8 {
        match self {
            Self::ClosedPipe => 0,
            Self::Other(_) => 1,
            Self::Input(_) => 2,
            Self::Interrupted => 130,
        }
    }
}

impl From<Error> for CommandError {
    fn from(error: Error) -> Self {
        match error {
            Error::Input(error) => Self::Input(error),
            Error::Interrupted { .. } => Self::Interrupted,
            other => Self::Other(other.to_string()),
        }
    }
}

impl From<RunError> for CommandError {
    fn from(error: RunError) -> Self {
        match error {
            RunError::Interrupted => Self::Interrupted,
            RunError::Input(error) => Self::Input(error),
            other => Self::Other(other.to_string()),
        }
    }
}
