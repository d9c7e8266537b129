//! A quick judge of all the places on one path, under the GN model.
//!
//! There, what two channels do to each other falls as they move apart, and is the same on each link
//! but for its spans. So the lightpaths along a path can be summed up once, and whole ranges of
//! starts ruled out. Where rounding or a term that is left out could matter, it says that it is unsure.

use super::{
    probe::ONE,
    signals::{Rejection, Signals},
};
use crate::model::{Model, Physical};
use eonsim_physics::{Channel, Fibre, Tilt};
use eonsim_routing::Interval;

/// The live lightpaths that share a fibre, core and band with a path.
#[derive(Clone, Default)]
pub(crate) struct InterfererSet {
    pub path: Vec<usize>,
    pub lane: usize,
    /// The path's amplifier noise for a channel whose [`photons`] are 1.
    amplifiers: f64,
    /// Its interference, in that of one endless span.
    spans: f64,
    members: Vec<Interferer>,
    /// For each signal, its place among the members, from 1.
    places: Vec<u32>,
    /// The most by which the engine's whole numbers can differ from these sums.
    doubt: f64,
}

#[derive(Clone)]
struct Interferer {
    signal: usize,
    id: u64,
    /// In half slots, of which `width` reach from there to either edge.
    centre: usize,
    width: usize,
    /// Both count the spans that it shares with the path.
    loudness: f64,
    sensitivity: f64,
    /// The noise that it can still bear.
    slack: f64,
}

/// A format in a band, whose start is still open.
pub(crate) struct Newcomer<'a> {
    physical: &'a Physical,
    fibre: &'a Fibre,
    band: usize,
    width: usize,
    limit: f64,
    /// Whether the crowd is all that it meets: no other band, and no crosstalk.
    meets_no_others: bool,
}

impl<'a> Newcomer<'a> {
    /// None where a crowd can tell nothing.
    pub fn new(model: &'a Model, lane: usize, slots: usize, format: u8) -> Option<Self> {
        let (physical, layout) = (model.physical.as_ref()?, &model.network.layout);
        let settings = &physical.line_system.settings;
        Some(Self {
            physical,
            fibre: settings.fibre.as_ref().filter(|it| !it.has_raman() && !layout.core_change)?,
            band: model.network.lanes()[lane].band,
            width: slots - model.guard_slots,
            limit: physical.limits(model.modulation.formats(), format.into()).at_set_up,
            meets_no_others: layout.band_count() == 1
                && (layout.cores == 1 || settings.crosstalk_per_km == 0.0),
        })
    }

    fn channel(&self, start: usize) -> Channel {
        self.physical.line_system.channel(self.band, start, self.width)
    }
}

fn photons(channel: &Channel) -> f64 {
    channel.centre_hz * channel.width_hz / channel.power_w
}

fn density_squared(channel: &Channel) -> f64 {
    (channel.power_w / channel.width_hz).powi(2)
}

/// The GN integral across a channel of `width` slots whose centre is `distance` half slots away.
#[inline]
fn across(integrals: &[f64], distance: usize, width: usize) -> f64 {
    integrals[distance + width] - integrals[distance - width]
}

impl InterfererSet {
    pub fn gather(&mut self, model: &Model, signals: &Signals, path: &[usize], lane: usize) {
        let line_system =
            &model.physical.as_ref().expect("signals belong to a physical model").line_system;
        let (network, own) = (&model.network, model.network.lanes()[lane]);
        self.members.drain(..).for_each(|member| self.places[member.signal] = 0);
        self.places.resize(self.places.len().max(signals.signals.len()), 0);
        path.clone_into(&mut self.path);
        (self.lane, self.amplifiers, self.spans, self.doubt) = (lane, 0.0, 0.0, 1e-12);
        let unit = line_system.channel(own.band, 0, 1);
        for fibre in path.iter().map(|&edge| network.spectrum().fibre(edge)) {
            let noise =
                line_system.lines[fibre].noise(&unit, [1.0, 0.0, 0.0, 0.0], &Tilt::default());
            let lit = &signals.lit[fibre * network.layout.cores + own.core];
            self.amplifiers += noise.ase / photons(&unit);
            self.spans += noise.nli;
            self.doubt += 2.0 * (noise.nli * (lit.len() + 1) as f64 + 2.0) / ONE;
            for lit in lit.iter().filter(|lit| lit.beam.band == own.band) {
                let (signal, beam) = (&signals.signals[lit.signal], &lit.beam);
                if self.places[lit.signal] == 0 {
                    self.members.push(Interferer {
                        signal: lit.signal,
                        id: signal.id,
                        centre: 2 * beam.start + beam.width,
                        width: beam.width,
                        loudness: 0.0,
                        sensitivity: 0.0,
                        slack: (signal.limit - signal.noise) as f64 / ONE,
                    });
                    self.places[lit.signal] = self.members.len() as u32;
                }
                let member = &mut self.members[self.places[lit.signal] as usize - 1];
                member.loudness += noise.nli * beam.density_squared;
                member.sensitivity += noise.nli * beam.sensitivity;
            }
        }
    }

