//! Sends a comb of channels through lines and ROADMs.
//!
//! As in GNPy, a channel's power includes its noise. So noise takes power from the signal, and
//! causes NLI like the signal.

use super::{Amplifier, Element, Equipment, FibreSpan, GainSetting, OpticalLine, ReferenceComb};
use crate::model::qot::{link_noise::ase, terms::TerminalNoise};
use eonsim_physics::{Channel, Fibre, Noise, from_db, to_db};
use std::collections::HashMap;

/// The most coefficients of NLI that are kept, over all types of fibre.
const MOST_COEFFICIENTS: usize = 4_000_000;

/// Channels on their way, by rising frequency.
pub(super) struct Light {
    pub centres_hz: Vec<f64>,
    /// With the noise.
    pub powers_w: Vec<f64>,
    /// ASE and NLI, as fractions of the power.
    noise: Vec<Noise>,
}

/// The noise that a line adds to each channel, as the natural logarithm of the factor by which the
/// signal's fraction of the power falls. These logarithms add along a path.
pub(super) struct AddedNoise<'a> {
    pub ase: Vec<f64>,
    pub nli: Vec<(&'a FibreSpan, Vec<f64>)>,
}

/// Computes the noise of reference channels, and keeps the coefficients of NLI for the next time.
pub(crate) struct Propagator {
    /// Its power may be changed between calls.
    pub reference: ReferenceComb,
    /// By the frequencies and the fibre's parameters at each, the NLI-to-signal ratio that each
    /// channel gets from 1 W in each channel, over an infinitely long span.
    coefficients: HashMap<Vec<u64>, Vec<f64>>,
}

impl Light {
    pub fn new(centres_hz: &[f64], dbm: f64) -> Self {
        Self {
            centres_hz: centres_hz.to_vec(),
            powers_w: vec![1e-3 * from_db(dbm); centres_hz.len()],
            noise: vec![Noise::default(); centres_hz.len()],
        }
    }

    fn attenuate(&mut self, loss_db: impl Fn(f64) -> f64) {
        let channels = self.powers_w.iter_mut().zip(&self.centres_hz);
        channels.for_each(|(power_w, &hz)| *power_w *= from_db(-loss_db(hz)));
    }

    /// Scales down all that a channel has, so that new noise can take the fraction `part` of it.
    fn make_room(&mut self, channel: usize, part: f64) -> &mut Noise {
        let noise = &mut self.noise[channel];
        (noise.ase, noise.nli) = (noise.ase * (1.0 - part), noise.nli * (1.0 - part));
        noise
    }
}

impl Propagator {
    pub fn new(reference: ReferenceComb) -> Self {
        Self { reference, coefficients: HashMap::new() }
    }

    pub(super) fn transmitter_dbm(&self) -> f64 {
        self.reference.transmitter_dbm.unwrap_or(self.reference.power_dbm)
    }

    /// The noise-to-signal ratios at the end of `path`, which has at least one edge. The ASE
    /// includes the noise of the transmitter and of the ROADMs.
    pub fn noise_along(
        &mut self,
        equipment: &Equipment,
        path: &[usize],
        centres_hz: &[f64],
    ) -> Vec<Noise> {
        let mut light = Light::new(centres_hz, self.transmitter_dbm());
        let transmitter = TerminalNoise::per_hz_of(self.reference.transmitter_osnr_db);
        let (mut per_hz, mut from) = (vec![transmitter; centres_hz.len()], None);
        let lines = path.iter().map(|&edge| Some(&equipment.lines[edge]));
        for to in lines.chain([None]) {
            let node = to.map(|it| it.source).or(from.map(|it: &OpticalLine| it.target));
            if let Some(roadm) = node.and_then(|node| equipment.roadms[node].as_ref()) {
                let passage =
                    roadm.passage(from.map(|it| &*it.last_id), to.map(|it| &*it.first_id));
                light.attenuate(|hz| passage.at(hz).loss_db);
                let channels = per_hz.iter_mut().zip(centres_hz);
                channels.for_each(|(sum, &hz)| *sum += passage.at(hz).noise_per_hz);
            }
            let Some(line) = to else { break };
            let most_w = line.start_dbm.map_or(f64::INFINITY, |dbm| 1e-3 * from_db(dbm));
            light.powers_w.iter_mut().for_each(|power_w| *power_w = power_w.min(most_w));
            self.cross(line, &mut light);
            from = to;
        }
        for (noise, per_hz) in light.noise.iter_mut().zip(per_hz) {
            let signal = 1.0 - noise.total();
            noise.ase = noise.ase / signal + per_hz * self.reference.symbol_hz;
            noise.nli /= signal;
        }
        light.noise
    }

