//! How a fibre's slots divide into bands and cores.

use serde::{Deserialize, Serialize};

/// One band in one core. A connection lies within one lane on each of its links.
///
/// Slots are numbered through all lanes: by band as listed, then by core, then by frequency.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lane {
    /// The band's number, from 0.
    pub band: usize,
    /// The core's number, from 0.
    pub core: usize,
    /// The number of its first slot.
    pub first_slot: usize,
    /// How many slots it has.
    pub slots: usize,
}

/// A slot, given by its lane and its number in that lane.
#[derive(Clone, Copy)]
pub(crate) struct LaneSlot {
    pub lane: usize,
    pub slot: usize,
}

/// The bands and cores of a network. Plans store it, so a new field needs a default.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Layout {
    /// Empty for one band with no name.
    pub bands: Vec<BandPlan>,
    /// The largest number of cores on any link.
    pub cores: usize,
    /// The cores of a link that states no number, if they are fewer than `cores`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub usual_cores: Option<usize>,
    /// Whether a lightpath may change its core at a node.
    pub core_change: bool,
}

/// One band of the network, after the scenario and the topology file have been combined.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct BandPlan {
    pub name: String,
    /// The slots on a link that states no number of its own.
    pub slots: usize,
    /// The band's lowest frequency.
    pub from_thz: Option<f64>,
    /// Whether the band exists only on the links that name it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_upgrade: bool,
}

impl Default for Layout {
    fn default() -> Self {
        Self { bands: Vec::new(), cores: 1, usual_cores: None, core_change: false }
    }
}

impl Layout {
    /// Whether there is one unnamed band in one core.
    pub fn is_plain(&self) -> bool {
        *self == Self::default()
    }

    pub fn band_count(&self) -> usize {
        self.bands.len().max(1)
    }
}
