//! A network with the equipment of a GNPy library: fibres, amplifiers and ROADMs.
//!
//! Each edge is an [`OpticalLine`] of [`Element`]s. `propagation` sends a comb of reference channels
//! through them, and keeps each channel's power and noise. That gives the GSNR of a path, and `links`
//! sums it up for each link in the form that a simulation adds along paths. The models follow the
//! documentation of GNPy (github.com/Telecominfraproject/oopt-gnpy), version 3.0.1.

mod amplifier;
mod links;
mod propagation;
mod roadm;

pub(crate) use amplifier::{Amplifier, AmplifierType, GainSetting, NoiseModel};
pub(crate) use propagation::Propagator;
pub(crate) use roadm::{Passage, PassageBand, PassageKind, Roadm};

use super::{curve::Curve, link_noise::REFERENCE_HZ};
use std::ops::Range;

/// A channel may exceed an amplifier's band by this much, which allows for rounding.
const BAND_TOLERANCE_HZ: f64 = 1e6;

/// The equipment of a whole network.
#[derive(Clone, Debug)]
pub(crate) struct Equipment {
    pub reference: ReferenceComb,
    /// For each node, its ROADM if it has one.
    pub roadms: Vec<Option<Roadm>>,
    /// One for each edge.
    pub lines: Vec<OpticalLine>,
}

/// The equal channels for which a network is designed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ReferenceComb {
    /// The centre of the lowest channel.
    pub first_hz: f64,
    pub channels: usize,
    pub spacing_hz: f64,
    pub symbol_hz: f64,
    /// The power of a channel that the amplifiers' offsets refer to.
    pub power_dbm: f64,
    /// The power that leaves a transmitter, if it is not `power_dbm`.
    pub transmitter_dbm: Option<f64>,
    pub transmitter_osnr_db: f64,
}

/// One direction of a link: an optical multiplex section (OMS).
#[derive(Clone, Debug)]
pub(crate) struct OpticalLine {
    pub source: usize,
    pub target: usize,
    /// The ids of the first and the last element, by which ROADMs know the line.
    pub first_id: String,
    pub last_id: String,
    /// The power to which the ROADM at the source lowers each channel, if there is one.
    pub start_dbm: Option<f64>,
    pub elements: Vec<Element>,
}

/// A part of a line.
#[derive(Clone, Debug)]
pub(crate) enum Element {
    /// A splice, with its loss in dB.
    Splice(f64),
    Fibre(FibreSpan),
    /// The amplifiers of one site, each for its own band.
    Amplifiers(Vec<Amplifier>),
}

/// One length of fibre with its connectors.
#[derive(Clone, Debug)]
pub(crate) struct FibreSpan {
    pub km: f64,
    pub loss_db_km: Curve,
    /// At each frequency, the dispersion in ps/(nm km) that gives the same β₂ at 1550 nm.
    pub dispersion: Curve,
    /// At 1550 nm.
    pub gamma_w_km: f64,
    pub loss_before_db: f64,
    /// With the lumped losses along the fibre, which do not lower its NLI in GNPy's GN model.
    pub loss_after_db: f64,
}

impl ReferenceComb {
    pub fn centres_hz(&self) -> impl Iterator<Item = f64> + '_ {
        (0..self.channels).map(|number| self.first_hz + number as f64 * self.spacing_hz)
    }

    /// The spectrum that the channel at `centre_hz` takes.
    pub fn slot_hz(&self, centre_hz: f64) -> Range<f64> {
        centre_hz - self.spacing_hz / 2.0..centre_hz + self.spacing_hz / 2.0
    }
}

impl FibreSpan {
    /// The whole loss at 1550 nm, which is what a design makes good.
    pub fn loss_db(&self) -> f64 {
        self.loss_before_db + self.km * self.loss_db_km.at(REFERENCE_HZ) + self.loss_after_db
    }
}

impl OpticalLine {
    /// Whether every site of amplifiers has one whose band holds `spectrum_hz`.
    pub fn passes(&self, spectrum_hz: &Range<f64>) -> bool {
        self.elements.iter().all(|element| match element {
            Element::Amplifiers(site) => site.iter().any(|it| it.kind.passes(spectrum_hz)),
            _ => true,
        })
    }
}
