//! Amplified spans: the lengths of fibre between amplifiers.

/// The fibre between two amplifiers, or between one and a node, as the file gives it. GNPy's files
/// may leave the amplifiers of a long fibre to its design step, so a span can have any length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub(crate) km: f64,
    pub(crate) loss_db: Option<f64>,
}

impl Span {
    /// The largest length in km, and the largest loss in dB.
    pub(crate) const LIMIT: f64 = 1e6;

    /// The length, from 0 to 1,000,000.
    pub fn km(&self) -> f64 {
        self.km
    }

    /// The loss of the whole span, with its connectors, splices and attenuators, if that is known.
    pub fn loss_db(&self) -> Option<f64> {
        self.loss_db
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
            self.spans
                .push(Span { km: 0.0, loss_db: Some(std::mem::take(&mut self.pending_loss_db)) });
        }
        self.is_in_span = true;
        self.lengthen(km, loss_db);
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
