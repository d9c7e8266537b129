//! Noise and crosstalk on a network. `docs/physics.md` gives the models.

mod full_loading;
mod line_system;
pub(crate) mod physical;

pub(crate) use full_loading::best_launch_dbm;
pub(crate) use line_system::{Launch, LineSystem, Settings};
pub(crate) use physical::Physical;
