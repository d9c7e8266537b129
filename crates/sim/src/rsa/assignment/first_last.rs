use super::{
    fitter::{Fitter, Setting},
    plain::Plain,
};
use crate::{rsa::routing::Offer, state::Problem, traffic::Rng};
use eonsim_routing::Fit;

/// Last fit for requests above the mean size, and first fit for the others.
#[derive(Clone)]
pub(super) struct FirstLast {
    mean_size: f64,
    fits: [Plain; 2],
}

impl FirstLast {
    pub fn new(setting: &Setting<'_>) -> Self {
        // A size that is the mean must not be above it by rounding.
        let mean_size = setting.model.traffic.demand.mean(|size| size) * (1.0 + 1e-9);
        Self { mean_size, fits: [Fit::First, Fit::Last].map(Plain::new) }
    }
}

impl Fitter for FirstLast {
    fn choose(&mut self, problem: &Problem<'_>, offers: &[Offer], rng: &mut Rng) -> (usize, usize) {
        self.fits[usize::from(problem.request.size > self.mean_size)].choose(problem, offers, rng)
    }
}
