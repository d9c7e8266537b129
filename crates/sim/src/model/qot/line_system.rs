//! The fibres, amplifiers and transmitters of a network.

use crate::network::Network;
use eonsim_physics::{Channel, Fibre, Line, Span, crosstalk, from_db};

/// What `[physical]` says. Lists by band have one value for all, or one for each.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    /// Nothing, where a reach table is used and only crosstalk is modelled.
    pub fibre: Option<Fibre>,
    /// The numbers that it was made from.
    pub fibre_keys: Vec<f64>,
    pub is_actual: bool,
    pub margin_db: f64,
    pub noise_figure_db: Vec<f64>,
    pub launch: Launch,
    pub crosstalk_per_km: f64,
    /// For each core.
    pub neighbours: Vec<Vec<usize>>,
    pub slot_ghz: f64,
    /// The low edge of each band.
    pub from_thz: Vec<f64>,
    /// For each fibre, its spans and how many of each.
    pub spans: Vec<Vec<(Span, usize)>>,
}

/// In dBm, by band.
#[derive(Clone, Debug)]
pub(crate) enum Launch {
    PerSlot(Vec<f64>),
    PerConnection(Vec<f64>),
}

#[derive(Debug)]
pub(crate) struct LineSystem {
    pub settings: Settings,
    /// For each fibre, unless only crosstalk is modelled.
    pub lines: Vec<Line>,
    /// For each band, its first slot as a channel.
    first_slots: Vec<Channel>,
    /// For each fibre, the crosstalk from each number of lit neighbours.
    pub crosstalk: Vec<Vec<f64>>,
}

impl LineSystem {
    pub fn new(settings: Settings, network: &Network) -> Self {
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
            (0..=most).map(|lit| crosstalk(settings.crosstalk_per_km, km, lit)).collect()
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

    /// The most noise that a format bears, as a share of the signal: when it is placed, and later.
    pub fn limits(&self, snr_db: f64) -> [f64; 2] {
        [self.settings.margin_db, 0.0].map(|margin_db| from_db(-snr_db - margin_db))
    }
}
