//! The fibres, amplifiers and transmitters of a network.

use super::{
    link_noise::{FibreTypes, LinkNoise},
    terms::Terms,
};
use crate::network::Network;
use eonsim_physics::{Channel, Fibre, Span, crosstalk, from_db};

/// The values of `[physical]`. A list by band has one value for all bands, or one for each.
#[derive(Clone, Debug)]
pub(crate) struct PhysicalConfig {
    /// `None` if a table of reaches is used and only crosstalk is modelled.
    pub fibre: Option<Fibre>,
    /// The scenario's parameters that `fibre` was made from, for the digest.
    pub fibre_keys: Vec<f64>,
    /// Whether the loading is actual rather than full.
    pub is_actual: bool,
    /// Extra GSNR that is required at set-up only.
    pub margin_db: f64,
    pub noise_figure_db: Vec<f64>,
    pub launch: Launch,
    pub crosstalk_per_km: f64,
    /// For each core, the adjacent cores.
    pub neighbours: Vec<Vec<usize>>,
    pub slot_ghz: f64,
    /// The low edge of each band.
    pub from_thz: Vec<f64>,
    /// For each fibre, its spans and how many of each.
    pub spans: Vec<Vec<(Span, usize)>>,
    pub terms: Terms,
}

/// The spectrum of a signal.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct ChannelShape {
    /// Without the guard slots.
    pub slots: usize,
    /// The symbol rate, unless the signal is as wide as its slots.
    pub gbaud: Option<f64>,
}

impl PhysicalConfig {
    /// The attenuation, dispersion and gamma of a span: its `own`, or else the scenario's.
    pub fn fibre_parameters(&self, own: [Option<f64>; 3]) -> [f64; 3] {
        std::array::from_fn(|at| own[at].unwrap_or(self.fibre_keys[at]))
    }

    /// A fibre under the scenario's model. Raman scattering grows with the power in the fibre,
    /// which is `power` times the launch power.
    pub fn fibre_with(&self, [loss, dispersion, gamma]: [f64; 3], power: f64) -> Fibre {
        let fibre = Fibre::gn(loss, dispersion, gamma);
        match self.fibre_keys[..] {
            [_, _, _, slope, raman_slope] => fibre.with_raman(slope, raman_slope * power),
            _ => fibre,
        }
    }
}

/// The launch power in dBm, by band.
#[derive(Clone, Debug)]
pub(crate) enum Launch {
    PerSlot(Vec<f64>),
    PerConnection(Vec<f64>),
}

/// The largest noise-to-signal ratio that a lightpath may have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NoiseLimits {
    /// The limit at set-up, which includes the margin.
    pub at_set_up: f64,
    /// The limit while the lightpath is in service.
    pub in_service: f64,
}

/// The optical line system: the amplified spans of every fibre, and the channels launched into them.
#[derive(Debug)]
pub(crate) struct LineSystem {
    pub settings: PhysicalConfig,
    pub fibre_types: FibreTypes,
    /// One for each fibre, or with an equipment library for each edge. Empty if only crosstalk is
    /// modelled.
    pub links: Vec<LinkNoise>,
    /// Whether all spans have the scenario's fibre, and those of each link one power.
    pub is_uniform: bool,
    /// The slots of each band.
    pub band_slots: Vec<usize>,
    /// For each band, its first slot as a channel.
    first_slots: Vec<Channel>,
    /// For each fibre, the crosstalk from each number of active adjacent cores.
    pub crosstalk: Vec<Vec<f64>>,
}

impl LineSystem {
    pub fn new(settings: PhysicalConfig, network: &Network) -> Self {
        let (mut fibre_types, terms) = (FibreTypes::new(&settings), &settings.terms);
        let mut links = Vec::new();
        for (fibre, spans) in settings.spans.iter().enumerate() {
            let own = terms.spans.get(fibre).map_or(&[][..], Vec::as_slice);
            links.push(LinkNoise::of_spans(&settings, &mut fibre_types, spans, own));
        }
        for link in &terms.equipped {
            links.push(LinkNoise::of_equipment(&settings, &mut fibre_types, link));
        }
        let first_lanes = network.lanes().iter().filter(|lane| lane.core == 0);
        let of = |values: &[f64], band: usize| values[band.min(values.len() - 1)];
        let (Launch::PerSlot(dbm) | Launch::PerConnection(dbm)) = &settings.launch;
        let first_slot = |(band, from_thz): (usize, &f64)| {
            let centre_thz = from_thz + settings.slot_ghz / 2e3;
            Channel::new(
                centre_thz,
                settings.slot_ghz,
                of(dbm, band),
                of(&settings.noise_figure_db, band),
            )
        };
        let most = settings.neighbours.iter().map(Vec::len).max().unwrap_or(0);
        let by_count = |edge| {
            let km = network.graph().length(edge).km();
            (0..=most).map(|active| crosstalk(settings.crosstalk_per_km, km, active)).collect()
        };
        Self {
            fibre_types,
            is_uniform: terms.equipped.is_empty() && links.iter().all(LinkNoise::is_uniform),
            links,
            band_slots: first_lanes.map(|lane| lane.slots).collect(),
            first_slots: settings.from_thz.iter().enumerate().map(first_slot).collect(),
            crosstalk: network.fibre_edges().map(by_count).collect(),
            settings,
        }
    }

