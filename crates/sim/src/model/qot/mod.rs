//! Quality of transmission (QoT): ASE noise, nonlinear interference (NLI) and inter-core crosstalk.
//! `docs/physics.md` gives the models.

mod full_loading;
mod line_system;
pub(crate) mod physical;

pub(crate) use full_loading::best_launch_dbm;
pub(crate) use line_system::{Launch, LineSystem, PhysicalConfig};
pub(crate) use physical::Physical;
