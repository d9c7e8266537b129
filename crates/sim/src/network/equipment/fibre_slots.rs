//! The slots of one fibre.

use crate::network::{
    NetworkConfig,
    layout::{BandPlan, Layout},
};
use eonsim_routing::{Interval, SlotSet};
use eonsim_topology::{Band, Fibre, Topology};

/// The slots of one fibre, lane by lane.
pub(crate) type FibreSlots = Vec<SlotsInLane>;

/// The slots that one fibre has in one lane.
#[derive(Clone, Default)]
pub(crate) struct SlotsInLane {
    pub count: usize,
    /// The slots that are not reserved.
    pub usable: SlotSet,
}

/// `None` if neither the scenario nor the topology gives the fibre a number of slots.
pub(crate) fn slots_of_fibre(
    topology: &Topology,
    fibre: &Fibre,
    config: &NetworkConfig,
) -> Option<FibreSlots> {
    let Layout { bands, cores: most_cores, usual_cores, .. } = &config.layout;
    let mut by_band = Vec::new();
    if bands.is_empty() {
        let slots = fibre.slots().or(config.slots).or(topology.slots())?;
        by_band.push(SlotsInLane { count: slots, usable: free_slots(fibre, slots) });
    }
    for band in bands {
        let fibre_bands = FibreBands { topology, fibre, bands };
        let slots = fibre_bands.slots(band);
        let free =
            if fibre_bands.is_first(band) { free_slots(fibre, slots) } else { all_slots(slots) };
        by_band.push(SlotsInLane { count: slots, usable: free });
    }
    let cores = fibre.cores().or(*usual_cores).unwrap_or(*most_cores);
    let in_cores = |band| {
        let absent = std::iter::repeat(SlotsInLane::default());
        std::iter::repeat_n(band, cores).chain(absent).take(*most_cores)
    };
    Some(by_band.into_iter().flat_map(in_cores).collect())
}

/// What the topology file states about the bands of one fibre.
pub(super) struct FibreBands<'a> {
    pub topology: &'a Topology,
    pub fibre: &'a Fibre,
    pub bands: &'a [BandPlan],
}

impl FibreBands<'_> {
    fn listed_band(&self, band: &BandPlan) -> Option<&Band> {
        self.fibre.bands()?.iter().find(|it| it.is_named(&band.name))
    }

    pub fn has(&self, band: &BandPlan) -> bool {
        self.listed_band(band).is_some() || (self.fibre.bands().is_none() && !band.is_upgrade)
    }

    /// Whether the fibre's `slots` and `free` refer to `band`. If the file names bands, they refer
    /// to its first, whatever order the scenario lists the bands in.
    pub fn is_first(&self, band: &BandPlan) -> bool {
        match self.fibre.bands().or(self.topology.bands()) {
            Some(named) => named[0].is_named(&band.name),
            None => self.bands.iter().find(|it| !it.is_upgrade) == Some(band),
        }
    }

    pub fn own_slots(&self, band: &BandPlan) -> Option<usize> {
        self.listed_band(band)
            .and_then(Band::slots)
            .or(self.fibre.slots().filter(|_| self.is_first(band)))
    }

    pub fn slots(&self, band: &BandPlan) -> usize {
        if self.has(band) { self.own_slots(band).unwrap_or(band.slots) } else { 0 }
    }
}

fn all_slots(slots: usize) -> SlotSet {
    if slots == 0 { SlotSet::default() } else { SlotSet::full(slots) }
}

fn free_slots(fibre: &Fibre, slots: usize) -> SlotSet {
    let mut free = all_slots(slots);
    if let Some(ranges) = fibre.free() {
        let listed: SlotSet = ranges
            .iter()
            .filter(|range| !range.is_empty())
            .map(|range| Interval::new(range.start, range.end))
            .collect();
        free.intersect_with(&listed);
    }
    free
}