    /// Whether every start from `low` to `high` is too noisy. Both must have room.
    pub fn is_too_noisy(&self, newcomer: &Newcomer<'_>, [low, high]: [usize; 2]) -> bool {
        self.least_noise(newcomer, [low, high]) > newcomer.limit + self.doubt
    }

    /// What the engine would answer, unless that is unsure.
    pub fn validator(
        &self,
        newcomer: &Newcomer<'_>,
        start: usize,
    ) -> Option<Result<(), Rejection>> {
        let excess = self.least_noise(newcomer, [start, start]) - newcomer.limit;
        if excess > self.doubt {
            return Some(Err(Rejection::TooNoisy));
        } else if excess > -self.doubt || !newcomer.meets_no_others {
            return None;
        }
        let (centre, mut verdict) = (2 * start + newcomer.width, Some(Ok(())));
        let density_squared = density_squared(&newcomer.channel(start));
        for member in &self.members {
            let excess = member.excess(newcomer, density_squared, member.centre.abs_diff(centre));
            if excess > self.doubt {
                return Some(Err(Rejection::Harms(member.id)));
            }
            verdict = verdict.filter(|_| excess < -self.doubt);
        }
        verdict
    }

    /// Shows `strike` the starts around each member that would surely harm it.
    pub fn harmful(&self, newcomer: &Newcomer<'_>, slots: usize, mut strike: impl FnMut(Interval)) {
        let (width, density_squared) = (newcomer.width, density_squared(&newcomer.channel(0)));
        for member in &self.members {
            let harms = |distance| member.excess(newcomer, density_squared, distance) > self.doubt;
            let (mut near, mut far) = (width + member.width, 2 * slots - width);
            if near < far && harms(near) {
                while far - near > 1 {
                    let middle = near.midpoint(far);
                    *if harms(middle) { &mut near } else { &mut far } = middle;
                }
                let low = member.centre.saturating_sub(near + width).div_ceil(2);
                strike(Interval::new(low, ((member.centre + near - width) / 2 + 1).min(slots)));
            }
        }
    }

    /// The noise that the lowest frequency has, with each member as far off as it can be.
    fn least_noise(&self, newcomer: &Newcomer<'_>, [low, high]: [usize; 2]) -> f64 {
        let (channel, width) = (newcomer.channel(low), newcomer.width);
        let integrals = newcomer.physical.integrals(width);
        let sensitivity = newcomer.fibre.gn_sensitivity(&channel);
        let alone = self.amplifiers * photons(&channel)
            + self.spans * sensitivity * density_squared(&channel) * integrals[width];
        if alone > newcomer.limit + self.doubt {
            return alone;
        }
        let [low, high] = [low, high].map(|start| 2 * start + width);
        let from = |it: &Interferer| {
            let distance = it.centre.abs_diff(low).max(it.centre.abs_diff(high));
            it.loudness * across(integrals, distance, it.width)
        };
        alone + sensitivity * self.members.iter().map(from).sum::<f64>()
    }
}

impl Interferer {
    /// By how much a newcomer at `distance` would push it past what it bears.
    #[inline]
    fn excess(&self, newcomer: &Newcomer<'_>, density_squared: f64, distance: usize) -> f64 {
        let integral = across(newcomer.physical.integrals(self.width), distance, newcomer.width);
        self.sensitivity * density_squared * integral - self.slack
    }
}
