//! The weights of the priced policy, by their names in a scenario.

use eonsim_routing::Pricing;

/// One weight of the priced policy, with its range.
pub(crate) struct Weight {
    pub name: &'static str,
    /// Selects the weight's field.
    pub of: fn(&mut Pricing) -> &mut f64,
    /// The largest value allowed.
    pub most: f64,
    /// The initial step size of tuning, as a change in the weight's logarithm.
    pub spread: f64,
}

pub(crate) const WEIGHTS: [Weight; 5] = [
    Weight { name: "congestion", of: |all| &mut all.congestion, most: 500.0, spread: 0.7 },
    Weight { name: "exponent", of: |all| &mut all.exponent, most: 50.0, spread: 0.35 },
    Weight { name: "position", of: |all| &mut all.position, most: 1000.0, spread: 0.8 },
    Weight { name: "contact", of: |all| &mut all.contact, most: 1000.0, spread: 0.6 },
    Weight { name: "options", of: |all| &mut all.options, most: 1000.0, spread: 0.6 },
];

pub(crate) fn values(mut pricing: Pricing) -> [f64; WEIGHTS.len()] {
    WEIGHTS.map(|weight| *(weight.of)(&mut pricing))
}
