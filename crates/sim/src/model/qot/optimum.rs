//! The best launch power and launch tilt, on one fully loaded span of the mean length.

use super::{
    full_loading::FullSpectrum,
    line_system::{ChannelShape, Launch, LineSystem, PhysicalConfig},
    link_noise::{FibreTypes, LinkNoise},
};
use crate::network::Network;
use eonsim_physics::{Span, from_db, to_db};

/// The largest launch tilt of a band, up or down.
pub(crate) const MOST_TILT_DB: f64 = 20.0;

/// A search for the launch settings that a scenario leaves to eonsim.
pub(crate) struct LaunchSearch<'a> {
    network: &'a Network,
    /// The settings that are being tried.
    tried: PhysicalConfig,
    span: LinkNoise,
    widest: &'a [ChannelShape],
}

impl<'a> LaunchSearch<'a> {
    /// `shapes` are those that a channel can have, in ascending order of width.
    pub fn new(
        settings: &PhysicalConfig,
        network: &'a Network,
        shapes: &'a [ChannelShape],
    ) -> Self {
        let spans = || settings.spans.iter().flatten();
        let count = spans().map(|(_, count)| count).sum::<usize>().max(1) as f64;
        let km = spans().map(|(span, count)| span.km * *count as f64).sum::<f64>() / count;
        let tried = PhysicalConfig { spans: Vec::new(), ..settings.clone() };
        let mean = [(Span::of_km(km.max(1.0)), 1)];
        let mut span = LinkNoise::of_spans(&tried, &mut FibreTypes::new(&tried), &mean, &[]);
        // The span bears its share of its link's booster.
        let boosters = settings.spans.len() as f64 / count;
        let gain = from_db(settings.terms.roadm_loss_db) * boosters;
        span.other_gain = span.other_gain.map(|_| super::Curve::constant(gain));
        Self { network, tried, span, widest: &shapes[shapes.len().saturating_sub(1)..] }
    }

    /// The noise of the worst channel of each sub-band in which one fits.
    fn noise(&self) -> Vec<f64> {
        let line_system = LineSystem::new(self.tried.clone(), self.network);
        let slots = line_system.band_slots.iter().map(|&slots| 0..slots).collect();
        let worst = FullSpectrum::new(&line_system, slots, self.widest, 16).worst(&self.span);
        worst.into_iter().flatten().filter(|&noise| noise > 0.0).collect()
    }

    /// The launch power per slot that maximizes the worst channel's GSNR.
    pub fn best_dbm(&mut self) -> f64 {
        let dbm = least_at([-30.0, 10.0], 0.004, |dbm| {
            self.tried.launch = Launch::PerSlot(vec![dbm]);
            self.noise().into_iter().fold(0.0, f64::max)
        });
        self.tried.launch = Launch::PerSlot(vec![dbm]);
        dbm
    }

    /// The tilt of each band that maximizes the mean GSNR in dB over all sub-bands, each at its worst
    /// channel. With `finds_power`, the launch power is the best one for those tilts.
    pub fn best_tilts_db(&mut self, finds_power: bool) -> Vec<f64> {
        let bands = self.network.layout.band_count();
        self.tried.terms.launch_tilt_db = vec![0.0; bands];
        // The bands and the power affect each other only a little.
        for _ in 0..2 {
            if finds_power {
                self.best_dbm();
            }
            for band in 0..bands {
                self.tried.terms.launch_tilt_db[band] =
                    least_at([-MOST_TILT_DB, MOST_TILT_DB], 0.04, |db| {
                        self.tried.terms.launch_tilt_db[band] = db;
                        self.noise().into_iter().map(to_db).sum()
                    });
            }
        }
        self.tried.terms.launch_tilt_db.clone()
    }
}

/// Where a function with one minimum has it, by bisection on its slope, rounded to 0.01.
fn least_at([mut low, mut high]: [f64; 2], within: f64, mut value: impl FnMut(f64) -> f64) -> f64 {
    while high - low > within {
        let middle = f64::midpoint(low, high);
        *(if value(middle - 1e-3) <= value(middle + 1e-3) { &mut high } else { &mut low }) = middle;
    }
    (f64::midpoint(low, high) * 100.0).round() / 100.0
}
