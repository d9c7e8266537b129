//! The error of a run.

/// Why a simulation did not finish.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// A policy gave an illegal placement, or failed verification.
    #[error("{0}")]
    Policy(String),
    /// The task has no solution, such as a target blocking that no load gives.
    #[error(transparent)]
    Input(#[from] eonsim_input::InputError),
    /// The caller stopped the run.
    #[error("interrupted")]
    Interrupted,
    /// A trace could not be written.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}
