//! Lower bounds on the noise over a whole range of first slots, where `interferers` does not apply:
//! under inter-channel stimulated Raman scattering (ISRS), with core changes, or with unequal spans.
//!
//! Cross-channel interference (XCI) falls as two channels move apart, so over a range of positions it
//! is least at one of the two ends. A bound takes each term of the noise at its own best end.

use super::{
    channel_under_test::{ChannelUnderTest, FIXED_POINT_ONE},
    signals::{Rejection, SignalHop, Signals},
};
use crate::{
    model::{
        Model,
        qot::link_noise::{self, LinkNoise, REFERENCE_HZ, Section},
    },
    state::lightpath::Lightpath,
};
use eonsim_physics::{Channel, Fibre, Interference, Tilt};
use eonsim_routing::{Interval, Spectrum};

/// A bound must exceed a limit by this much, which is more than the rounding of the engine's sums.
const ROUNDING: f64 = 1e-8;

/// A candidate lightpath whose first slot may be anywhere in a range.
pub(crate) struct StartRange<'a> {
    model: &'a Model,
    signals: &'a Signals,
    lanes: &'a [Spectrum],
    tested: ChannelUnderTest<'a>,
    /// The lane that the candidate is offered in.
    lane: usize,
    starts: [usize; 2],
    /// The channel at the lowest and at the highest start.
    ends: [Channel; 2],
}

/// The power tilt in one core with the candidate at either end of its range.
struct TiltRange {
    tilts: [Tilt; 2],
    /// Up to this frequency, the Raman factor T of an interferer is at least 1. Its XCI then falls
    /// with the distance.
    monotonic_to_hz: f64,
    /// NLI is a convex function of the tilt. Between the ends it may lie below both, by this much for
    /// each unit of the second term of the interference.
    sag: f64,
}

