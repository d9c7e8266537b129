//! Amplified spans: the lengths of fibre between amplifiers.

use std::ops::RangeInclusive;

/// The fibre between two amplifiers, or between one and a node, as the file gives it. GNPy's files
/// may leave the amplifiers of a long fibre to its design step, so a span can have any length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub(crate) km: f64,
    pub(crate) loss_db: Option<f64>,
    /// The values of [`Self::DETAILS`].
    pub(crate) details: [Option<f64>; 6],
}

impl Span {
    /// The largest length in km, and the largest loss in dB.
    pub(crate) const LIMIT: f64 = 1e6;
    pub(crate) const DISPERSION: RangeInclusive<f64> = -200.0..=200.0;
    pub(crate) const GAMMA: RangeInclusive<f64> = 1e-6..=100.0;
    /// The further keys that a span may have, with their ranges.
    pub(crate) const DETAILS: [(&str, RangeInclusive<f64>); 6] = [
        ("loss_db_km", 0.01..=2.0),
        ("dispersion_ps_nm_km", Self::DISPERSION),
        ("gamma_w_km", Self::GAMMA),
        ("loss_before_db", 0.0..=100.0),
        ("loss_after_db", 0.0..=100.0),
        ("power_offset_db", -30.0..=30.0),
    ];

    /// The length, from 0 to 1,000,000.
    pub fn km(&self) -> f64 {
        self.km
    }

    /// The loss of the whole span, with its connectors, splices and attenuators, if that is known.
    pub fn loss_db(&self) -> Option<f64> {
        self.loss_db
    }

    /// The attenuation of the span's own fibre.
    pub fn loss_db_km(&self) -> Option<f64> {
        self.details[0]
    }

    /// The dispersion of the span's own fibre, at 1550 nm.
    pub fn dispersion_ps_nm_km(&self) -> Option<f64> {
        self.details[1]
    }

    /// The nonlinear coefficient of the span's own fibre, at 1550 nm.
    pub fn gamma_w_km(&self) -> Option<f64> {
        self.details[2]
    }

    /// The loss before the fibre. It is part of [`Self::loss_db`], if that is given.
    pub fn loss_before_db(&self) -> Option<f64> {
        self.details[3]
    }

    /// The loss after the fibre. It is part of [`Self::loss_db`], if that is given.
    pub fn loss_after_db(&self) -> Option<f64> {
        self.details[4]
    }

    /// The span's launch power over that of the scenario.
    pub fn power_offset_db(&self) -> Option<f64> {
        self.details[5]
    }
}

/// Groups the fibres, splices and amplifiers of a link into spans, in the direction of the light.
/// As in GNPy, two fibres have an amplifier between them unless a splice joins them.
#[derive(Default)]
pub(crate) struct SpanBuilder {
    spans: Vec<Span>,
    /// Whether a fibre has come since the last amplifier.
    is_in_span: bool,
    /// Whether a splice joins the next fibre to the current span.
    is_fused: bool,
    /// The loss of splices that come before the first fibre of the next span.
    pending_loss_db: f64,
}

impl SpanBuilder {
    /// GNPy's loss for a splice that states none.
    pub const SPLICE_DB: f64 = 1.0;

    /// Adds a fibre. `loss_db` is NaN if the loss is unknown.
    pub fn fibre(&mut self, km: f64, loss_db: f64) {
        if !std::mem::take(&mut self.is_fused) {
            let loss_db = Some(std::mem::take(&mut self.pending_loss_db));
            self.spans.push(Span { km: 0.0, loss_db, details: [None; 6] });
        }
        self.is_in_span = true;
        self.lengthen(km, loss_db);
    }

    /// Gives the current span the parameters of the fibre that was just added, unless an earlier
    /// fibre has given it some. Most NLI arises at the start of a span.
    pub fn describe_fibre(&mut self, dispersion_ps_nm_km: Option<f64>, gamma_w_km: Option<f64>) {
        if let Some(Span { details: [_, dispersion, gamma, ..], .. }) = self.spans.last_mut() {
            (*dispersion, *gamma) = (dispersion.or(dispersion_ps_nm_km), gamma.or(gamma_w_km));
        }
    }

    pub fn splice(&mut self, loss_db: f64) {
        self.is_fused = self.is_in_span;
        if self.is_in_span { self.lengthen(0.0, loss_db) } else { self.pending_loss_db += loss_db }
    }

    pub fn amplifier(&mut self) {
        (self.is_in_span, self.is_fused) = (false, false);
    }

    fn lengthen(&mut self, km: f64, loss_db: f64) {
        // Rounded, so that both directions add up alike.
        let sum = |one: f64, other: f64| ((one + other) * 1e6).round() / 1e6;
        let Some(span) = self.spans.last_mut() else { return };
        span.km = sum(span.km, km);
        let loss_db = span.loss_db.map(|before| sum(before, loss_db));
        span.loss_db = loss_db.filter(|db| (0.0..=Span::LIMIT).contains(db));
    }

    pub fn spans(&self) -> Option<Box<[Span]>> {
        let is_known = self.spans.iter().all(|span| span.km <= Span::LIMIT);
        (is_known && !self.spans.is_empty()).then(|| self.spans[..].into())
    }
}
