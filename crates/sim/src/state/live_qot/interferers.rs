//! A quick QoT estimate for all first slots on one path, under the GN model.
//!
//! In that model, the cross-channel interference (XCI) between two channels falls as they move
//! apart, and differs between links only by their spans. So the lightpaths along a path can be
//! summed once, and whole ranges of first slots ruled out. Where rounding or an omitted term could
//! change the answer, the estimate gives none, and the caller does the full computation.

use super::{
    channel_under_test::FIXED_POINT_ONE,
    signals::{Rejection, Signals},
};
use crate::model::{ChannelShape, Model, Physical};
use eonsim_physics::{Channel, Fibre, Tilt};
use eonsim_routing::Interval;

/// The live lightpaths that share a fibre, core and band with a path.
#[derive(Clone, Default)]
pub(crate) struct InterfererSet {
    pub path: Vec<usize>,
    pub lane: usize,
    /// The path's ASE noise for a channel whose [`ase_factor`] is 1.
    ase: f64,
    /// The path's nonlinear interference (NLI), in units of that of one infinitely long span.
    nli: f64,
    interferers: Vec<Interferer>,
    /// For each signal, its position in `interferers`, from 1. It is 0 for a signal that is not there.
    positions: Vec<u32>,
    /// The most by which the engine's fixed-point sums can differ from these sums.
    rounding_bound: f64,
}

/// A live lightpath that exchanges XCI with a new channel on the path.
#[derive(Clone)]
struct Interferer {
    signal: usize,
    id: u64,
    /// The centre frequency, in half slots. Either edge of the channel is `width` half slots away.
    centre: usize,
    width: usize,
    /// The factor of the XCI that this lightpath causes, summed over the spans that it shares with
    /// the path.
    xci_caused: f64,
    /// The factor of the XCI that it receives, summed over the same spans.
    sensitivity: f64,
    /// The noise that can be added before it falls below its QoT threshold.
    noise_margin: f64,
}

/// The channel that a request would get in one format and band. Its first slot is not chosen yet.
pub(crate) struct CandidateChannel<'a> {
    physical: &'a Physical,
    fibre: &'a Fibre,
    band: usize,
    width: usize,
    /// The highest noise-to-signal ratio that the format allows at set-up.
    limit: f64,
    /// Whether the [`InterfererSet`] holds all that affects the channel: there is no other band and
    /// no crosstalk.
    sees_all_interference: bool,
}

impl<'a> CandidateChannel<'a> {
    /// Gives `None` if the quick estimate does not apply: without a table of the GN model's
    /// integrals, with a launch tilt, or with core changes.
    pub fn new(model: &'a Model, lane: usize, slots: usize, format: u8) -> Option<Self> {
        let (physical, layout) = (model.physical.as_ref()?, &model.network.layout);
        let (settings, width) = (&physical.line_system.settings, slots - model.guard_slots);
        if !physical.has_integrals() || physical.line_system.has_launch_tilt() || layout.core_change
        {
            return None;
        }
        let shape = ChannelShape { slots: width, gbaud: None };
        Some(Self {
            physical,
            fibre: settings.fibre.as_ref()?,
            band: model.network.lanes()[lane].band,
            width,
            limit: physical.limits(model.modulation.formats(), format.into(), shape).at_set_up,
            sees_all_interference: layout.band_count() == 1
                && (layout.cores == 1 || settings.crosstalk_per_km == 0.0),
        })
    }

    fn channel(&self, start: usize) -> Channel {
        self.physical.line_system.channel(self.band, start, self.width)
    }
}

/// The factor of a channel's ASE-to-signal ratio that depends on the channel.
fn ase_factor(channel: &Channel) -> f64 {
    channel.centre_hz * channel.width_hz / channel.power_w
}

/// The square of the power spectral density.
fn density_squared(channel: &Channel) -> f64 {
    (channel.power_w / channel.width_hz).powi(2)
}

/// The GN integral across a channel of `width` slots whose centre is `distance` half slots away.
#[inline]
fn gn_integral(integrals: &[f64], distance: usize, width: usize) -> f64 {
    integrals[distance + width] - integrals[distance - width]
}

