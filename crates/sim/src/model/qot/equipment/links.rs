//! Sums up the equipment for a simulation, which needs noise that adds along any path.
//!
//! A ROADM brings each channel back to its target power, so a link's noise does not depend on the
//! links before it. Where that is not so, or where ROADMs differ, the worst case is taken.

use super::{
    Equipment, OpticalLine, Propagator,
    propagation::{AddedNoise, Light},
};
use crate::model::qot::{
    curve::Curve,
    link_noise::{REFERENCE_HZ, ase},
    terms::{EquippedLink, TerminalNoise},
};
use eonsim_physics::{from_db, to_db};
use std::ops::Range;

/// A shortfall of power is followed over this many links.
const SHORTFALL_HOPS: usize = 8;
/// A smaller shortfall is ignored.
const LEAST_SHORTFALL_DB: f64 = 0.01;

/// The equipment as a simulation uses it.
pub(crate) struct LinkSummary {
    /// One for each edge.
    pub links: Vec<EquippedLink>,
    /// The noise of the transmitter, and of the worst add and drop stages, per Hz of symbol rate.
    pub terminal_per_hz: f64,
    /// Whether some add or drop stages have less noise than that.
    pub stages_differ: bool,
    /// For each edge, how far below its ROADM's target a channel may start.
    pub shortfalls_db: Vec<f64>,
}

impl Equipment {
    /// `bands_hz` are the scenario's bands, in slots of `slot_hz`. All that a link passes of them is
    /// filled with reference channels.
    pub fn summary(&self, bands_hz: &[Range<f64>], slot_hz: f64) -> LinkSummary {
        let mut propagator = Propagator::new(self.reference);
        let passbands =
            Vec::from_iter(self.lines.iter().map(|line| {
                Vec::from_iter(bands_hz.iter().map(|band| passband(line, band, slot_hz)))
            }));
        let combs = Vec::from_iter(
            (self.lines.iter().zip(&passbands))
                .map(|(line, passband)| self.comb(line, bands_hz, passband, slot_hz)),
        );
        let mut cross = |edge: usize, shortfall_db: f64| {
            let line = &self.lines[edge];
            let start_dbm = line.start_dbm.unwrap_or(propagator.transmitter_dbm());
            let mut light = Light::new(&combs[edge], start_dbm - shortfall_db);
            let added = match combs[edge].is_empty() {
                true => AddedNoise { ase: Vec::new(), nli: Vec::new() },
                false => propagator.cross(line, &mut light),
            };
            (added, to_db(1e3 * light.powers_w.into_iter().fold(f64::INFINITY, f64::min)))
        };
        let (mut added, mut arrivals_dbm): (Vec<_>, Vec<_>) =
            (0..self.lines.len()).map(|edge| cross(edge, 0.0)).unzip();

        let mut incoming = vec![Vec::new(); self.roadms.len()];
        self.lines.iter().enumerate().for_each(|(edge, line)| incoming[line.target].push(edge));
        let mut shortfalls_db = vec![0.0; self.lines.len()];
        for _ in 0..SHORTFALL_HOPS {
            let before_dbm = arrivals_dbm.clone();
            for (edge, line) in self.lines.iter().enumerate() {
                let onward =
                    incoming[line.source].iter().map(|&it| (&self.lines[it], before_dbm[it]));
                let onward = onward.filter(|(from, _)| from.source != line.target);
                let shortfall_db = self.shortfall_db(line, &combs[edge], onward);
                if shortfall_db > shortfalls_db[edge] + LEAST_SHORTFALL_DB {
                    let (weak, arrival_dbm) = cross(edge, shortfall_db);
                    (shortfalls_db[edge], arrivals_dbm[edge]) = (shortfall_db, arrival_dbm);
                    added[edge]
                        .ase
                        .iter_mut()
                        .zip(weak.ase)
                        .for_each(|(it, ase)| *it = it.max(ase));
                }
            }
        }

        let links = (added.iter().zip(&combs).zip(passbands))
            .map(|((added, comb), passband)| link(&mut propagator, added, comb, passband))
            .collect();
        let stages = [true, false].map(|is_add| self.stage_noise(is_add, &combs));
        LinkSummary {
            links,
            terminal_per_hz: TerminalNoise::per_hz_of(self.reference.transmitter_osnr_db)
                + stages[0].end
                + stages[1].end,
            stages_differ: stages.iter().any(|it| it.start < 0.99 * it.end),
            shortfalls_db,
        }
    }

