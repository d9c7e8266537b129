//! One lightpath as the physics sees it, in whole numbers.

use crate::{
    model::{Model, Physical},
    state::lightpath::Lightpath,
};
use eonsim_physics::{Channel, Interference, Tilt};

/// The whole number that stands for as much noise as signal.
pub(super) const ONE: f64 = (1_u64 << 44) as f64;

#[inline]
pub(super) fn whole(share: f64) -> i64 {
    (share.clamp(-16.0, 16.0) * ONE) as i64
}

/// A lightpath's slots without its guard slots.
#[derive(Clone, Copy, Debug)]
pub(super) struct Beam {
    pub band: usize,
    pub start: usize,
    pub width: usize,
    pub channel: Channel,
    /// The two factors of the GN model that do not depend on a neighbour.
    pub sensitivity: f64,
    pub density_squared: f64,
}

impl Beam {
    pub fn meets(&self, other: &Self) -> bool {
        self.band == other.band
            && self.start < other.start + other.width
            && other.start < self.start + self.width
    }
}

/// A lightpath that is about to be lit or put out.
pub(super) struct Probe<'a> {
    model: &'a Model,
    pub physical: &'a Physical,
    pub lightpath: &'a Lightpath,
    pub cores: usize,
    pub has_raman: bool,
    pub beam: Beam,
    /// The most noise that it bears now, and later.
    pub limits: [i64; 2],
}

impl<'a> Probe<'a> {
    pub fn new(model: &'a Model, lightpath: &'a Lightpath) -> Self {
        let physical = model.physical.as_ref().expect("signals belong to a physical model");
        let (line_system, band) =
            (&physical.line_system, model.network.lanes()[lightpath.lane].band);
        let (start, width) = (lightpath.slots.start(), lightpath.slots.width() - model.guard_slots);
        let channel = line_system.channel(band, start, width);
        let sensitivity =
            line_system.settings.fibre.map_or(0.0, |fibre| fibre.gn_sensitivity(&channel));
        let density_squared = (channel.power_w / channel.width_hz).powi(2);
        let format = lightpath.format().expect("it has a format");
        let limits = physical.limits(model.modulation.formats(), format);
        Self {
            model,
            physical,
            lightpath,
            cores: model.network.layout.cores,
            has_raman: line_system.settings.fibre.is_some_and(|fibre| fibre.has_raman()),
            beam: Beam { band, start, width, channel, sensitivity, density_squared },
            limits: [limits.at_set_up, limits.in_service].map(whole),
        }
    }

    /// The fibre and core of each hop, as an index.
    pub fn lists(&self) -> impl Iterator<Item = usize> + use<'a> {
        let (network, cores) = (&self.model.network, self.cores);
        self.lightpath.hops().map(move |(edge, lane)| {
            network.spectrum().fibre(edge) * cores + network.lanes()[lane].core
        })
    }

    pub fn neighbours(&self, list: usize) -> impl Iterator<Item = usize> + use<'a> {
        let core = list % self.cores;
        self.physical.line_system.settings.neighbours[core]
            .iter()
            .map(move |other| list - core + other)
    }

    pub fn own_interference(&self) -> [i64; 4] {
        self.physical
            .line_system
            .settings
            .fibre
            .map_or([0; 4], |it| it.own_interference(&self.beam.channel).map(whole))
    }

    #[inline(always)]
    pub fn between(&self, on: &Beam, by: &Beam) -> [i64; 4] {
        let Some(fibre) = &self.physical.line_system.settings.fibre else { return [0; 4] };
        if self.has_raman || on.band != by.band {
            return fibre.interference(&on.channel, &by.channel).map(whole);
        }
        let (integrals, centre) = (self.physical.integrals(on.width), 2 * on.start + on.width);
        let [low, high] =
            [by.start, by.start + by.width].map(|edge| integrals[centre.abs_diff(2 * edge)]);
        [whole(on.sensitivity * by.density_squared * (high - low).abs()), 0, 0, 0]
    }

    #[inline(always)]
    pub fn noise(&self, list: usize, beam: &Beam, interference: [i64; 4], tilt: &Tilt) -> i64 {
        let Some(line) = self.physical.line_system.lines.get(list / self.cores) else { return 0 };
        let sum: Interference = interference.map(|term| term as f64 / ONE);
        whole(line.noise(&beam.channel, sum, tilt).total())
    }
}