impl InterfererSet {
    /// Collects the live lightpaths along `path` in `lane`.
    pub fn gather(&mut self, model: &Model, signals: &Signals, path: &[usize], lane: usize) {
        let line_system =
            &model.physical.as_ref().expect("signals belong to a physical model").line_system;
        let (network, own) = (&model.network, model.network.lanes()[lane]);
        self.interferers.drain(..).for_each(|interferer| self.positions[interferer.signal] = 0);
        self.positions.resize(self.positions.len().max(signals.signals.len()), 0);
        path.clone_into(&mut self.path);
        (self.lane, self.ase, self.nli, self.rounding_bound) = (lane, 0.0, 0.0, 1e-12);
        let unit = line_system.channel(own.band, 0, 1);
        for fibre in path.iter().map(|&edge| network.spectrum().fibre(edge)) {
            let link = &line_system.links[fibre];
            let noise = link.sections[0].noise(&unit, [1.0, 0.0, 0.0, 0.0], &Tilt::default());
            let hops = &signals.by_fibre_core[fibre * network.layout.cores + own.core];
            self.ase += (noise.ase + link.other_ase(&unit)) / ase_factor(&unit);
            self.nli += noise.nli;
            self.rounding_bound +=
                2.0 * (noise.nli * (hops.len() + 1) as f64 + 2.0) / FIXED_POINT_ONE;
            for hop in hops.iter().filter(|hop| hop.carrier.band == own.band) {
                let (signal, carrier) = (&signals.signals[hop.signal], &hop.carrier);
                if self.positions[hop.signal] == 0 {
                    self.interferers.push(Interferer {
                        signal: hop.signal,
                        id: signal.id,
                        centre: 2 * carrier.start + carrier.width,
                        width: carrier.width,
                        xci_caused: 0.0,
                        sensitivity: 0.0,
                        noise_margin: (signal.limit - signal.noise) as f64 / FIXED_POINT_ONE,
                    });
                    self.positions[hop.signal] = self.interferers.len() as u32;
                }
                let interferer = &mut self.interferers[self.positions[hop.signal] as usize - 1];
                interferer.xci_caused += noise.nli * carrier.density_squared;
                interferer.sensitivity += noise.nli * carrier.sensitivity;
            }
        }
    }

    /// Whether every start from `low` to `high` misses the QoT threshold. The channel must fit at
    /// both.
    pub fn is_too_noisy(&self, candidate: &CandidateChannel<'_>, [low, high]: [usize; 2]) -> bool {
        self.least_noise(candidate, [low, high]) > candidate.limit + self.rounding_bound
    }

    /// What [`Signals::assess`] would answer, or `None` if the estimate is too close to tell.
    pub fn assess(
        &self,
        candidate: &CandidateChannel<'_>,
        start: usize,
    ) -> Option<Result<(), Rejection>> {
        let excess = self.least_noise(candidate, [start, start]) - candidate.limit;
        if excess > self.rounding_bound {
            return Some(Err(Rejection::TooNoisy));
        } else if excess > -self.rounding_bound || !candidate.sees_all_interference {
            return None;
        } else if candidate.physical.line_system.settings.terms.counts_harm {
            return Some(Ok(()));
        }
        let (centre, mut verdict) = (2 * start + candidate.width, Some(Ok(())));
        let density_squared = density_squared(&candidate.channel(start));
        for interferer in &self.interferers {
            let excess =
                interferer.excess(candidate, density_squared, interferer.centre.abs_diff(centre));
            if excess > self.rounding_bound {
                return Some(Err(Rejection::Harms(interferer.id)));
            }
            verdict = verdict.filter(|_| excess < -self.rounding_bound);
        }
        verdict
    }

    /// Calls `visit` with each range of starts that would certainly push an interferer below its
    /// threshold.
    pub fn harmful_starts(
        &self,
        candidate: &CandidateChannel<'_>,
        slots: usize,
        mut visit: impl FnMut(Interval),
    ) {
        let (width, density_squared) = (candidate.width, density_squared(&candidate.channel(0)));
        for interferer in &self.interferers {
            let harms = |distance| {
                interferer.excess(candidate, density_squared, distance) > self.rounding_bound
            };
            let (mut near, mut far) = (width + interferer.width, 2 * slots - width);
            if near < far && harms(near) {
                while far - near > 1 {
                    let middle = near.midpoint(far);
                    *if harms(middle) { &mut near } else { &mut far } = middle;
                }
                let low = interferer.centre.saturating_sub(near + width).div_ceil(2);
                visit(Interval::new(low, ((interferer.centre + near - width) / 2 + 1).min(slots)));
            }
        }
    }

    /// A lower bound on the noise at the starts from `low` to `high`. It takes the lowest
    /// frequency, and each interferer at its greatest distance.
    fn least_noise(&self, candidate: &CandidateChannel<'_>, [low, high]: [usize; 2]) -> f64 {
        let (channel, width) = (candidate.channel(low), candidate.width);
        let integrals = candidate.physical.integrals(width);
        let sensitivity = candidate.fibre.gn_sensitivity(&channel);
        let alone = self.ase * ase_factor(&channel)
            + self.nli * sensitivity * density_squared(&channel) * integrals[width];
        if alone > candidate.limit + self.rounding_bound {
            return alone;
        }
        let [low, high] = [low, high].map(|start| 2 * start + width);
        let from = |it: &Interferer| {
            let distance = it.centre.abs_diff(low).max(it.centre.abs_diff(high));
            it.xci_caused * gn_integral(integrals, distance, it.width)
        };
        alone + sensitivity * self.interferers.iter().map(from).sum::<f64>()
    }
}

impl Interferer {
    /// By how much a new channel at `distance` half slots would push this lightpath's noise above
    /// its limit.
    #[inline]
    fn excess(
        &self,
        candidate: &CandidateChannel<'_>,
        density_squared: f64,
        distance: usize,
    ) -> f64 {
        let integral =
            gn_integral(candidate.physical.integrals(self.width), distance, candidate.width);
        self.sensitivity * density_squared * integral - self.noise_margin
    }
}
