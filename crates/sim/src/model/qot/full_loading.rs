//! Full loading: the most noise that each link can have in each lane, whichever slots are occupied.
//!
//! Every slot counts as interfering. With inter-channel stimulated Raman scattering (ISRS), the
//! occupied slots also set the power tilt, and Raman gain from slots that may be free cannot be
//! assumed. So the tilt is the worst of all those that arise when only the slots below some
//! frequency are occupied, or only those above it.

use super::{
    line_system::{ChannelShape, LineSystem},
    link_noise::LinkNoise,
    sub_bands,
};
use crate::network::Network;
use eonsim_physics::{Channel, Fibre, Interference, Tilt};
use std::{collections::HashMap, ops::Range};

/// The positions of a channel that are tried in each band.
const POSITIONS: usize = 64;
/// The fewest that are tried in each sub-band.
const POSITIONS_IN_SUB_BAND: usize = 4;
/// The widths of a channel that are tried.
const WIDTHS: usize = 8;
/// Under ISRS, the occupied part of the spectrum ends at one of about this many frequencies.
const BLOCKS: usize = 80;
/// A margin of 0.004 dB for the channels between those that are tried.
const ALLOWANCE: f64 = 1.001;

/// Test channels in fully occupied bands, each with the NLI that all other slots cause in it.
pub(super) struct FullSpectrum<'a> {
    line_system: &'a LineSystem,
    /// The occupied slots of each band.
    slots: Vec<Range<usize>>,
    /// Under ISRS, all slots in blocks of neighbours, by rising frequency.
    blocks: Vec<Channel>,
    tests: Vec<TestChannel>,
    /// The most by which a signal's slots are wider than its symbol rate. Its XCI is larger by
    /// this factor than that of a signal which fills its slots.
    concentration: f64,
    /// For each type of fibre so far, the interference in each test channel.
    interference: HashMap<usize, Vec<Interference>>,
}

struct TestChannel {
    band: usize,
    sub_band: usize,
    slots: Range<usize>,
    channel: Channel,
}

impl<'a> FullSpectrum<'a> {
    /// `slots` is empty for a band that the link lacks. `shapes` are in ascending order of width.
    pub fn new(
        line_system: &'a LineSystem,
        slots: Vec<Range<usize>>,
        shapes: &[ChannelShape],
        positions: usize,
    ) -> Self {
        let (count, mut tests) = (line_system.sub_bands(), Vec::new());
        let positions = (positions / count).max(POSITIONS_IN_SUB_BAND);
        for (band, slots) in slots.iter().enumerate() {
            for shape in tried_shapes(shapes, slots.len()) {
                for sub_band in 0..count {
                    let starts = sub_bands::starts(line_system.band_slots[band], count, sub_band);
                    let starts =
                        starts.start.max(slots.start)..starts.end.min(slots.end + 1 - shape.slots);
                    tests.extend(evenly_spaced(starts.len(), positions).map(|step| {
                        let start = starts.start + step;
                        let channel = line_system.shaped_channel(band, start, shape);
                        TestChannel { band, sub_band, slots: start..start + shape.slots, channel }
                    }));
                }
            }
        }
        let concentration = |shape: &ChannelShape| {
            shape.gbaud.map_or(1.0, |it| shape.slots as f64 * line_system.settings.slot_ghz / it)
        };
        Self {
            line_system,
            blocks: if line_system.has_raman() { blocks(line_system, &slots) } else { Vec::new() },
            slots,
            tests,
            concentration: shapes.iter().map(concentration).fold(1.0, f64::max),
            interference: HashMap::new(),
        }
    }

    fn interference_in(&self, fibre: &Fibre, test: &TestChannel) -> Interference {
        let (line_system, own) = (self.line_system, &self.slots[test.band]);
        let whole = self.slots.iter().cloned().enumerate().filter(|it| it.0 != test.band);
        let beside = [own.start..test.slots.start, test.slots.end..own.end];
        let rest = whole.chain(beside.map(|range| (test.band, range)));
        let mut sum = fibre.own_interference(&test.channel);
        let mut add = |interferer: Channel| {
            sum.iter_mut()
                .zip(fibre.interference(&test.channel, &interferer))
                .for_each(|(sum, more)| *sum += more * self.concentration)
        };
        for (band, range) in rest.filter(|(_, range)| !range.is_empty()) {
            // Under the GN model it does not matter how slots of equal power are divided into channels.
            if fibre.has_raman() || line_system.has_launch_tilt() {
                range.for_each(|slot| add(line_system.channel(band, slot, 1)));
            } else {
                add(line_system.channel(band, range.start, range.len()));
            }
        }
        sum
    }

