//! The equipment at the nodes: regenerators, transponders and spectrum converters.

use serde::{Deserialize, Serialize};

/// The size of a pool that never runs out.
pub(crate) const UNLIMITED: u32 = u32::MAX;

/// The pools at each node. A list is empty if every node has the default.
#[derive(Debug, Default)]
pub(crate) struct Equipment {
    pub regenerators: Vec<u32>,
    /// Whether the scenario gives the regenerators, even if it gives none.
    pub states_regenerators: bool,
    pub transponders: Vec<u32>,
    pub converters: Vec<bool>,
    pub least_lightpath: Option<LeastLightpath>,
    /// Whether the results and the log show the equipment and the parts of connections. This
    /// changes no result, and neither does `power`.
    pub is_reported: bool,
    pub power: Option<Power>,
}

/// The least size of a new lightpath under traffic grooming.
#[derive(Clone, Copy, Debug)]
pub(crate) enum LeastLightpath {
    /// With the guard slots.
    Slots(usize),
    Gbps(f64),
}

/// The network's power consumption, as a linear function of the transponders in use.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Power {
    /// The amplifiers, and the cross-connects without their ports for transponders.
    pub fixed_w: f64,
    pub w_per_transponder: f64,
    /// For each Gb/s of a transponder's capacity.
    pub w_per_gbps: f64,
}

impl Equipment {
    #[inline]
    pub fn regenerators_at(&self, node: usize) -> u32 {
        self.regenerators.get(node).copied().unwrap_or(0)
    }

    #[inline]
    pub fn transponders_at(&self, node: usize) -> u32 {
        self.transponders.get(node).copied().unwrap_or(UNLIMITED)
    }

    #[inline]
    pub fn converts_at(&self, node: usize) -> bool {
        self.converters.get(node).is_some_and(|&converts| converts)
    }

    pub fn has_regenerators(&self) -> bool {
        !self.regenerators.is_empty()
    }

    pub fn limits_transponders(&self) -> bool {
        !self.transponders.is_empty()
    }

    pub fn has_converters(&self) -> bool {
        !self.converters.is_empty()
    }
}