impl<'a> StartRange<'a> {
    /// `trial` is the candidate at any start. It gives `None` where there are no bounds: without a
    /// model of noise, or under ISRS with a launch tilt.
    pub fn new(
        (model, signals, lanes): (&'a Model, &'a Signals, &'a [Spectrum]),
        (trial, lane): (&'a Lightpath, usize),
        starts: [usize; 2],
    ) -> Option<Self> {
        let tested = ChannelUnderTest::new(model, trial);
        let line_system = &tested.physical.line_system;
        if line_system.links.is_empty() || line_system.has_raman() && line_system.has_launch_tilt()
        {
            return None;
        }
        let ends = starts
            .map(|start| line_system.shaped_channel(tested.carrier.band, start, tested.shape));
        Some(Self { model, signals, lanes, tested, lane, starts, ends })
    }

    /// Whether every free start of the range would certainly be rejected, as shown by a bound of the
    /// same kind as `rejection`.
    pub fn is_rejected(&self, rejection: Rejection) -> bool {
        match rejection {
            Rejection::TooNoisy => self.is_too_noisy(),
            Rejection::Harms(id) => self.harms(id),
        }
    }

    fn is_too_noisy(&self) -> bool {
        let mut left = self.tested.set_up_limit as f64 / FIXED_POINT_ONE + ROUNDING;
        self.tested.lightpath.path.iter().any(|&edge| {
            let line_system = &self.tested.physical.line_system;
            let link = &line_system.links[line_system.link_of(&self.model.network, edge)];
            let in_core = |fibre_core: usize| {
                let others = &self.signals.by_fibre_core[fibre_core];
                let noise = match self.tested.has_raman {
                    true => self.least_isrs_noise(link, others),
                    false => self.least_gn_noise(link, others),
                };
                noise + self.least_crosstalk(fibre_core)
            };
            left -= self.fibre_cores(edge).map(in_core).fold(f64::INFINITY, f64::min);
            left < 0.0
        })
    }

    fn harms(&self, id: u64) -> bool {
        let (signals, path) = (self.signals, &self.tested.lightpath.path);
        let cores = || path.iter().flat_map(|&edge| self.fibre_cores(edge));
        let mut hops = cores().flat_map(|fibre_core| &signals.by_fibre_core[fibre_core]);
        let Some(victim) = hops.find(|hop| signals.signals[hop.signal].id == id) else {
            return false;
        };
        let in_core = |fibre_core: usize| {
            let others = &signals.by_fibre_core[fibre_core];
            let hop = others.iter().find(|hop| hop.signal == victim.signal);
            hop.map_or(0.0, |hop| self.least_added(hop, others))
        };
        let on_edge = |&edge| self.fibre_cores(edge).map(in_core).fold(f64::INFINITY, f64::min);
        let signal = &signals.signals[victim.signal];
        let room = (signal.limit - signal.noise).max(0) as f64 / FIXED_POINT_ONE;
        path.iter().map(on_edge).sum::<f64>() > room + ROUNDING
    }

    /// The cores that the candidate may take on an edge, each as `fibre * cores + core`. Where cores
    /// may change, it takes the first that is free.
    fn fibre_cores(&self, edge: usize) -> impl Iterator<Item = usize> {
        let (network, width) = (&self.model.network, self.tested.lightpath.slots.width());
        let slots = Interval::new(self.starts[0], self.starts[1] + width);
        let cores = if network.layout.core_change { network.layout.cores } else { 1 };
        let lanes = self.lane..self.lane + cores;
        let always_free = lanes.clone().find(|&lane| self.lanes[lane].free(edge).includes(slots));
        let is_ever_free = move |&lane: &usize| {
            self.lanes[lane].free(edge).intervals_within(slots).any(|run| run.width() >= width)
        };
        let first = network.spectrum().fibre(edge) * network.layout.cores;
        (lanes.start..always_free.map_or(lanes.end, |lane| lane + 1))
            .filter(is_ever_free)
            .map(move |lane| first + network.lanes()[lane].core)
    }

    /// The end of the range that is further from a frequency.
    fn further_end(&self, hz: f64) -> &Channel {
        &self.ends[usize::from(hz < self.ends[0].centre_hz.midpoint(self.ends[1].centre_hz))]
    }

    fn least_gn_noise(&self, link: &LinkNoise, others: &[SignalHop]) -> f64 {
        let [low, high] = &self.ends;
        let [mut weakest, mut strongest] = [*low; 2];
        (weakest.power_w, strongest.power_w) =
            (low.power_w.min(high.power_w), low.power_w.max(high.power_w));
        let in_section = |section: &Section| {
            let fibre = &self.tested.physical.line_system.fibre_types.all[section.fibre];
            let from = |other: &SignalHop| {
                let by = &other.carrier.channel;
                let distance_hz = (self.further_end(by.centre_hz).centre_hz - by.centre_hz).abs();
                let edge =
                    |side: f64| fibre.gn_integral(low.width_hz, distance_hz + side * by.width_hz);
                other.carrier.density_squared * (edge(0.5) - edge(-0.5))
            };
            let own = (weakest.power_w / low.width_hz).powi(2)
                * fibre.gn_integral(low.width_hz, low.width_hz / 2.0);
            let factor = fibre.gn_sensitivity(low).min(fibre.gn_sensitivity(high))
                * section.long_spans
                * section.nli_weight.least(low.centre_hz, high.centre_hz);
            section.noise(&strongest, [0.0; 4], &Tilt::default()).ase
                + factor * (own + others.iter().map(from).sum::<f64>())
        };
        let gain =
            link.other_gain.as_ref().map_or(0.0, |it| it.least(low.centre_hz, high.centre_hz));
        link.sections.iter().map(in_section).sum::<f64>() + link_noise::ase(&strongest, gain)
    }

    fn least_isrs_noise(&self, link: &LinkNoise, others: &[SignalHop]) -> f64 {
        let (section, [low, high]) = (&link.sections[0], &self.ends);
        let (fibre, range) = (self.fibre(), self.tilt_range(section, others));
        let mut sum = range.weaker(self.ends.map(|end| fibre.own_interference(&end)), high);
        for by in others.iter().map(|other| &other.carrier.channel) {
            let terms = match (low.centre_hz..=high.centre_hz).contains(&by.centre_hz) {
                true => self.ends.map(|end| fibre.interference(&end, by)),
                false => [fibre.interference(self.further_end(by.centre_hz), by); 2],
            };
            sum.iter_mut().zip(range.weaker(terms, by)).for_each(|(sum, more)| *sum += more);
        }
        // Raman scattering favours low frequencies, so the lowest start has the least ASE.
        section.noise(low, sum, &range.tilts[0]).ase
            + link.other_ase(low)
            + range.least_nli(section, low, sum)
    }

    /// The least noise that the candidate adds to `victim`, which is one of `others`.
    fn least_added(&self, victim: &SignalHop, others: &[SignalHop]) -> f64 {
        let (line_system, on) = (&self.tested.physical.line_system, &victim.carrier.channel);
        let link = &line_system.links[victim.link];
        if !self.tested.has_raman {
            let mut by = *self.further_end(on.centre_hz);
            by.power_w = self.ends[0].power_w.min(self.ends[1].power_w);
            return link.gn_nli(&line_system.fibre_types, on, Some(&by));
        }
        let (section, range) = (&link.sections[0], self.tilt_range(&link.sections[0], others));
        let more =
            range.weaker(self.ends.map(|end| self.fibre().interference(on, &end)), &self.ends[1]);
        let sum = std::array::from_fn(|term| {
            victim.interference[term] as f64 / FIXED_POINT_ONE + more[term]
        });
        // The higher the candidate lies, the more Raman gain it gives to the victim.
        section.noise(on, sum, &range.tilts[1]).ase
            + link.other_ase(on)
            + range.least_nli(section, on, sum)
            - victim.noise.ase_and_nli as f64 / FIXED_POINT_ONE
    }

    fn fibre(&self) -> &Fibre {
        &self.tested.physical.line_system.fibre_types.all[0]
    }

    fn tilt_range(&self, section: &Section, others: &[SignalHop]) -> TiltRange {
        let [low, high] = &self.ends;
        let with = |end| others.iter().map(|other| &other.carrier.channel).chain([end]);
        let mut tilts = [Tilt::default(), Tilt::default()];
        tilts.iter_mut().zip(&self.ends).for_each(|(tilt, end)| section.line.tilt(with(end), tilt));
        let total_w: f64 = with(low).map(|it| it.power_w).sum();
        let mean_hz = with(low).map(|it| it.power_w * it.centre_hz).sum::<f64>() / total_w;
        let per_w_hz = section.raman_per_w_thz * 1e-12;
        TiltRange {
            tilts,
            monotonic_to_hz: mean_hz + 1.0 / (per_w_hz * total_w),
            sag: (per_w_hz * low.power_w * (high.centre_hz - low.centre_hz)).powi(2) / 4.0,
        }
    }

    /// The crosstalk at the start with the fewest active adjacent cores.
    fn least_crosstalk(&self, fibre_core: usize) -> f64 {
        let (own, [low, high]) = (&self.tested.carrier, self.starts);
        let adjacent =
            self.tested.neighbours(fibre_core).flat_map(|it| &self.signals.by_fibre_core[it]);
        let mut active = Vec::new();
        for other in adjacent.map(|hop| &hop.carrier).filter(|it| it.band == own.band) {
            for slot in other.start.max(low)..(other.start + other.width).min(high + own.width) {
                active.resize(high + own.width - low, 0);
                active[slot - low] += 1;
            }
        }
        let fewest = active.windows(own.width).filter_map(|slots| slots.iter().max()).min();
        let by_count = &self.tested.physical.line_system.crosstalk[fibre_core / self.tested.cores];
        fewest.map_or(0.0, |&count: &usize| by_count[count])
    }
}

impl TiltRange {
    /// Of an interferer's terms at both ends of the range, those that are least, as if the interferer
    /// were at `highest`, where its Raman factor is least. They are 0 where that gives no bound.
    fn weaker(&self, [one, other]: [Interference; 2], highest: &Channel) -> Interference {
        let [plain, raman, ..] = if one[1] <= other[1] || other[1].is_nan() { one } else { other };
        if highest.centre_hz > self.monotonic_to_hz || !raman.is_finite() {
            return [0.0; 4];
        }
        let offset_thz = (highest.centre_hz - REFERENCE_HZ) * 1e-12;
        [plain, raman, raman * offset_thz, raman * offset_thz * offset_thz]
    }

    fn least_nli(&self, section: &Section, on: &Channel, sum: Interference) -> f64 {
        let [one, other] = self.tilts.each_ref().map(|tilt| section.noise(on, sum, tilt).nli);
        one.min(other) - self.sag * sum[1] * section.nli_factor(on.centre_hz)
    }
}