    /// By band and then by sub-band, the noise of the worst channel under its worst tilt. It is 0
    /// where no channel fits.
    pub fn worst(&mut self, link: &LinkNoise) -> Vec<Vec<f64>> {
        for section in &link.sections {
            if !self.interference.contains_key(&section.fibre) {
                let fibre = &self.line_system.fibre_types.all[section.fibre];
                let sums = self.tests.iter().map(|it| self.interference_in(fibre, it)).collect();
                self.interference.insert(section.fibre, sums);
            }
        }
        let mut worst = vec![vec![0.0_f64; self.line_system.sub_bands()]; self.slots.len()];
        let other_ase: Vec<_> = self.tests.iter().map(|it| link.other_ase(&it.channel)).collect();
        let (mut tilt, mut noise) = (Tilt::default(), Vec::new());
        let parts = (1..self.blocks.len()).flat_map(|at| [&self.blocks[..at], &self.blocks[at..]]);
        for occupied in parts.chain([&self.blocks[..]]) {
            noise.clone_from(&other_ase);
            for section in &link.sections {
                section.line.tilt(occupied.iter(), &mut tilt);
                let tests = self.tests.iter().zip(&self.interference[&section.fibre]);
                for (noise, (test, sum)) in noise.iter_mut().zip(tests) {
                    *noise += section.noise(&test.channel, *sum, &tilt).total();
                }
            }
            for (test, &noise) in self.tests.iter().zip(&noise) {
                let worst = &mut worst[test.band][test.sub_band];
                *worst = worst.max(noise);
            }
        }
        worst
    }
}

/// The shapes that are tried in a band of `slots`. Those that fill their slots differ only in
/// width, so a few of them stand for all.
fn tried_shapes(shapes: &[ChannelShape], slots: usize) -> Vec<ChannelShape> {
    let fitting = shapes.iter().copied().filter(|shape| shape.slots <= slots);
    let (filling, mut tried): (Vec<_>, Vec<_>) = fitting.partition(|shape| shape.gbaud.is_none());
    tried.extend(evenly_spaced(filling.len(), WIDTHS - 1).map(|at| filling[at]));
    if tried.is_empty() && slots > 0 {
        tried.push(ChannelShape { slots: 1, gbaud: None });
    }
    tried
}

fn blocks(line_system: &LineSystem, slots: &[Range<usize>]) -> Vec<Channel> {
    let size = slots.iter().map(Range::len).sum::<usize>().div_ceil(BLOCKS).max(1);
    let of_band = |(band, slots): (usize, &Range<usize>)| {
        let end = slots.end;
        let starts = slots.clone().step_by(size);
        starts.map(move |start| line_system.channel(band, start, size.min(end - start)))
    };
    let mut blocks: Vec<_> = slots.iter().enumerate().flat_map(of_band).collect();
    blocks.sort_by(|a, b| a.centre_hz.total_cmp(&b.centre_hz));
    blocks
}

/// Indices from 0 to `count` − 1, evenly spaced, in at most `steps` steps.
fn evenly_spaced(count: usize, steps: usize) -> impl Iterator<Item = usize> {
    let steps = steps.min(count.saturating_sub(1));
    (0..=steps).take(count).map(move |step| step * (count - 1) / steps.max(1))
}

/// The noise-to-signal ratio by sub-band, then by lane and then by link, without crosstalk.
/// `shapes` are those that a channel can have, in ascending order of width.
pub(super) fn noise(
    line_system: &LineSystem,
    network: &Network,
    shapes: &[ChannelShape],
) -> Vec<Vec<Vec<f64>>> {
    let (cores, mut by_slots) = (network.layout.cores, HashMap::new());
    let equipped = &line_system.settings.terms.equipped;
    // The ripple of real amplifiers can make any position the worst.
    let positions = if equipped.is_empty() { POSITIONS } else { usize::MAX };
    let mut noise = vec![vec![Vec::new(); network.lanes().len()]; line_system.sub_bands()];
    for (link, edge) in line_system.links.iter().zip(line_system.link_edges(network)) {
        let mut last = None::<(Vec<Range<usize>>, Vec<Vec<f64>>)>;
        for core in 0..cores {
            let lanes = network.spectra()[core..].iter().step_by(cores).enumerate();
            let slots = Vec::from_iter(lanes.map(|(band, lane)| match equipped.get(edge) {
                _ if lane.usable(edge).is_empty() => 0..0,
                Some(link) => link.passband[band][0]..link.passband[band][1],
                None => 0..lane.slots(),
            }));
            if last.as_ref().is_none_or(|(same, _)| *same != slots) {
                let occupied = by_slots.entry(slots.clone()).or_insert_with(|| {
                    FullSpectrum::new(line_system, slots.clone(), shapes, positions)
                });
                last = Some((slots, occupied.worst(link)));
            }
            for (band, worst) in last.iter().flat_map(|(_, worst)| worst).enumerate() {
                let of_band = worst.iter().copied().fold(0.0, f64::max);
                for (by_lane, &worst) in noise.iter_mut().zip(worst) {
                    // A sub-band in which no channel fits must not look better than the others.
                    let worst = if worst > 0.0 { worst } else { of_band };
                    by_lane[band * cores + core].push(worst * ALLOWANCE);
                }
            }
        }
    }
    noise
}
