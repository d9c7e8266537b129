//! The `priced` routing, which chooses the path and the slots together.

use super::algorithm::Algorithm;
use crate::{
    model::{Model, Modulation},
    rsa::Layers,
    state::{Placement, Problem},
    traffic::{Rng, Unit},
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

    /// Tells the search how long the request and each live lightpath will stay, in mean holding times.
    fn tell_holding_times(&mut self, problem: &Problem<'_>, holding: f64) {
        let (request, traffic) = (problem.request, &problem.model.traffic);
        let mean = traffic.holding_time * traffic.true_load_fraction();
        let live = || problem.table.iter().filter(|connection| connection.is_live);
        // A request for restoration has the time of its first arrival, so the latest arrival stands for now.
        let now = match request.restoring {
            true => live().map(|connection| connection.request.time).fold(request.time, f64::max),
            false => request.time,
        };
        let time_left = |arrival: f64, holding: f64| (arrival - now + holding) / mean;
        let held = live().flat_map(|connection| {
            let left =
                time_left(connection.request.time, connection.request.holding.unwrap_or(mean));
            connection.lightpaths().iter().flat_map(move |lightpath| {
                lightpath.hops().map(move |(edge, lane)| (lane, edge, lightpath.slots, left))
            })
        });
        self.search.use_holding_times(problem.lanes, time_left(request.time, holding), held);
    }
}

/// Whether every request asks for one slot. Any gap then fits any request, and the terms for
/// holding times only do harm.
fn has_only_single_slots(model: &Model) -> bool {
    let demand = &model.traffic.demand;
    demand.unit == Unit::Slots
        && demand.sizes == [1.0]
        && !matches!(model.modulation, Modulation::Logarithmic)
}

impl Algorithm for PricedRouting {
    fn propose(&mut self, problem: &Problem<'_>, _: &mut Rng, placement: &mut Placement) {
        if let Some(holding) =
            problem.request.holding.filter(|_| !has_only_single_slots(problem.model))
        {
            self.tell_holding_times(problem, holding);
        }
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
        let working = placement.paths().next().filter(|_| !placement.has_segments());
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
