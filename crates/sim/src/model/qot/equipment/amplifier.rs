//! The gain and the noise figure of an amplifier.

use super::BAND_TOLERANCE_HZ;
use crate::model::qot::curve::Curve;
use eonsim_physics::{from_db, to_db};
use std::{ops::Range, sync::Arc};

/// An amplifier's OSNR in dB is its input power in dBm, less its noise figure, plus this.
const OSNR_OFFSET_DB: f64 = 58.0;

/// A type of amplifier in a library.
#[derive(Clone, Debug)]
pub(crate) struct AmplifierType {
    pub band_hz: Range<f64>,
    /// Below this gain, an attenuator before the amplifier makes up the difference.
    pub least_gain_db: f64,
    /// The highest gain that is flat over the band.
    pub flat_gain_db: f64,
    /// The highest total output power.
    pub most_dbm: f64,
    pub noise: NoiseModel,
    pub gain_ripple_db: Curve,
    pub noise_ripple_db: Curve,
    /// The dynamic gain tilt: how much each frequency's gain moves when the amplifier is tilted.
    /// Without it, a tilt is a straight line.
    pub tilt_shape: Option<Curve>,
    /// Whether it stands for a hybrid of Raman pumps and an amplifier.
    pub is_raman: bool,
}

/// How the noise figure depends on the operating point. Polynomials begin with the highest power.
#[derive(Clone, Debug)]
pub(crate) enum NoiseModel {
    /// Two coils with an attenuator between them, given by the noise figures at the highest flat
    /// gain and at the least gain.
    TwoCoils { least_db: f64, most_db: f64 },
    /// The noise figure as a polynomial of the gain less the highest flat gain.
    OfGain(Vec<f64>),
    /// OpenROADM's OSNR, as a polynomial of the input power in 50 GHz.
    OsnrOfPower(Vec<f64>),
    /// OpenROADM's noise mask for a preamplifier and a booster together.
    OpenRoadmPreamplifier,
    /// OpenROADM's booster, whose noise the preamplifier's mask includes.
    Noiseless,
    /// Two amplifiers in a row, of which the first runs at its highest flat gain.
    TwoStages([Arc<AmplifierType>; 2]),
}

/// An amplifier in a line, with its settings.
#[derive(Clone, Debug)]
pub(crate) struct Amplifier {
    pub kind: Arc<AmplifierType>,
    pub setting: GainSetting,
    /// The attenuators before and after it.
    pub input_loss_db: f64,
    pub output_loss_db: f64,
    /// The gain at the longest wavelength of its band over that at the shortest.
    pub tilt_db: f64,
}

/// What decides an amplifier's gain.
#[derive(Clone, Copy, Debug)]
pub(crate) enum GainSetting {
    /// Each channel's output power over the reference power, in dB.
    PowerOffset(f64),
    /// The gain itself, in dB.
    Gain(f64),
}

impl AmplifierType {
    pub fn passes(&self, spectrum_hz: &Range<f64>) -> bool {
        self.band_hz.start - BAND_TOLERANCE_HZ <= spectrum_hz.start
            && spectrum_hz.end <= self.band_hz.end + BAND_TOLERANCE_HZ
    }

    /// The noise figure without its ripple, as a linear ratio. `input_dbm` is the power in 50 GHz.
    pub fn noise_factor(&self, gain_db: f64, input_dbm: f64) -> f64 {
        let padding_db = (self.least_gain_db - gain_db).max(0.0);
        let excess_db = gain_db + padding_db - self.flat_gain_db;
        let polynomial = |terms: &[f64], x: f64| terms.iter().fold(0.0, |sum, it| sum * x + it);
        let of_osnr = |osnr_db: f64| from_db(input_dbm - osnr_db + OSNR_OFFSET_DB);
        let unpadded = match &self.noise {
            NoiseModel::TwoCoils { least_db, most_db } => {
                // The second coil's noise counts with the loss before it (Friis). Below the highest
                // flat gain, that loss grows by 2 dB for each dB, since the attenuator keeps the
                // gain flat.
                let loss = |excess_db: f64| from_db(-excess_db - excess_db.min(0.0));
                let at_least_gain = loss(self.least_gain_db - self.flat_gain_db);
                let part = (loss(excess_db) - 1.0) / (at_least_gain - 1.0);
                from_db(*least_db) + part * (from_db(*most_db) - from_db(*least_db))
            }
            NoiseModel::OfGain(terms) => from_db(polynomial(terms, excess_db.min(0.0))),
            NoiseModel::OsnrOfPower(terms) => of_osnr(polynomial(terms, input_dbm)),
            NoiseModel::OpenRoadmPreamplifier => {
                of_osnr(((4.0 * input_dbm + 275.0) / 7.0).min(33.0))
            }
            NoiseModel::Noiseless => 0.0,
            NoiseModel::TwoStages([first, second]) => {
                let first_db = first.flat_gain_db;
                return first.noise_factor(first_db, input_dbm)
                    + second.noise_factor(gain_db - first_db, input_dbm) / from_db(first_db);
            }
        };
        unpadded * from_db(padding_db)
    }
}

impl Amplifier {
    /// The gain of each channel in dB, with ripple and tilt, such that the total power grows by
    /// `gain_db`.
    pub fn gains_db(&self, gain_db: f64, centres_hz: &[f64], powers_w: &[f64]) -> Vec<f64> {
        let kind = &self.kind;
        let shape = |hz| kind.tilt_shape.as_ref().map(|shape| shape.at(hz));
        let tilted: Vec<_> = centres_hz.iter().map(|&hz| shape(hz).unwrap_or(hz)).collect();
        let (wanted, found) =
            (-self.tilt_db / (kind.band_hz.end - kind.band_hz.start), slope(centres_hz, &tilted));
        let scale = if found.is_normal() { wanted / found } else { 0.0 };
        let mut gains_db = Vec::from_iter(
            (centres_hz.iter().zip(&tilted))
                .map(|(&hz, value)| kind.gain_ripple_db.at(hz) + scale * (value - tilted[0])),
        );
        let mean_db =
            to_db(gains_db.iter().map(|&db| from_db(db)).sum::<f64>() / tilted.len() as f64);
        gains_db.iter_mut().for_each(|db| *db += gain_db - mean_db);

        // Unequal input powers change the total gain, and the amplifier corrects that with its pump.
        let total_w: f64 = powers_w.iter().sum();
        let response: Vec<_> = centres_hz.iter().map(|&hz| shape(hz).unwrap_or(1.0)).collect();
        let mean_response = response.iter().sum::<f64>() / response.len() as f64;
        for _ in 0..3 {
            let output_w: f64 =
                powers_w.iter().zip(&gains_db).map(|(w, &db)| w * from_db(db)).sum();
            let step = (gain_db - to_db(output_w / total_w)) / mean_response;
            if step.abs() < 1e-6 {
                break;
            }
            gains_db.iter_mut().zip(&response).for_each(|(db, response)| *db += step * response);
        }
        gains_db
    }
}

/// The slope of the least-squares line.
fn slope(xs: &[f64], ys: &[f64]) -> f64 {
    let mean = xs.iter().sum::<f64>() / xs.len() as f64;
    let moment = |values: &[f64]| -> f64 {
        xs.iter().zip(values).map(|(x, value)| (x - mean) * (value - values[0])).sum()
    };
    moment(ys) / moment(xs)
}
