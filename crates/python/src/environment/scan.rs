//! Finds the free spectrum on a node pair's paths, which is most of the work of a step.

use super::path_spectrum::{PathSpectrum, StartRange};
use eonsim_sim::{
    Simulation, View,
    routing::{Interval, Length, SlotSet},
};

/// The candidate paths of one pair of nodes, and what never changes about them.
pub struct PairPaths {
    pub edges: Vec<Vec<usize>>,
    /// What decides each one's width in the first lane: its length, or its noise.
    reaches: Vec<Length>,
    /// The first edge of each, then the second of each, and so on. A short path repeats its last.
    by_hop: Vec<u32>,
}

impl PairPaths {
    pub fn new(view: &View<'_>, edges: Vec<Vec<usize>>) -> Self {
        let hops = edges.iter().map(Vec::len).max().unwrap_or(0);
        let at = |hop: usize| edges.iter().map(move |path| path[hop.min(path.len() - 1)] as u32);
        Self {
            reaches: edges.iter().map(|path| view.query(0).graph.path_length(path)).collect(),
            by_hop: (0..hops).flat_map(at).collect(),
            edges,
        }
    }
}

/// Fills in a [`PathSpectrum`] for each path. It keeps its buffers, so that a step allocates nothing.
#[derive(Clone)]
pub struct SpectrumScanner {
    max_ranges: usize,
    fits_wherever_free: bool,
    free_by_path: Vec<u128>,
    free: SlotSet,
    legal: SlotSet,
}

impl SpectrumScanner {
    pub fn new(simulation: &Simulation, max_ranges: usize) -> Self {
        let (free_by_path, free, legal) = Default::default();
        let fits_wherever_free = simulation.fits_wherever_free();
        Self { max_ranges, fits_wherever_free, free_by_path, free, legal }
    }

    pub fn scan(&mut self, view: &View<'_>, paths: &PairPaths, path_spectra: &mut [PathSpectrum]) {
        match view.spectra() {
            [only] if only.slots() < 128 && self.fits_wherever_free => {
                self.scan_narrow(view, paths, path_spectra);
            }
            _ => (paths.edges.iter().zip(path_spectra))
                .for_each(|(path, spectrum)| self.scan_lanes(view, path, spectrum)),
        }
    }

    /// The usual case, in which all slots fit in one number whose top bit is never set. Loops keep
    /// their lengths from one request to the next, since mispredicted branches cost the most.
    fn scan_narrow(
        &mut self,
        view: &View<'_>,
        paths: &PairPaths,
        path_spectra: &mut [PathSpectrum],
    ) {
        let (query, count) = (view.query(0), paths.edges.len());
        self.free_by_path.clear();
        self.free_by_path.resize(count, u128::MAX);
        for edges in paths.by_hop.chunks_exact(count.max(1)) {
            for (all, &edge) in self.free_by_path.iter_mut().zip(edges) {
                *all &= match *query.spectrum.free(edge as usize).words() {
                    [low, high, ..] => u128::from(high) << 64 | u128::from(low),
                    [low] => u128::from(low),
                    [] => 0,
                };
            }
        }
        for ((spectrum, &free), &reach) in
            path_spectra.iter_mut().zip(&self.free_by_path).zip(&paths.reaches)
        {
            let needed = query.widths.at(reach).map_or(0, saturated);
            (spectrum.needed, spectrum.found) = (needed, 0);
            spectrum.free_slots = free.count_ones();
            spectrum.gaps = (free & !(free << 1)).count_ones();
            let mut starts = if (1..128).contains(&needed) { starts_in(free, needed) } else { 0 };
            for _ in 1..self.max_ranges {
                if starts == 0 {
                    break;
                }
                spectrum.add(take_lowest(&mut starts, needed), true);
            }
            let is_real = starts != 0;
            spectrum.add(take_lowest(&mut starts, needed), is_real);
        }
    }

    fn scan_lanes(&mut self, view: &View<'_>, path: &[usize], spectrum: &mut PathSpectrum) {
        (spectrum.found, spectrum.needed, spectrum.free_slots, spectrum.gaps) = (0, 0, 0, 0);
        if !self.fits_wherever_free {
            view.starts(view.request(), path, &mut self.legal);
        }
        for (number, lane) in view.network().lanes().iter().enumerate() {
            view.spectra()[number].starts(path, 1, &mut self.free);
            spectrum.free_slots += self.free.len() as u32;
            spectrum.gaps += count_gaps(&self.free);
            // With sub-bands, a path may be in reach in only a part of the lane.
            let in_part =
                || view.slots_needed(view.request(), path).filter(|_| !self.fits_wherever_free);
            let Some(width) = view.query(number).slots_on(path).or_else(in_part) else { continue };
            let (needed, wanted) = (saturated(width), self.max_ranges - spectrum.found);
            spectrum.needed =
                if spectrum.needed == 0 { needed } else { spectrum.needed.min(needed) };
            let mut add = |starts: Interval, by: usize| {
                let [start, end] = [starts.start(), starts.end()].map(|slot| (by + slot) as u32);
                spectrum.add(StartRange { start, end, needed }, true);
            };
            if !self.fits_wherever_free {
                let within = Interval::new(lane.first_slot, lane.first_slot + lane.slots);
                self.legal.intervals_within(within).take(wanted).for_each(|it| add(it, 0));
            } else if wanted > 0 {
                self.free.keep_starts(width);
                self.free.intervals().take(wanted).for_each(|it| add(it, lane.first_slot));
            }
        }
    }
}

fn saturated(width: usize) -> u32 {
    width.try_into().unwrap_or(u32::MAX)
}

/// The slots from which `needed` are free. Each round doubles the slots that are known to be.
#[inline]
fn starts_in(mut free: u128, needed: u32) -> u128 {
    let mut known = 1;
    for round in 0.. {
        if round >= 4 && known == needed {
            break;
        }
        let shift = known.min(needed - known) % 64;
        (free, known) = (free & free >> shift, known + shift);
    }
    free
}

#[inline]
fn take_lowest(starts: &mut u128, needed: u32) -> StartRange {
    // The carry clears the lowest run, and stops just above it.
    let carried = *starts + (*starts & starts.wrapping_neg());
    let run = StartRange { start: starts.trailing_zeros(), end: carried.trailing_zeros(), needed };
    *starts &= carried;
    run
}

/// A gap begins at each slot of the set whose lower neighbour is not in it.
fn count_gaps(slots: &SlotSet) -> u32 {
    let count = |(gaps, below): (u32, u64), &word: &u64| {
        (gaps + (word & !(word << 1 | below)).count_ones(), word >> 63)
    };
    slots.words().iter().fold((0, 0), count).0
}