    /// Sends `light` through `line`, which must pass all its channels.
    pub(super) fn cross<'a>(&mut self, line: &'a OpticalLine, light: &mut Light) -> AddedNoise<'a> {
        let count = light.centres_hz.len();
        let mut added = AddedNoise { ase: vec![0.0; count], nli: Vec::new() };
        // The gains are set for this power, whatever power really comes.
        let mut design_dbm = vec![line.start_dbm.unwrap_or(self.transmitter_dbm()); count];
        for element in &line.elements {
            match element {
                Element::Splice(loss_db) => {
                    light.attenuate(|_| *loss_db);
                    design_dbm.iter_mut().for_each(|dbm| *dbm -= loss_db);
                }
                Element::Fibre(fibre) => {
                    added.nli.push((fibre, self.cross_fibre(fibre, light)));
                    design_dbm.iter_mut().for_each(|dbm| *dbm -= fibre.loss_db());
                }
                Element::Amplifiers(site) => {
                    for amplifier in site {
                        self.amplify(amplifier, light, &mut design_dbm, &mut added.ase);
                    }
                }
            }
        }
        added
    }

    fn amplify(
        &self,
        amplifier: &Amplifier,
        light: &mut Light,
        design_dbm: &mut [f64],
        added_ase: &mut [f64],
    ) {
        let (reference, kind) = (&self.reference, &amplifier.kind);
        let is_inside = |&hz: &f64| kind.passes(&reference.slot_hz(hz));
        let Some(first) = light.centres_hz.iter().position(is_inside) else { return };
        let count = light.centres_hz[first..].iter().take_while(|hz| is_inside(hz)).count();
        let band = first..first + count;

        let input_dbm = design_dbm[first] - amplifier.input_loss_db;
        let wanted_dbm = match amplifier.setting {
            GainSetting::PowerOffset(db) => reference.power_dbm + db,
            GainSetting::Gain(db) => input_dbm + db,
        };
        let output_dbm =
            wanted_dbm.min(kind.most_dbm - to_db(count.min(reference.channels) as f64));
        design_dbm[band.clone()].fill(output_dbm - amplifier.output_loss_db);

        let powers_w = &mut light.powers_w[band.clone()];
        powers_w.iter_mut().for_each(|power_w| *power_w *= from_db(-amplifier.input_loss_db));
        let total_dbm = to_db(1e3 * powers_w.iter().sum::<f64>());
        let gain_db = (output_dbm - input_dbm).min(kind.most_dbm - total_dbm);
        let in_50_ghz_dbm = total_dbm + to_db(50e9 / reference.spacing_hz / count as f64);
        let noise_factor = kind.noise_factor(gain_db, in_50_ghz_dbm);
        let gains_db = amplifier.gains_db(gain_db, &light.centres_hz[band.clone()], powers_w);
        for (at, gain_db) in band.zip(gains_db) {
            let mut channel = self.channel(light.centres_hz[at], light.powers_w[at]);
            channel.noise_factor =
                noise_factor * from_db(kind.noise_ripple_db.at(channel.centre_hz));
            let ratio = ase(&channel, 1.0);
            let part = ratio / (1.0 + ratio);
            light.make_room(at, part).ase += part;
            light.powers_w[at] *= (1.0 + ratio) * from_db(gain_db - amplifier.output_loss_db);
            added_ase[at] += libm::log1p(ratio);
        }
    }

    fn cross_fibre(&mut self, fibre: &FibreSpan, light: &mut Light) -> Vec<f64> {
        light.attenuate(|_| fibre.loss_before_db);
        let loss_db = |hz| fibre.km * fibre.loss_db_km.at(hz);
        // A span's NLI is that of an infinitely long one, times the square of the part that it absorbs.
        let absorbed_w = (light.powers_w.iter().zip(&light.centres_hz))
            .map(|(power_w, &hz)| power_w * (1.0 - from_db(-loss_db(hz))));
        let absorbed_w = Vec::from_iter(absorbed_w);
        let parameters = |hz| [fibre.loss_db_km.at(hz), fibre.dispersion.at(hz), fibre.gamma_w_km];
        let mut nli = self.long_span_nli(parameters, &light.centres_hz, &absorbed_w);
        for (at, nli) in nli.iter_mut().enumerate() {
            // The GN model is far from valid long before NLI takes nearly all the power.
            let part = nli.min(0.99);
            light.make_room(at, part).nli += part;
            *nli = -libm::log1p(-part);
        }
        light.attenuate(|hz| loss_db(hz) + fibre.loss_after_db);
        nli
    }

    /// Each channel's NLI-to-signal ratio on an infinitely long span. `parameters` gives the fibre's
    /// attenuation, dispersion and gamma for a frequency.
    pub(super) fn long_span_nli(
        &mut self,
        parameters: impl Fn(f64) -> [f64; 3],
        centres_hz: &[f64],
        powers_w: &[f64],
    ) -> Vec<f64> {
        let each: Vec<_> = centres_hz.iter().map(|&hz| parameters(hz)).collect();
        let key = Vec::from_iter(each.iter().flatten().chain(centres_hz).map(|it| it.to_bits()));
        if !self.coefficients.contains_key(&key) {
            if self.coefficients.len() * each.len().pow(2) > MOST_COEFFICIENTS {
                self.coefficients.clear();
            }
            let channels: Vec<_> = centres_hz.iter().map(|&hz| self.channel(hz, 1.0)).collect();
            let pairs = (0..each.len()).flat_map(|on| (0..each.len()).map(move |by| (on, by)));
            let coefficients = Vec::from_iter(pairs.map(|(on, by): (usize, usize)| {
                let [loss, dispersion, gamma] = each[by];
                let fibre = Fibre::gn(loss, dispersion.midpoint(each[on][1]), gamma);
                match on == by {
                    true => fibre.own_interference(&channels[on])[0],
                    false => fibre.interference(&channels[on], &channels[by])[0],
                }
            }));
            self.coefficients.insert(key.clone(), coefficients);
        }
        let rows = self.coefficients[&key].chunks(each.len());
        rows.map(|row| row.iter().zip(powers_w).map(|(it, w)| it * w * w).sum()).collect()
    }

    /// A reference channel, with a noise factor of 1.
    pub(super) fn channel(&self, centre_hz: f64, power_w: f64) -> Channel {
        let mut channel = Channel::new(centre_hz / 1e12, self.reference.symbol_hz / 1e9, 0.0, 0.0);
        channel.power_w = power_w;
        channel
    }
}
