//! The slots of one fibre.

use crate::network::{
    Settings,
    layout::{BandPlan, Layout},
};
use eonsim_routing::{Interval, SlotSet};
use eonsim_topology::{Band, Fibre, Topology};

/// For each lane, how many slots a fibre has there, and those that are not reserved.
pub(crate) type FibreSlots = Vec<(usize, SlotSet)>;

pub(crate) fn room(topology: &Topology, fibre: &Fibre, settings: &Settings) -> Option<FibreSlots> {
    let Layout { bands, cores: most, usual_cores, .. } = &settings.layout;
    let mut by_band = Vec::new();
    if bands.is_empty() {
        let slots = fibre.slots().or(settings.slots).or(topology.slots())?;
        by_band.push((slots, free_slots(fibre, slots)));
    }
    for band in bands {
        let stated = Stated { topology, fibre, bands };
        let slots = stated.slots(band);
        let free = if stated.is_first(band) { free_slots(fibre, slots) } else { all(slots) };
        by_band.push((slots, free));
    }
    let cores = fibre.cores().or(*usual_cores).unwrap_or(*most);
    let in_cores = |band| {
        let absent = std::iter::repeat((0, SlotSet::default()));
        std::iter::repeat_n(band, cores).chain(absent).take(*most)
    };
    Some(by_band.into_iter().flat_map(in_cores).collect())
}

/// What a file says of one fibre's bands.
pub(super) struct Stated<'a> {
    pub topology: &'a Topology,
    pub fibre: &'a Fibre,
    pub bands: &'a [BandPlan],
}

impl Stated<'_> {
    fn entry(&self, band: &BandPlan) -> Option<&Band> {
        self.fibre.bands()?.iter().find(|it| it.is_named(&band.name))
    }

    pub fn has(&self, band: &BandPlan) -> bool {
        self.entry(band).is_some() || (self.fibre.bands().is_none() && !band.is_upgrade)
    }

    /// Whether the fibre's `slots` and `free` speak of it. Where the file names bands, that does
    /// not depend on the order in which the user has them tried.
    pub fn is_first(&self, band: &BandPlan) -> bool {
        match self.fibre.bands().or(self.topology.bands()) {
            Some(named) => named[0].is_named(&band.name),
            None => self.bands.iter().find(|it| !it.is_upgrade) == Some(band),
        }
    }

    pub fn own_slots(&self, band: &BandPlan) -> Option<usize> {
        self.entry(band)
            .and_then(Band::slots)
            .or(self.fibre.slots().filter(|_| self.is_first(band)))
    }

    pub fn slots(&self, band: &BandPlan) -> usize {
        if self.has(band) { self.own_slots(band).unwrap_or(band.slots) } else { 0 }
    }
}

fn all(slots: usize) -> SlotSet {
    if slots == 0 { SlotSet::default() } else { SlotSet::full(slots) }
}

fn free_slots(fibre: &Fibre, slots: usize) -> SlotSet {
    let mut free = all(slots);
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
