//! How much traffic a lightpath of any width carries. Splitting and grooming need that, since their
//! lightpaths are not as wide as one request.

use super::{
    Model,
    equipment::LeastLightpath,
    modulation::{FormatTable, Modulation, slots_for},
};
use crate::traffic::SizeIndex;
use eonsim_routing::Length;

/// The traffic that slots carry in one modulation format. Guard slots are not counted.
#[derive(Clone, Copy)]
pub(crate) enum SlotRate<'a> {
    GbpsPerSlot(f64),
    /// Bit rates in ascending order, each with its slots.
    Listed(&'a [(f64, usize)]),
    /// For demands in slots: the share of a requested slot that one real slot carries.
    SlotsPerSlot(f64),
}

impl SlotRate<'_> {
    /// The traffic that `slots` carry, in the unit of the requests.
    pub fn capacity(self, slots: usize) -> f64 {
        match self {
            Self::GbpsPerSlot(gbps) => slots as f64 * gbps,
            Self::Listed(rates) => rates.iter().rfind(|it| it.1 <= slots).map_or(0.0, |it| it.0),
            // A whole product can come out slightly too small.
            Self::SlotsPerSlot(share) => (slots as f64 * share * (1.0 + 1e-13)).floor(),
        }
    }

    /// The fewest slots that carry `size`.
    pub fn slots_for(self, size: f64) -> Option<usize> {
        match self {
            Self::GbpsPerSlot(rate) | Self::SlotsPerSlot(rate) => Some(slots_for(size, rate)),
            Self::Listed(rates) => rates.iter().filter(|it| it.0 >= size).map(|it| it.1).min(),
        }
    }
}

impl Model {
    /// The rate of a lightpath in `format`. Only logarithmic modulation looks at its `length`.
    pub fn slot_rate(&self, format: Option<u8>, length: Length) -> SlotRate<'_> {
        match (&self.modulation, format) {
            (Modulation::Rates { formats, slot_ghz }, Some(format)) => {
                match &formats[usize::from(format)] {
                    format if format.slots.is_empty() => {
                        SlotRate::GbpsPerSlot(format.bits * slot_ghz)
                    }
                    format => SlotRate::Listed(&format.slots),
                }
            }
            (Modulation::Logarithmic, _) => {
                let reach = 1.5 * self.network.shortest_paths().longest.km();
                SlotRate::SlotsPerSlot(1.0 / libm::log2(16.0 * length.km() / reach).max(1.0))
            }
            _ => SlotRate::SlotsPerSlot(1.0),
        }
    }

    /// The index of the format tables for a new groomed lightpath that carries a request of this size.
    #[inline]
    pub fn groomed_size(&self, size_index: SizeIndex) -> SizeIndex {
        match self.equipment.least_lightpath {
            Some(_) => SizeIndex(size_index.0 + self.traffic.demand.sizes.len()),
            None => size_index,
        }
    }

    /// Builds the table of a size of request, or that of its [`groomed_size`](Self::groomed_size).
    pub(super) fn build_format_table(&self, size_index: SizeIndex, lane: usize) -> FormatTable {
        let sizes = &self.traffic.demand.sizes;
        let table =
            |size| self.format_table_in(lane, size, || self.network.shortest_paths().longest);
        let size = sizes[size_index.0 % sizes.len()];
        match self.equipment.least_lightpath.filter(|_| size_index.0 >= sizes.len()) {
            Some(LeastLightpath::Slots(slots)) => table(size).at_least(slots),
            Some(LeastLightpath::Gbps(gbps)) => table(size.max(gbps)),
            None => table(size),
        }
    }
}
