//! First-last fit.

use super::{
    fitter::{Assignment, FitContext, Fitter},
    plain::PlainFit,
};
use crate::{rsa::routing::Offer, state::Problem, traffic::Rng};
use eonsim_routing::Fit;

/// Last fit for requests above the mean size, and first fit for the others.
#[derive(Clone)]
pub(super) struct FirstLastFit {
    mean_size: f64,
    first: PlainFit,
    last: PlainFit,
}

impl FirstLastFit {
    pub fn new(context: &FitContext<'_>) -> Self {
        // Rounding must not put a size that equals the mean above it.
        let mean_size = context.model.traffic.demand.mean(|size| size) * (1.0 + 1e-9);
        Self { mean_size, first: PlainFit::new(Fit::First), last: PlainFit::new(Fit::Last) }
    }
}

impl Fitter for FirstLastFit {
    fn choose(&mut self, problem: &Problem<'_>, offers: &[Offer], rng: &mut Rng) -> Assignment {
        let fit =
            if problem.request.size > self.mean_size { &mut self.last } else { &mut self.first };
        fit.choose(problem, offers, rng)
    }
}
