//! The terms that a real network adds to a bare line: transceivers, ROADMs, connectors, and spans
//! that differ.

use super::curve::Curve;
use eonsim_physics::from_db;
use serde::Serialize;

/// An optical signal-to-noise ratio (OSNR) counts the noise in this bandwidth, which is 0.1 nm.
const OSNR_BANDWIDTH_HZ: f64 = 12.5e9;

/// The settings of `[physical]` that a bare line lacks.
// Unless all are at their defaults, the serialized form goes into the digest. So no name may change,
// and a new field must be skipped at its default.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Terms {
    pub terminals: TerminalNoise,
    /// The loss that a booster makes good at the start of each link. With 0 there is no booster.
    pub roadm_loss_db: f64,
    /// The losses at both ends of each span that states no loss of its own.
    pub loss_before_db: f64,
    pub loss_after_db: f64,
    /// For each band, the launch power at its high edge over that at its low edge. Empty if no band
    /// is tilted.
    pub launch_tilt_db: Vec<f64>,
    /// The sub-bands of each band, if there are several.
    pub sub_bands: Option<usize>,
    /// Whether a new lightpath may push live ones below their thresholds.
    pub counts_harm: bool,
    /// What the network file states of each span of each fibre. Empty if it states nothing.
    pub spans: Vec<Vec<SpanTerms>>,
    /// With an equipment library, one for each edge. They replace the spans.
    pub equipped: Vec<EquippedLink>,
}

/// The noise that a lightpath gets once, at its two ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct TerminalNoise {
    /// The transceivers' own noise-to-signal ratio, which is the same at any symbol rate.
    pub transceiver: f64,
    /// The noise-to-signal ratio of the add and drop stages, for each Hz of the symbol rate.
    pub per_hz: f64,
}

/// What one span has of its own. A fibre parameter that is `None` is the scenario's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct SpanTerms {
    /// The attenuation, dispersion and gamma, in the units of their keys.
    pub fibre: [Option<f64>; 3],
    pub loss_before_db: Option<f64>,
    pub loss_after_db: Option<f64>,
    /// The span's launch power over the scenario's.
    pub power_offset_db: f64,
}

/// One direction of a link, as its equipment treats a fully loaded spectrum.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct EquippedLink {
    /// For each band, the first slot that the amplifiers pass, and the slot after the last.
    pub passband: Vec<[usize; 2]>,
    /// The sum over the amplifiers of the noise factor times the launch power over the input power.
    pub noise_gain: Option<Curve>,
    /// The attenuation, dispersion and gamma of each type of fibre, with the link's NLI in it as a
    /// multiple of that of one infinitely long span at the launch power.
    pub fibres: Vec<([f64; 3], Curve)>,
}

impl TerminalNoise {
    /// The value of `per_hz` for a stage with this OSNR.
    pub fn per_hz_of(osnr_db: f64) -> f64 {
        from_db(-osnr_db) / OSNR_BANDWIDTH_HZ
    }

    #[inline]
    pub fn at(self, symbol_hz: f64) -> f64 {
        self.transceiver + self.per_hz * symbol_hz
    }
}
