//! The GN and ISRS GN models and crosstalk, written out plainly and always summed from nothing.

use std::f64::consts::PI;

const LOSS: f64 = 0.2e-3 * std::f64::consts::LN_10 / 10.0;
const LIGHT: f64 = 299_792_458.0;
const REFERENCE_HZ: f64 = LIGHT / 1550e-9;
const RAMAN: f64 = 0.5e-15;

use crate::{
    case::{Case, FORMATS, THRESHOLDS_DB},
    terms::{SPAN_KM, Spans, Terms},
};
use rand::{Rng, RngExt};

pub struct Optics {
    pub is_actual: bool,
    pub has_raman: bool,
    pub margin_db: f64,
    dbm: f64,
    is_per_slot: bool,
    coupling_per_km: f64,
    pub terms: Terms,
    /// The slots of each band.
    pub bands: Vec<usize>,
    /// Under full loading: by link, band, core and first slot.
    full: Vec<Vec<Vec<Vec<f64>>>>,
}

/// A band, a first slot and a width, without guard slots.
pub type Window = [usize; 3];

/// What the lit channels' Raman scattering depends on.
struct Tilt {
    total: f64,
    mean: f64,
    rise: f64,
    gain_at_mean: f64,
}

fn effective_m(spans: &Spans) -> f64 {
    (1.0 - (-LOSS * spans.metres).exp()) / LOSS
}

/// The noise of an amplifier with a noise figure of 5 dB, as a share of the signal.
fn ase([centre, width, power]: [f64; 3], gain: f64) -> f64 {
    6.626_070_15e-34 * centre * 10_f64.powf(0.5) * gain * width / power
}

impl Optics {
    pub fn random(rng: &mut impl Rng) -> Self {
        let is_actual = rng.random_bool(0.5);
        Self {
            is_actual,
            has_raman: rng.random_bool(0.4),
            margin_db: [0.0, 0.7][rng.random_range(0..2)],
            dbm: rng.random_range(-4..2).into(),
            is_per_slot: !is_actual || rng.random_bool(0.6),
            coupling_per_km: [0.0, 4e-6][rng.random_range(0..2)],
            terms: Terms::default(),
            bands: Vec::new(),
            full: Vec::new(),
        }
    }

    /// The cores lie in a row.
    pub fn text(&self, cores: usize) -> String {
        let Self { margin_db, dbm, coupling_per_km, .. } = self;
        let format = |((name, bits, _), db): (&(&str, f64, _), f64)| {
            format!(
                "{{ name = '{name}', bits = {bits}, snr_db = {db}{} }}",
                self.terms.format_text(*bits)
            )
        };
        let formats: Vec<_> = FORMATS.iter().zip(THRESHOLDS_DB).map(format).collect();
        let pairs: Vec<_> = (1..cores).map(|core| [core - 1, core]).collect();
        format!(
            "modulation = {{ model = 'snr', margin_db = {margin_db}, formats = [{}] }}\n\
             physical = {{ model = '{}', loading = '{}', span_km = {SPAN_KM}, raman_slope_w_km_thz = 0.5, \
             launch_dbm{} = {dbm}, crosstalk_per_km = {coupling_per_km:e}{}{} }}\n",
            formats.join(", "),
            if self.has_raman { "isrs-gn" } else { "gn" },
            if self.is_actual { "actual" } else { "full" },
            if self.is_per_slot { "_per_slot" } else { "" },
            if cores > 1 { format!(", neighbours = {pairs:?}") } else { String::new() },
            self.terms.text(),
        )
    }

    /// The centre, width and power.
    fn channel(&self, [band, first, width]: Window) -> [f64; 3] {
        let centre = [193e12, 190e12][band] + 12.5e9 * (first as f64 + width as f64 / 2.0);
        let shares = if self.is_per_slot { width as f64 } else { 1.0 };
        let up = (first as f64 + width as f64 / 2.0) / self.bands[band] as f64 - 0.5;
        let dbm = self.dbm + self.terms.tilt_db[band] * up;
        [centre, self.terms.symbol_hz(width), shares * 1e-3 * 10_f64.powf(dbm / 10.0)]
    }

