//! Full loading: the most noise that each fibre can have in each lane, whichever slots are
//! occupied.
//!
//! Every slot counts as interfering. With inter-channel stimulated Raman scattering (ISRS), the
//! occupied slots also set the power tilt, and Raman gain from slots that may be free cannot be
//! assumed. So the tilt is the worst of all those that arise when only the slots below some
//! frequency are occupied, or only those above it.

use super::line_system::{Launch, LineSystem, PhysicalConfig};
use crate::network::Network;
use eonsim_physics::{Channel, Fibre, Interference, Line, Span, Tilt};
use std::collections::HashMap;

/// The positions of a channel that are tried in each band.
const POSITIONS: usize = 64;
/// The widths of a channel that are tried.
const WIDTHS: usize = 8;
/// Under ISRS, the occupied part of the spectrum ends at one of about this many frequencies.
const BLOCKS: usize = 80;
/// A margin of 0.004 dB for the channels between those that are tried.
const ALLOWANCE: f64 = 1.001;

/// Test channels in fully occupied bands, each with the NLI that all other slots cause in it.
struct FullSpectrum {
    /// Under ISRS, all slots in blocks of neighbours, by rising frequency.
    blocks: Vec<Channel>,
    by_band: Vec<Vec<(Channel, Interference)>>,
}

impl FullSpectrum {
    /// `slots` has 0 for a band that the fibre lacks. `widths` are in ascending order.
    fn new(
        line_system: &LineSystem,
        fibre: &Fibre,
        slots: &[usize],
        widths: &[usize],
        positions: usize,
    ) -> Self {
        let each_slot = |band: usize, range: std::ops::Range<usize>| {
            range.map(move |slot| line_system.channel(band, slot, 1))
        };
        let interference = |band, start, width| {
            let channel = line_system.channel(band, start, width);
            let whole = slots
                .iter()
                .enumerate()
                .filter(|it| it.0 != band)
                .map(|(other, &count)| (other, 0..count));
            let rest = whole.chain([(band, 0..start), (band, start + width..slots[band])]);
            let mut sum = fibre.own_interference(&channel);
            let mut add = |interferer: Channel| {
                sum.iter_mut()
                    .zip(fibre.interference(&channel, &interferer))
                    .for_each(|(sum, more)| *sum += more)
            };
            for (band, range) in rest.filter(|(_, range)| !range.is_empty()) {
                // Under the GN model it does not matter how a range of slots is divided into channels.
                if fibre.has_raman() {
                    each_slot(band, range).for_each(&mut add);
                } else {
                    add(line_system.channel(band, range.start, range.len()));
                }
            }
            (channel, sum)
        };
        let windows = |(band, &count): (usize, &usize)| {
            let fitting = &widths[..widths.partition_point(|&width| width <= count)];
            let fitting = if fitting.is_empty() { &[1][..count.min(1)] } else { fitting };
            let tried = evenly_spaced(fitting.len(), WIDTHS - 1).map(|at| fitting[at]);
            let all = tried.flat_map(|width| {
                evenly_spaced(count - width + 1, positions).map(move |start| (start, width))
            });
            all.map(|(start, width)| interference(band, start, width)).collect()
        };
        Self {
            blocks: if fibre.has_raman() { blocks(line_system, slots) } else { Vec::new() },
            by_band: slots.iter().enumerate().map(windows).collect(),
        }
    }

    /// The noise of the worst channel of each band, under its worst tilt.
    fn worst(&self, line: &Line) -> Vec<f64> {
        let (mut tilt, mut worst) = (Tilt::default(), vec![0.0; self.by_band.len()]);
        let parts = (1..self.blocks.len()).flat_map(|at| [&self.blocks[..at], &self.blocks[at..]]);
        for occupied in parts.chain([&self.blocks[..]]) {
            line.tilt(occupied.iter(), &mut tilt);
            for (worst, windows) in worst.iter_mut().zip(&self.by_band) {
                let each =
                    windows.iter().map(|(channel, sum)| line.noise(channel, *sum, &tilt).total());
                *worst = each.fold(*worst, f64::max);
            }
        }
        worst
    }
}

fn blocks(line_system: &LineSystem, slots: &[usize]) -> Vec<Channel> {
    let size = slots.iter().sum::<usize>().div_ceil(BLOCKS).max(1);
    let of_band = |(band, &count): (usize, &usize)| {
        (0..count)
            .step_by(size)
            .map(move |start| line_system.channel(band, start, size.min(count - start)))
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

/// The noise-to-signal ratio by lane and then by fibre, without crosstalk. `widths` are the
/// possible widths of a channel, in ascending order.
pub(super) fn noise(
    line_system: &LineSystem,
    fibre: &Fibre,
    network: &Network,
    widths: &[usize],
) -> Vec<Vec<f64>> {
    let (cores, mut by_slots) = (network.layout.cores, HashMap::new());
    let mut by_lane = vec![Vec::new(); network.lanes().len()];
    for (line, edge) in line_system.lines.iter().zip(network.fibre_edges()) {
        let mut last: Option<(Vec<usize>, Vec<f64>)> = None;
        for core in 0..cores {
            let lanes = network.spectra()[core..].iter().step_by(cores);
            let slots: Vec<_> =
                lanes.map(|it| if it.usable(edge).is_empty() { 0 } else { it.slots() }).collect();
            if last.as_ref().is_none_or(|(same, _)| *same != slots) {
                let occupied = by_slots.entry(slots.clone()).or_insert_with(|| {
                    FullSpectrum::new(line_system, fibre, &slots, widths, POSITIONS)
                });
                last = Some((slots, occupied.worst(line)));
            }
            for (band, worst) in last.iter().flat_map(|(_, worst)| worst).enumerate() {
                by_lane[band * cores + core].push(worst * ALLOWANCE);
            }
        }
    }
    by_lane
}

/// The launch power per slot that maximizes the worst channel's GSNR, on one fully loaded span of
/// the mean length.
pub(crate) fn best_launch_dbm(
    settings: &PhysicalConfig,
    network: &Network,
    widths: &[usize],
) -> f64 {
    let fibre = settings.fibre.as_ref().expect("a launch power belongs to a model of noise");
    let spans = || settings.spans.iter().flatten();
    let count = spans().map(|(_, count)| count).sum::<usize>().max(1) as f64;
    let km = spans().map(|(span, count)| span.km * *count as f64).sum::<f64>() / count;
    let line = Line::new(fibre, [(Span::of_km(km.max(1.0)), 1)]);
    let slots: Vec<_> =
        network.lanes().iter().filter(|lane| lane.core == 0).map(|lane| lane.slots).collect();
    let widest = &widths[widths.len().saturating_sub(1)..];
    let mut tried = PhysicalConfig { spans: Vec::new(), ..settings.clone() };
    let mut noise_at = |dbm: f64| {
        tried.launch = Launch::PerSlot(vec![dbm]);
        let occupied =
            FullSpectrum::new(&LineSystem::new(tried.clone(), network), fibre, &slots, widest, 16);
        occupied.worst(&line).into_iter().fold(0.0, f64::max)
    };
    let (mut low, mut high) = (-30.0, 10.0);
    while high - low > 0.004 {
        let middle = f64::midpoint(low, high);
        *(if noise_at(middle - 1e-3) <= noise_at(middle + 1e-3) { &mut high } else { &mut low }) =
            middle;
    }
    (f64::midpoint(low, high) * 100.0).round() / 100.0
}
