//! The fibres, amplifiers and transmitters of a network.

use crate::network::Network;
use eonsim_physics::{Channel, Fibre, Line, Span, crosstalk, from_db};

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
    /// For each fibre, unless only crosstalk is modelled.
    pub lines: Vec<Line>,
    /// For each band, its first slot as a channel.
    first_slots: Vec<Channel>,
    /// For each fibre, the crosstalk from each number of active adjacent cores.
    pub crosstalk: Vec<Vec<f64>>,
}

impl LineSystem {
    pub fn new(settings: PhysicalConfig, network: &Network) -> Self {
        let line =
            |fibre| settings.spans.iter().map(move |spans| Line::new(fibre, spans.iter().copied()));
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
            lines: settings.fibre.iter().flat_map(line).collect(),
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
        channel
    }

    /// The noise limits of a format whose GSNR threshold is `snr_db`.
    pub fn limits(&self, snr_db: f64) -> NoiseLimits {
        NoiseLimits {
            at_set_up: from_db(-snr_db - self.settings.margin_db),
            in_service: from_db(-snr_db),
        }
    }
}