    /// The noise of `own` over a link, as a share of its signal. `lit` includes it.
    pub fn noise(&self, km: f64, own: Window, lit: &[Window]) -> f64 {
        self.worst_noise(own, lit, &self.tilts(km, &[lit]), 1.0)
    }

    /// Each kind of span of a link, with its tilt under each pattern of lit channels.
    fn tilts(&self, km: f64, patterns: &[&[Window]]) -> Vec<(Spans, Vec<Tilt>)> {
        let with_tilts = |spans| {
            let tilts = patterns.iter().map(|lit| self.tilt(&spans, lit)).collect();
            (spans, tilts)
        };
        self.terms.spans(km).into_iter().map(with_tilts).collect()
    }

    fn tilt(&self, spans: &Spans, lit: &[Window]) -> Tilt {
        let all =
            lit.iter().map(|&it| self.channel(it)).map(|[f, b, p]| [f, b, p * spans.in_fibre]);
        let total: f64 = all.clone().map(|[.., power]| power).sum();
        let mean = all.clone().map(|[centre, _, power]| centre * power).sum::<f64>() / total;
        let rise = total * RAMAN * effective_m(spans);
        let gain_at_mean = all.map(|[fk, _, pk]| pk / total * (rise * (mean - fk)).exp()).sum();
        Tilt { total, mean, rise, gain_at_mean }
    }

    /// The same with all of `lit` interfering, `times` as much as they do, under the worst pattern.
    fn worst_noise(
        &self,
        own: Window,
        lit: &[Window],
        link: &[(Spans, Vec<Tilt>)],
        times: f64,
    ) -> f64 {
        let each = Vec::from_iter(link.iter().map(|it| self.in_spans(own, lit, it, times)));
        let sums = (0..each[0].len()).map(|pattern| each.iter().map(|it| it[pattern]).sum::<f64>());
        sums.fold(0.0, f64::max) + ase(self.channel(own), self.terms.booster())
    }

    fn in_spans(
        &self,
        own: Window,
        lit: &[Window],
        (spans, tilts): &(Spans, Vec<Tilt>),
        times: f64,
    ) -> Vec<f64> {
        let (effective, dispersion, gamma) = (effective_m(spans), spans.dispersion, spans.gamma);
        let (wave, turn) = (1550e-9_f64, 2.0 * PI * LIGHT);
        let (beta2, beta3) = (
            -dispersion * wave * wave / turn,
            wave.powi(3) * (wave * 67.0 + 2.0 * dispersion) / (turn * turn),
        );
        let ([f, b, p], all) =
            (self.channel(own), lit.iter().map(|&it| (it == own, self.channel(it))));
        let mut nli = vec![0.0; tilts.len()];
        for (is_own, [fk, bk, pk]) in all {
            let pk = pk * spans.in_fibre * if is_own { 1.0 } else { times.sqrt() };
            let [plain, times_t] = if self.has_raman {
                let beta = (beta2 + PI * beta3 * (f + fk - 2.0 * REFERENCE_HZ)).abs();
                let u = PI * PI * beta * if is_own { 1.5 } else { 2.0 * (fk - f).abs() };
                let (weight, z, curve): (_, _, fn(f64) -> f64) = match is_own {
                    true => (4.0 * PI / (9.0 * b * b), u * b * b / (PI * LOSS), f64::asinh),
                    false => (32.0 / (27.0 * bk), u * b / LOSS, f64::atan),
                };
                let (whole, half) = (curve(z), curve(z / 2.0));
                [2.0 * half - whole, whole - half / 2.0]
                    .map(|it| it * weight * (gamma * pk).powi(2) / (3.0 * LOSS * u))
            } else {
                let gamma =
                    gamma * f / REFERENCE_HZ * (1.0 + 1.9018e-3 / gamma * (f / REFERENCE_HZ).ln());
                let x = PI * PI * beta2.abs() * b / LOSS;
                let spread = (x * (fk - f + bk / 2.0)).asinh() - (x * (fk - f - bk / 2.0)).asinh();
                let weight = if is_own { 16.0 } else { 32.0 } / 27.0;
                let scale = (gamma * effective).powi(2) * LOSS / (4.0 * PI * beta2.abs());
                [scale * weight * (pk / bk).powi(2) * spread, 0.0]
            };
            for (nli, tilt) in nli.iter_mut().zip(tilts) {
                *nli +=
                    plain + times_t * (2.0 - tilt.total * RAMAN * (fk - tilt.mean) / LOSS).powi(2);
            }
        }
        let under = |(tilt, nli): (&Tilt, f64)| {
            let shift = if self.has_raman {
                tilt.gain_at_mean * (tilt.rise * (f - tilt.mean)).exp()
            } else {
                1.0
            };
            let gain = (LOSS * spans.metres).exp() * spans.connectors * shift;
            spans.count * (ase([f, b, p * spans.launched], gain) + nli)
        };
        tilts.iter().zip(nli).map(under).collect()
    }

