//! A routing offers starts, and a fit picks one.

use super::rule::Rule;
use crate::{
    rsa::{Fitter, Offers, Router, Wants},
    state::{Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::{Fit, Search};
use rand::RngExt;

/// For one lane and a plain fit, which need no list of offers.
#[derive(Clone)]
pub(super) struct SearchThenFit<S> {
    pub search: S,
    pub fit: Fit,
}

impl<S: Search + Clone + Send + Sync> Rule for SearchThenFit<S> {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        let query = &problem.query(0);
        let starts = self.search.search(query);
        let start = self.fit.choose(starts, |count| rng.random_range(0..count as u32) as usize);
        placement.labels = self.search.labels();
        match start {
            Some(start) => self.search.trace(query, start, &mut placement.begin(start).path),
            None => placement.block(problem.model.cause(self.search.obstacle(query))),
        }
    }
}

#[derive(Clone)]
pub(super) struct RouteThenFit {
    pub router: Box<dyn Router>,
    pub fitting: Fitting,
}

impl Rule for RouteThenFit {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        self.fitting.offers.clear();
        placement.labels = self.router.offer(problem, &mut self.fitting.offers);
        if self.fitting.offers.is_empty() {
            return placement.block(problem.model.cause(self.router.obstacle(problem)));
        }
        self.fitting.place(problem, rng, placement);
    }
}

/// A fit, and the offers that it chooses among.
#[derive(Clone)]
pub(super) struct Fitting {
    pub fitter: Box<dyn Fitter>,
    pub offers: Offers,
}

impl Fitting {
    pub fn new(fitter: Box<dyn Fitter>) -> Self {
        let wants = if fitter.plain() == Some(Fit::First) { Wants::Lowest } else { Wants::All };
        Self { fitter, offers: Offers::wanting(wants) }
    }

    /// Adds the chosen offer, of which there must be one.
    pub fn place(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        let offers = self.offers.sorted();
        let (chosen, start) = self.fitter.choose(problem, offers, rng);
        let lane = problem.model.network.lanes()[offers[chosen].lane];
        placement.add(&offers[chosen].path, lane.first_slot + start);
    }
}
