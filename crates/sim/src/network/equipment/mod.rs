//! Which bands and cores each fibre has. A link's word wins over the user's, and that over the
//! file's for the whole network.

pub(crate) mod fibre_slots;
mod spectrum_config;

pub(crate) use fibre_slots::FibreSlots;
pub(crate) use spectrum_config::{BandConfig, SpectrumConfig};
