//! The `priced` routing under grooming, which values a new lightpath by the traffic that it can carry.

use crate::{
    policy::{algorithm::Algorithm, search::FitStage},
    rsa::{PlainFit, UsageFit, best_path},
    state::{Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::{CandidatePaths, Fit, Pricing, SlotSet};
use std::sync::Arc;

/// Takes the candidate path whose slots have the least price for each unit of its capacity. If none
/// has room, it takes the shortest of all paths that has.
#[derive(Clone)]
pub(crate) struct PricedLightpath {
    pricing: Pricing,
    paths: Arc<CandidatePaths>,
    first_fit: FitStage,
    least_used: FitStage,
    starts: SlotSet,
    best_path: Vec<usize>,
}

/// The best lightpath so far, on `best_path`.
#[derive(Clone, Copy)]
struct Bid {
    price_per_capacity: f64,
    lane: usize,
    slots: usize,
}

impl PricedLightpath {
    /// The default weights. The others of [`Pricing`] do not apply.
    pub fn default_pricing() -> Pricing {
        let mut pricing = Pricing::default();
        (pricing.congestion, pricing.exponent) = (48.0, 2.0);
        pricing
    }

    pub fn new(pricing: Pricing, paths: Arc<CandidatePaths>) -> Self {
        Self {
            pricing,
            paths,
            first_fit: FitStage::new(Box::new(PlainFit::new(Fit::First))),
            least_used: FitStage::new(Box::new(UsageFit::new(false))),
            starts: SlotSet::default(),
            best_path: Vec::new(),
        }
    }

    /// The price of one slot along `path`.
    fn price(&self, problem: &Problem<'_>, path: &[usize]) -> f64 {
        let of_edge = |&edge: &usize| {
            let free: usize = problem.lanes.iter().map(|lane| lane.free(edge).len()).sum();
            let usable: usize = problem.lanes.iter().map(|lane| lane.usable(edge).len()).sum();
            let utilization = 1.0 - free as f64 / usable.max(1) as f64;
            let Pricing { congestion, exponent, .. } = self.pricing;
            1.0 + congestion
                * if exponent == 2.0 {
                    utilization * utilization
                } else {
                    libm::pow(utilization, exponent)
                }
        };
        path.iter().map(of_edge).sum()
    }

    /// Makes `path` the best one, in any lane where it has room and beats `best`.
    fn bid(&mut self, problem: &Problem<'_>, path: &[usize], best: &mut Option<Bid>) {
        let (model, price) = (problem.model, self.price(problem, path));
        for lane in problem.placement_lanes() {
            let impairment = model.impairment(lane, path);
            let Some((slots, format)) = problem.format_table(lane).at(impairment) else { continue };
            let capacity = model.slot_rate(format, impairment).capacity(slots - model.guard_slots);
            let price_per_capacity = price * slots as f64 / capacity.max(problem.request.size);
            if best.is_none_or(|best| price_per_capacity < best.price_per_capacity) {
                problem.starts(lane, path, slots, &mut self.starts);
                if !self.starts.is_empty() {
                    *best = Some(Bid { price_per_capacity, lane, slots });
                    path.clone_into(&mut self.best_path);
                }
            }
        }
    }
}

impl Algorithm for PricedLightpath {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        let (request, mut best) = (problem.request, None);
        self.paths.clone().each(
            problem.model.network.graph(),
            [request.source, request.target],
            |path| {
                placement.labels += 1;
                self.bid(problem, path, &mut best);
                true
            },
        );
        if let Some(path) = best.is_none().then(|| best_path(problem)).flatten() {
            self.bid(problem, &path, &mut best);
        }
        let Some(Bid { lane, slots, .. }) = best else {
            return placement.block(problem.model.cause(problem.obstacle()));
        };
        // In a fixed grid that only fills up, spreading the channels leaves the last ones free on
        // short paths only, where they carry most. Where connections leave, packing blocks less.
        let is_filling = slots == 1 && problem.departed == 0;
        let (fit_stage, path) =
            (if is_filling { &mut self.least_used } else { &mut self.first_fit }, &self.best_path);
        fit_stage.offers.clear();
        fit_stage.offers.add(path, lane, slots, |starts| problem.starts(lane, path, slots, starts));
        fit_stage.place(problem, rng, placement);
    }
}
