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

/// Plans store it, so a field that is added needs a default.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Layout {
    /// Empty for one band with no name.
    pub bands: Vec<BandPlan>,
    /// The most that a link has.
    pub cores: usize,
    /// Those of a link that does not say, if they are fewer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub usual_cores: Option<usize>,
    pub core_change: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct BandPlan {
    pub name: String,
    /// On a link that has no number of its own.
    pub slots: usize,
    /// The low edge.
    pub from_thz: Option<f64>,
    /// Whether only the links that name it have it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_upgrade: bool,
}

impl Default for Layout {
    fn default() -> Self {
        Self { bands: Vec::new(), cores: 1, usual_cores: None, core_change: false }
    }
}

impl Layout {
    pub fn is_plain(&self) -> bool {
        *self == Self::default()
    }

    pub fn band_count(&self) -> usize {
        self.bands.len().max(1)
    }
}