    pub fn crosstalk(&self, km: f64, lit_neighbours: usize) -> f64 {
        let n = lit_neighbours as f64;
        let e = (-(n + 1.0) * self.coupling_per_km * km).exp();
        n * (1.0 - e) / (1.0 + n * e)
    }

    pub fn full_snr_db(&self, links: &[usize], core: usize, [band, first, width]: Window) -> f64 {
        let on_link = |&link: &usize| self.full[link][band][core].get(first).unwrap_or(&f64::MAX);
        -10.0 * (links.iter().map(on_link).sum::<f64>() + self.terms.terminal_noise(width)).log10()
    }
}

/// Works out the worst window of every link with all its slots interfering, under the worst tilt that
/// the slots below or above some frequency give, and the stated allowance.
pub fn light_all(case: &mut Case) {
    let Some(optics) = case.optics.as_ref().filter(|optics| !optics.is_actual) else { return };
    let is_there = |link, band: usize, core| {
        (0..case.bands[band]).any(|slot| case.has(link, [band, core, slot]))
    };
    let worst = |link: usize, band: usize, core: usize| {
        let (km, slots) = (case.links[link].km, case.bands[band]);
        let windows = [1, 2, 3, 4, 6]
            .into_iter()
            .flat_map(|width| (width..=slots).map(move |end| [band, end - width, width]));
        let bands = (0..case.bands.len()).rev().filter(|&band| is_there(link, band, core));
        let all: Vec<_> =
            bands.flat_map(|band| (0..case.bands[band]).map(move |slot| [band, slot, 1])).collect();
        let cuts = if optics.has_raman { 0..all.len() } else { 0..all.len().min(1) };
        let parts = cuts.flat_map(|at| [&all[..at], &all[at..]]).filter(|part| !part.is_empty());
        let tilts = optics.tilts(km, &Vec::from_iter(parts));
        let each = windows.map(|own @ [_, first, width]| {
            let others =
                all.iter().filter(|it| it[0] != band || !(first..first + width).contains(&it[1]));
            let lit = Vec::from_iter(others.copied().chain([own]));
            (first, optics.worst_noise(own, &lit, &tilts, optics.terms.concentration()))
        });
        let each =
            Vec::from_iter(each.take(if is_there(link, band, core) { usize::MAX } else { 0 }));
        let neighbours = (0..case.cores)
            .filter(|&other| other.abs_diff(core) == 1 && is_there(link, band, other));
        let crosstalk = optics.crosstalk(km, neighbours.count());
        let in_sub_band = |starts: std::ops::Range<usize>| {
            let noise = each.iter().filter(|it| starts.contains(&it.0)).map(|it| it.1);
            vec![1.001 * noise.fold(0.0, f64::max) + crosstalk; starts.len()]
        };
        Vec::from_iter(optics.terms.sub_bands(slots).into_iter().flat_map(in_sub_band))
    };
    let in_band = |link, band: usize| {
        let cores: Vec<_> = (0..case.cores).map(|core| worst(link, band, core)).collect();
        if case.core_change {
            let worst = |first: usize| cores.iter().map(|core| core[first]).fold(0.0, f64::max);
            vec![(0..case.bands[band]).map(worst).collect(); case.cores]
        } else {
            cores
        }
    };
    let full = (0..case.links.len())
        .map(|link| (0..case.bands.len()).map(|band| in_band(link, band)).collect())
        .collect();
    case.optics.as_mut().unwrap().full = full;
}
