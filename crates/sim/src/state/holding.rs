//! Taking and freeing the slots of lightpaths.

use super::lightpath::Lightpath;
use crate::network::{LaneSlot, Network};
use eonsim_routing::{Interval, Spectrum, SpectrumError};

/// Frees the slots of `lightpath`.
#[inline(always)]
pub(crate) fn free(lanes: &mut [Spectrum], lightpath: &Lightpath) {
    if lightpath.lanes().is_empty() {
        lanes[lightpath.lane].release_allocated(&lightpath.path, lightpath.slots);
    } else {
        free_hops(lanes, lightpath, usize::MAX);
    }
}

/// Takes the slots of `lightpath` on all its edges, or on none.
#[inline(always)]
pub(crate) fn hold(lanes: &mut [Spectrum], lightpath: &Lightpath) -> Result<(), SpectrumError> {
    if lightpath.lanes().is_empty() {
        return lanes[lightpath.lane].allocate(&lightpath.path, lightpath.slots);
    }
    hold_hops(lanes, lightpath)
}

#[inline(never)]
fn hold_hops(lanes: &mut [Spectrum], lightpath: &Lightpath) -> Result<(), SpectrumError> {
    for (done, (edge, lane)) in lightpath.hops().enumerate() {
        if let Err(error) = lanes[lane].allocate(&[edge], lightpath.slots) {
            free_hops(lanes, lightpath, done);
            return Err(error);
        }
    }
    Ok(())
}

/// Frees the slots on the first `hops` edges of a lightpath that changes cores.
#[inline(never)]
fn free_hops(lanes: &mut [Spectrum], lightpath: &Lightpath, hops: usize) {
    for (edge, lane) in lightpath.hops().take(hops) {
        lanes[lane].release(&[edge], lightpath.slots).expect("a connection holds its slots");
    }
}

/// Chooses a core on each edge: the one that the placement named if the slots are free there, or
/// else the lowest core in which they are free.
#[inline(never)]
pub(crate) fn choose_cores(network: &Network, lanes: &[Spectrum], lightpath: &mut Lightpath) {
    let (named, slots) = (lightpath.lane, lightpath.slots);
    let lowest = named - network.lanes()[named].core;
    let choose = |&edge: &usize| {
        let mut cores = [named].into_iter().chain(lowest..lowest + network.layout.cores);
        cores.find(|&lane| lanes[lane].free(edge).includes(slots)).unwrap_or(named)
    };
    let mut chosen = std::mem::take(&mut lightpath.details_mut().lanes);
    chosen.clear();
    chosen.extend(lightpath.path.iter().map(choose));
    lightpath.lane = chosen[0];
    lightpath.offset = network.lanes()[lightpath.lane].first_slot;
    if chosen.iter().all(|&lane| lane == lightpath.lane) {
        chosen.clear();
    }
    lightpath.details_mut().lanes = chosen;
}

/// Marks a free window as taken on a policy's copy of the spectrum, in the cores that set-up would choose.
pub(crate) fn hold_window(
    network: &Network,
    lanes: &mut [Spectrum],
    path: &[usize],
    first_slot: usize,
    width: usize,
) {
    let LaneSlot { lane: named, slot } = network.locate(first_slot);
    let (slots, lowest) = (Interval::new(slot, slot + width), named - network.lanes()[named].core);
    for &edge in path {
        let mut cores = [named].into_iter().chain(lowest..lowest + network.layout.cores);
        let lane = cores.find(|&lane| lanes[lane].free(edge).includes(slots)).unwrap_or(named);
        lanes[lane].withdraw(edge, slots);
    }
}
