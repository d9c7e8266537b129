/// The weights of a [`Priced`](crate::Priced) search. Each is zero or more.
///
/// A link's price is `1 + congestion · u^exponent`, where u is a moving average of the fraction of its
/// slots in use. A window of slots pays each link of its path the link's price times
///
/// ```text
/// width · (1 + contact · sides with a free neighbour) + position · first slot / 100
///     + options · slots in the band · loss
/// ```
///
/// The loss is the mean fraction of their starts that the link's latest routes would lose to the
/// window.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pricing {
    /// How much more a full link costs than an empty one. The added price is limited to 500.
    pub congestion: f64,
    /// The higher the exponent, the fuller a link must be before its price rises.
    pub exponent: f64,
    /// Packs connections toward the low end of the band.
    pub position: f64,
    /// Favours windows that are next to used slots, and so leave no new gap.
    pub contact: f64,
    /// Favours windows that other routes could not have used anyway.
    pub options: f64,
}

impl Default for Pricing {
    fn default() -> Self {
        Self { congestion: 12.0, exponent: 3.0, position: 0.45, contact: 0.18, options: 0.38 }
    }
}