    /// The centres of the reference channels that fill the slots which `line` passes.
    fn comb(
        &self,
        line: &OpticalLine,
        bands_hz: &[Range<f64>],
        passband: &[[usize; 2]],
        slot_hz: f64,
    ) -> Vec<f64> {
        let spacing_hz = self.reference.spacing_hz;
        let mut comb = Vec::new();
        for (band, slots) in bands_hz.iter().zip(passband).filter(|(_, it)| it[0] < it[1]) {
            let [low, high] = slots.map(|slot| band.start + slot as f64 * slot_hz);
            let count = ((high - low) / spacing_hz + 1e-6).max(1.0) as usize;
            // A band that is narrower than a reference channel may lie at either edge of an amplifier's.
            let lowest = [low, high - spacing_hz].into_iter().map(|it| it + spacing_hz / 2.0);
            let passes = |hz: &f64| line.passes(&self.reference.slot_hz(*hz));
            let Some(first) = lowest.into_iter().find(passes) else { continue };
            comb.extend((0..count).map(|number| first + number as f64 * spacing_hz).filter(passes));
        }
        comb.sort_by(f64::total_cmp);
        // The channels of two such narrow bands may overlap.
        comb.dedup_by(|later, earlier| *later - *earlier < 0.999 * spacing_hz);
        comb
    }

    /// How far below the target of its ROADM `line` may start: from a transmitter, or from the lines
    /// `onward`, each with the power that it delivers.
    fn shortfall_db<'a>(
        &self,
        line: &OpticalLine,
        comb: &[f64],
        onward: impl Iterator<Item = (&'a OpticalLine, f64)>,
    ) -> f64 {
        let (Some(roadm), Some(start_dbm)) = (&self.roadms[line.source], line.start_dbm) else {
            return 0.0;
        };
        let transmitter_dbm = self.reference.transmitter_dbm.unwrap_or(self.reference.power_dbm);
        let inputs = onward.map(|(from, dbm)| (Some(&*from.last_id), dbm));
        let shortfall_db = |(from, dbm): (Option<&str>, f64)| {
            let passage = roadm.passage(from, Some(&line.first_id));
            start_dbm - dbm + comb.iter().map(|&hz| passage.at(hz).loss_db).fold(0.0, f64::max)
        };
        inputs.chain([(None, transmitter_dbm)]).map(shortfall_db).fold(0.0, f64::max)
    }

    /// The least and the most noise per Hz of all add stages, or of all drop stages.
    fn stage_noise(&self, is_add: bool, combs: &[Vec<f64>]) -> Range<f64> {
        let mut noise = f64::INFINITY..0.0_f64;
        for (line, comb) in self.lines.iter().zip(combs) {
            let passage = match is_add {
                true => self.roadms[line.source]
                    .as_ref()
                    .map(|it| it.passage(None, Some(&line.first_id))),
                false => self.roadms[line.target]
                    .as_ref()
                    .map(|it| it.passage(Some(&line.last_id), None)),
            };
            for per_hz in comb.iter().map(|&hz| passage.map_or(0.0, |it| it.at(hz).noise_per_hz)) {
                noise = noise.start.min(per_hz)..noise.end.max(per_hz);
            }
        }
        noise
    }
}

/// The first slot of `band_hz` that `line` passes, and the slot after the last.
fn passband(line: &OpticalLine, band_hz: &Range<f64>, slot_hz: f64) -> [usize; 2] {
    let edge_hz = |slot: usize| band_hz.start + slot as f64 * slot_hz;
    let passes = |&slot: &usize| line.passes(&(edge_hz(slot)..edge_hz(slot + 1)));
    let slots = 0..((band_hz.end - band_hz.start) / slot_hz).round() as usize;
    let ends = slots.clone().find(passes).zip(slots.rev().find(passes));
    ends.map_or([0, 0], |(first, last)| [first, last + 1])
}

/// The curves that give `added` for the reference channels at `comb`, and scale to other channels.
fn link(
    propagator: &mut Propagator,
    added: &AddedNoise<'_>,
    comb: &[f64],
    passband: Vec<[usize; 2]>,
) -> EquippedLink {
    let power_w = 1e-3 * from_db(propagator.reference.power_dbm);
    let gain =
        |(&hz, added): (&f64, &f64)| (hz, added / ase(&propagator.channel(hz, power_w), 1.0));
    let noise_gain =
        (!comb.is_empty()).then(|| Curve::through(comb.iter().zip(&added.ase).map(gain)));
    let mut by_fibre = Vec::<([f64; 3], Vec<f64>)>::new();
    for (fibre, nli) in &added.nli {
        let [loss, dispersion] =
            [&fibre.loss_db_km, &fibre.dispersion].map(|it| it.at(REFERENCE_HZ));
        let parameters = [loss, dispersion, fibre.gamma_w_km];
        match by_fibre.iter_mut().find(|known| known.0 == parameters) {
            Some((_, sums)) => sums.iter_mut().zip(nli).for_each(|(sum, more)| *sum += more),
            None => by_fibre.push((parameters, nli.clone())),
        }
    }
    let weights = |(parameters, nli): ([f64; 3], Vec<f64>)| {
        let long = propagator.long_span_nli(|_| parameters, comb, &vec![power_w; comb.len()]);
        let weights = nli.iter().zip(long).map(|(nli, long)| nli / long);
        (parameters, Curve::through(comb.iter().copied().zip(weights)))
    };
    EquippedLink { passband, noise_gain, fibres: by_fibre.into_iter().map(weights).collect() }
}
