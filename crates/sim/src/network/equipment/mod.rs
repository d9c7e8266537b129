//! Which bands and cores each fibre has. A link's own values override the scenario's, and the
//! scenario's override those that the topology file gives for the whole network.

pub(crate) mod fibre_slots;
mod spectrum_config;

pub(crate) use fibre_slots::FibreSlots;
pub(crate) use spectrum_config::{BandConfig, SpectrumConfig};
