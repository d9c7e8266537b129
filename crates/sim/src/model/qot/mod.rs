//! Quality of transmission (QoT): ASE noise, nonlinear interference (NLI) and inter-core crosstalk.
//! `docs/physics.md` gives the models.
//!
//! A [`LineSystem`] has the channels, and a `LinkNoise` for each link. That comes from the link's
//! spans and the scenario's [`Terms`], or from the `equipment` of a GNPy network. [`Physical`] turns
//! the noise into the graphs that searches use.

mod curve;
pub(crate) mod equipment;
mod full_loading;
mod line_system;
pub(crate) mod link_noise;
mod optimum;
pub(crate) mod physical;
pub(crate) mod sub_bands;
mod terms;

pub(crate) use curve::Curve;
pub(crate) use line_system::{ChannelShape, Launch, LineSystem, PhysicalConfig};
pub(crate) use optimum::{LaunchSearch, MOST_TILT_DB};
pub(crate) use physical::Physical;
pub(crate) use terms::{EquippedLink, SpanTerms, TerminalNoise, Terms};
