//! The noise terms of one lightpath, as fixed-point numbers.

use crate::{
    model::{ChannelShape, Model, Physical},
    state::lightpath::Lightpath,
};
use eonsim_physics::{Channel, Interference, Tilt};

/// A noise-to-signal ratio of 1 in fixed point.
pub(super) const FIXED_POINT_ONE: f64 = (1_u64 << 44) as f64;

#[inline]
pub(super) fn to_fixed_point(ratio: f64) -> i64 {
    (ratio.clamp(-16.0, 16.0) * FIXED_POINT_ONE) as i64
}

/// The spectrum that a lightpath's signal occupies: its slots without the guard band.
#[derive(Clone, Copy, Debug)]
pub(super) struct Carrier {
    pub band: usize,
    pub start: usize,
    pub width: usize,
    pub channel: Channel,
    /// The two factors of the GN model that do not depend on a neighbour.
    pub sensitivity: f64,
    pub density_squared: f64,
}

impl Carrier {
    pub fn overlaps(&self, other: &Self) -> bool {
        self.band == other.band
            && self.start < other.start + other.width
            && other.start < self.start + self.width
    }
}

/// The lightpath that is being set up or torn down, with what is needed to compute its noise.
pub(super) struct ChannelUnderTest<'a> {
    model: &'a Model,
    pub physical: &'a Physical,
    pub lightpath: &'a Lightpath,
    pub cores: usize,
    pub has_raman: bool,
    has_integrals: bool,
    pub shape: ChannelShape,
    pub carrier: Carrier,
    /// The most noise that the format allows at set-up, when the margin is required too.
    pub set_up_limit: i64,
    /// The most noise that the format allows afterwards.
    pub in_service_limit: i64,
}

impl<'a> ChannelUnderTest<'a> {
    pub fn new(model: &'a Model, lightpath: &'a Lightpath) -> Self {
        let physical = model.physical.as_ref().expect("signals belong to a physical model");
        let (line_system, band) =
            (&physical.line_system, model.network.lanes()[lightpath.lane].band);
        let (start, width) = (lightpath.slots.start(), lightpath.slots.width() - model.guard_slots);
        let shape = ChannelShape { slots: width, gbaud: lightpath.gbaud() };
        let channel = line_system.shaped_channel(band, start, shape);
        let sensitivity =
            line_system.settings.fibre.map_or(0.0, |fibre| fibre.gn_sensitivity(&channel));
        let density_squared = (channel.power_w / channel.width_hz).powi(2);
        let format = lightpath.format().expect("it has a format");
        let limits = physical.limits(model.modulation.formats(), format, shape);
        Self {
            model,
            physical,
            lightpath,
            cores: model.network.layout.cores,
            has_raman: line_system.has_raman(),
            has_integrals: physical.has_integrals(),
            shape,
            carrier: Carrier { band, start, width, channel, sensitivity, density_squared },
            set_up_limit: to_fixed_point(limits.at_set_up),
            in_service_limit: to_fixed_point(limits.in_service),
        }
    }

    /// For each hop, the index of its fibre and core: `fibre * cores + core`.
    pub fn fibre_cores(&self) -> impl Iterator<Item = usize> + use<'a> {
        let (network, cores) = (&self.model.network, self.cores);
        self.lightpath.hops().map(move |(edge, lane)| {
            network.spectrum().fibre(edge) * cores + network.lanes()[lane].core
        })
    }

    /// The noise-to-signal ratio at the receiver, given the noise of all links.
    pub fn end_to_end(&self, on_links: i64) -> f64 {
        self.physical.line_system.end_to_end_noise(on_links as f64 / FIXED_POINT_ONE, self.shape)
    }

    /// For each hop, the index of its link in the line system.
    pub fn links(&self) -> impl Iterator<Item = usize> + use<'a> {
        let (network, line_system) = (&self.model.network, &self.physical.line_system);
        self.lightpath.path.iter().map(move |&edge| line_system.link_of(network, edge))
    }

    /// The indices of the adjacent cores in the same fibre.
    pub fn neighbours(&self, fibre_core: usize) -> impl Iterator<Item = usize> + use<'a> {
        let core = fibre_core % self.cores;
        self.physical.line_system.settings.neighbours[core]
            .iter()
            .map(move |other| fibre_core - core + other)
    }

    /// The self-channel interference (SCI) on a link.
    ///
    /// Where spans differ, the first term of this and of the XCI is the link's NLI itself.
    pub fn own_interference(&self, link: usize) -> [i64; 4] {
        let (line_system, own) = (&self.physical.line_system, &self.carrier.channel);
        if !line_system.is_uniform {
            return self.uneven_interference(link, own, None);
        }
        line_system.settings.fibre.map_or([0; 4], |it| it.own_interference(own).map(to_fixed_point))
    }

    /// The cross-channel interference (XCI) that `by` causes in `on`.
    #[inline(always)]
    pub fn cross_interference(&self, link: usize, on: &Carrier, by: &Carrier) -> [i64; 4] {
        let Some(fibre) = &self.physical.line_system.settings.fibre else { return [0; 4] };
        if !self.has_integrals || on.band != by.band {
            return match self.physical.line_system.is_uniform {
                true => fibre.interference(&on.channel, &by.channel).map(to_fixed_point),
                false => self.uneven_interference(link, &on.channel, Some(&by.channel)),
            };
        }
        let (integrals, centre) = (self.physical.integrals(on.width), 2 * on.start + on.width);
        let [low, high] =
            [by.start, by.start + by.width].map(|edge| integrals[centre.abs_diff(2 * edge)]);
        [to_fixed_point(on.sensitivity * by.density_squared * (high - low).abs()), 0, 0, 0]
    }

    #[inline(never)]
    fn uneven_interference(&self, link: usize, on: &Channel, by: Option<&Channel>) -> [i64; 4] {
        let line_system = &self.physical.line_system;
        [to_fixed_point(line_system.links[link].gn_nli(&line_system.fibre_types, on, by)), 0, 0, 0]
    }

    /// The ASE and NLI that `carrier` collects on one link.
    #[inline(always)]
    pub fn noise(
        &self,
        link: usize,
        carrier: &Carrier,
        interference: [i64; 4],
        tilt: &Tilt,
    ) -> i64 {
        let (line_system, channel) = (&self.physical.line_system, &carrier.channel);
        let Some(link) = line_system.links.get(link) else { return 0 };
        if !line_system.is_uniform {
            return to_fixed_point(link.ase_alone(channel)) + interference[0];
        }
        let sum: Interference = interference.map(|term| term as f64 / FIXED_POINT_ONE);
        to_fixed_point(link.sections[0].noise(channel, sum, tilt).total() + link.other_ase(channel))
    }
}
