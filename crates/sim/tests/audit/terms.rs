//! What a random scenario adds to bare lines: nodes, connectors, unequal spans, tilt and sub-bands.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::ops::Range;

pub const SPAN_KM: f64 = 110.0;

#[derive(Default)]
pub struct Terms {
    /// Whether there is a transceiver SNR of 31 dB, and an add and drop OSNR of 37 dB.
    has_terminals: bool,
    roadm_db: f64,
    /// The losses before and after a span.
    connectors_db: [f64; 2],
    pub tilt_db: [f64; 2],
    /// The sub-bands of a band, less one.
    more_sub_bands: usize,
    /// Whether a signal of several slots is 3 GHz narrower than they are.
    is_narrow: bool,
    /// Whether some links have two spans of their own, of which the first differs.
    has_own_spans: bool,
    pub counts_harm: bool,
}

/// Equal spans, in SI units.
pub struct Spans {
    pub count: f64,
    pub metres: f64,
    pub dispersion: f64,
    pub gamma: f64,
    /// The powers that enter the fibre and that leave the amplifier before it, over the launch power.
    pub in_fibre: f64,
    pub launched: f64,
    /// The loss besides that of the fibre.
    pub connectors: f64,
}

fn ratio(db: f64) -> f64 {
    10_f64.powf(db / 10.0)
}

impl Terms {
    pub fn random(seed: u64, is_actual: bool, has_raman: bool) -> Self {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(!seed);
        if rng.random_bool(0.3) {
            return Self::default();
        }
        let more_sub_bands = [0, 1, 2, 4][rng.random_range(0..4)];
        let mut half = || rng.random_bool(0.5);
        Self {
            has_terminals: half(),
            roadm_db: if half() { 14.0 } else { 0.0 },
            connectors_db: if half() { [0.8, 0.3] } else { [0.0; 2] },
            tilt_db: if half() { [6.0, -4.0] } else { [0.0; 2] },
            more_sub_bands: if is_actual { 0 } else { more_sub_bands },
            is_narrow: half(),
            has_own_spans: half() && !(is_actual && has_raman),
            counts_harm: is_actual && half() && half(),
        }
    }

    /// Leaves out what is refused for connections of several lightpaths, or for lightpaths that are
    /// not as wide as a request.
    pub fn suit_segments(&mut self, has_own_widths: bool) {
        self.more_sub_bands = 0;
        self.is_narrow &= !has_own_widths;
        self.has_terminals &= !has_own_widths;
    }

    /// Further keys of `[physical]`.
    pub fn text(&self) -> String {
        let Self { roadm_db, connectors_db: [before, after], tilt_db: [c, l], .. } = self;
        format!(
            ", roadm_loss_db = {roadm_db}, loss_before_db = {before}, loss_after_db = {after}, \
             launch_tilt_db = {{ C = {c}, L = {l} }}, sub_bands = {}, harm = '{}'{}",
            self.more_sub_bands + 1,
            if self.counts_harm { "count" } else { "refuse" },
            if self.has_terminals {
                ", transceiver_snr_db = 31, add_drop_osnr_db = 37"
            } else {
                ""
            },
        )
    }

    /// Further keys of a format.
    pub fn format_text(&self, bits: f64) -> String {
        let widths =
            [25.0, 50.0, 75.0].map(|gbps: f64| (gbps, (gbps / (12.5 * bits)).ceil() as usize));
        let narrow = widths.iter().filter(|it| self.is_narrow && it.1 > 1);
        let rates =
            narrow.map(|&(gbps, width)| format!("{gbps} = {}", self.symbol_hz(width) / 1e9));
        match Vec::from_iter(rates).join(", ") {
            rates if rates.is_empty() => rates,
            rates => format!(", gbaud = {{ {rates} }}"),
        }
    }

    /// Further keys of a link.
    pub fn link_text(&self, km: f64) -> String {
        let own =
            "dispersion_ps_nm_km = 7, gamma_w_km = 1.7, loss_before_db = 1.5, power_offset_db = 1";
        match self.is_own(km) {
            true => format!(", spans = [{{ km = {0}, {own} }}, {0}]", km / 2.0),
            false => String::new(),
        }
    }

    fn is_own(&self, km: f64) -> bool {
        self.has_own_spans && [100.0, 150.0, 220.0].contains(&km)
    }

    pub fn spans(&self, km: f64) -> Vec<Spans> {
        let [before, after] = self.connectors_db;
        let usual = |count: f64, km: f64| Spans {
            count,
            metres: 1e3 * km,
            dispersion: 16.7e-6,
            gamma: 1.3e-3,
            in_fibre: ratio(-before),
            launched: 1.0,
            connectors: ratio(before + after),
        };
        if !self.is_own(km) {
            let count = (km / SPAN_KM).ceil();
            return vec![usual(count, km / count.max(1.0))];
        }
        let (in_fibre, launched, connectors) = (ratio(1.0 - 1.5), ratio(1.0), ratio(1.5 + after));
        let own = Spans {
            dispersion: 7e-6,
            gamma: 1.7e-3,
            in_fibre,
            launched,
            connectors,
            ..usual(1.0, km / 2.0)
        };
        vec![own, usual(1.0, km / 2.0)]
    }

    /// The gain of a link's booster, or 0.
    pub fn booster(&self) -> f64 {
        if self.roadm_db > 0.0 { ratio(self.roadm_db) } else { 0.0 }
    }

    pub fn symbol_hz(&self, width: usize) -> f64 {
        12.5e9 * width as f64 - if self.is_narrow && width > 1 { 3e9 } else { 0.0 }
    }

    /// How much more XCI the narrowest signal causes than one that fills its slots.
    pub fn concentration(&self) -> f64 {
        25e9 / self.symbol_hz(2)
    }

    pub fn terminal_noise(&self, width: usize) -> f64 {
        f64::from(self.has_terminals)
            * (ratio(-31.0) + ratio(-37.0) * self.symbol_hz(width) / 12.5e9)
    }

    pub fn has_sub_bands(&self) -> bool {
        self.more_sub_bands > 0
    }

    /// The first slots of each sub-band of a band.
    pub fn sub_bands(&self, slots: usize) -> Vec<Range<usize>> {
        let all = Vec::from_iter(0..slots);
        let part = |slot: &usize| slot * (self.more_sub_bands + 1) / slots;
        all.chunk_by(|a, b| part(a) == part(b)).map(|it| it[0]..it[0] + it.len()).collect()
    }
}