    /// The channel that fills `width` slots of a band from `start` up.
    #[inline]
    pub fn channel(&self, band: usize, start: usize, width: usize) -> Channel {
        let (mut channel, width) = (self.first_slots[band], width as f64);
        channel.centre_hz += (start as f64 + (width - 1.0) / 2.0) * channel.width_hz;
        channel.width_hz *= width;
        if let Launch::PerSlot(_) = self.settings.launch {
            channel.power_w *= width;
        }
        if let Some(tilt_db) = self.settings.terms.launch_tilt_db.get(band) {
            let above_middle = (start as f64 + width / 2.0) / self.band_slots[band] as f64 - 0.5;
            channel.power_w *= from_db(tilt_db * above_middle);
        }
        channel
    }

    /// The channel of a signal in the middle of its slots, which begin at `start`.
    #[inline]
    pub fn shaped_channel(&self, band: usize, start: usize, shape: ChannelShape) -> Channel {
        let mut channel = self.channel(band, start, shape.slots);
        channel.width_hz = shape.gbaud.map_or(channel.width_hz, |gbaud| gbaud * 1e9);
        channel
    }

    #[inline]
    pub fn has_raman(&self) -> bool {
        self.settings.fibre.is_some_and(|fibre| fibre.has_raman())
    }

    #[inline]
    pub fn has_launch_tilt(&self) -> bool {
        !self.settings.terms.launch_tilt_db.is_empty()
    }

    /// Whether an equipment library describes the links.
    #[inline]
    pub fn is_equipped(&self) -> bool {
        !self.settings.terms.equipped.is_empty()
    }

    /// The sub-bands of each band.
    #[inline]
    pub fn sub_bands(&self) -> usize {
        self.settings.terms.sub_bands.unwrap_or(1)
    }

    /// The index in `links` for an edge.
    #[inline]
    pub fn link_of(&self, network: &Network, edge: usize) -> usize {
        if self.is_equipped() { edge } else { network.spectrum().fibre(edge) }
    }

    /// One edge for each of `links`.
    pub fn link_edges(&self, network: &Network) -> Vec<usize> {
        match self.is_equipped() {
            true => (0..network.graph().edges()).collect(),
            false => network.fibre_edges().collect(),
        }
    }

    #[inline]
    fn terminal_noise(&self, shape: ChannelShape) -> f64 {
        let gbaud = shape.gbaud.unwrap_or(shape.slots as f64 * self.settings.slot_ghz);
        self.settings.terms.terminals.at(gbaud * 1e9)
    }

    /// The noise-to-signal ratio of a lightpath whose links' noise adds up to `on_links`.
    ///
    /// With an equipment library, noise takes power from the signal. The signal's fraction of the
    /// power then multiplies along a path, so the links' noise is the logarithm of its inverse.
    #[inline]
    pub fn end_to_end_noise(&self, on_links: f64, shape: ChannelShape) -> f64 {
        let on_links = if self.is_equipped() { libm::expm1(on_links) } else { on_links };
        on_links + self.terminal_noise(shape)
    }

    /// The inverse of [`end_to_end_noise`](Self::end_to_end_noise). It is negative if the terminals
    /// alone have more noise than `limit`.
    #[inline]
    pub fn limit_on_links(&self, limit: f64, shape: ChannelShape) -> f64 {
        let rest = limit - self.terminal_noise(shape);
        if self.is_equipped() && rest > 0.0 { libm::log1p(rest) } else { rest }
    }

    /// The noise limits of a format whose GSNR threshold is `snr_db`.
    pub fn limits(&self, snr_db: f64) -> NoiseLimits {
        NoiseLimits {
            at_set_up: from_db(-snr_db - self.settings.margin_db),
            in_service: from_db(-snr_db),
        }
    }
}
