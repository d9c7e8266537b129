//! The `priced` routing, which chooses the path and the slots together.

use super::algorithm::Algorithm;
use crate::{
    rsa::Layers,
    state::{Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::{Priced, Pricing, Search};

/// Takes the path and slots of least price, over all lanes.
#[derive(Clone)]
pub(super) struct PricedRouting {
    search: Priced,
    layers: Layers,
}

impl PricedRouting {
    pub fn new(pricing: Pricing) -> Self {
        Self { search: Priced::new(pricing), layers: Layers::default() }
    }
}

impl Algorithm for PricedRouting {
    fn propose(&mut self, problem: &Problem<'_>, _: &mut Rng, placement: &mut Placement) {
        if problem.lanes.len() > 1 {
            let layers = self.layers.all(problem, false);
            if let Some((lane, path, start)) = self.search.propose_among(problem.lanes, &layers) {
                placement.add(&path, problem.model.network.lanes()[lane].first_slot + start);
            }
        } else if let Some((path, start)) = self.search.propose(&problem.query(0)) {
            placement.add(path, start);
        }
        if placement.is_empty() {
            placement.block(problem.model.cause(problem.obstacle()));
        }
        placement.labels = self.search.labels();
    }

    fn commit(&mut self, problem: &Problem<'_>, placement: &Placement) {
        let working = placement.paths().next();
        if problem.lanes.len() == 1 {
            return self.search.commit(&problem.query(0), working.map(|(path, _)| path));
        }
        let place = working.and_then(|(path, first_slot)| {
            let lane = problem.model.network.locate(first_slot).lane;
            Some((lane, path, problem.query(lane).slots_on(path)?))
        });
        self.search.commit_among(problem.lanes, place);
    }

    fn learns(&self) -> bool {
        true
    }
}
