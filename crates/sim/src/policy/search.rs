//! Two-step RSA: a routing offers paths and first slots, and then a fit picks one.

use super::algorithm::Algorithm;
use crate::{
    rsa::{Assignment, Fitter, Offers, Router, WantedStarts},
    state::{Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::{Fit, Search};
use rand::RngExt;

/// The quick case of one lane and a plain fit, which needs no list of offers.
#[derive(Clone)]
pub(super) struct SearchThenFit<S> {
    pub search: S,
    pub fit: Fit,
}

impl<S: Search + Clone + Send + Sync> Algorithm for SearchThenFit<S> {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        let query = &problem.query(0);
        let spec = placement.begin(0);
        let start = if self.fit == Fit::First {
            self.search.first_fit(query, &mut spec.path)
        } else {
            let starts = self.search.search(query);
            let start = self.fit.choose(starts, |count| rng.random_range(0..count as u32) as usize);
            start.inspect(|&start| self.search.trace(query, start, &mut spec.path))
        };
        spec.first_slot = start.unwrap_or(0);
        placement.labels = self.search.labels();
        if start.is_none() {
            placement.block(problem.model.cause(self.search.obstacle(query)));
        }
    }
}

/// The general case: any router, any fit and any number of lanes.
#[derive(Clone)]
pub(super) struct RouteThenFit {
    pub router: Box<dyn Router>,
    pub fit_stage: FitStage,
}

impl Algorithm for RouteThenFit {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        self.fit_stage.offers.clear();
        placement.labels = self.router.offer(problem, &mut self.fit_stage.offers);
        if self.fit_stage.offers.is_empty() {
            return placement.block(problem.model.cause(self.router.obstacle(problem)));
        }
        self.fit_stage.place(problem, rng, placement);
    }
}

/// A fit, and the offers that it chooses among.
#[derive(Clone)]
pub(super) struct FitStage {
    pub fitter: Box<dyn Fitter>,
    pub offers: Offers,
}

impl FitStage {
    pub fn new(fitter: Box<dyn Fitter>) -> Self {
        let wants = if fitter.plain() == Some(Fit::First) {
            WantedStarts::Lowest
        } else {
            WantedStarts::All
        };
        Self { fitter, offers: Offers::wanting(wants) }
    }

    /// Lets the fit choose, and adds its choice to `placement`. There must be at least one offer.
    pub fn place(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        let offers = self.offers.sorted();
        let Assignment { offer: chosen, start } = self.fitter.choose(problem, offers, rng);
        let lane = problem.model.network.lanes()[offers[chosen].lane];
        placement.add(&offers[chosen].path, lane.first_slot + start);
    }
}
