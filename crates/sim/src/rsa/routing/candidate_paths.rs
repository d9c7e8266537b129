//! Fixed-alternate routing, as over the k shortest paths.

use super::offers::{Offers, Router};
use crate::state::Problem;
use eonsim_routing::{CandidatePaths, Obstacle};
use std::sync::Arc;

/// A router that tries a node pair's candidate paths in order, each in every lane.
#[derive(Clone)]
pub(crate) struct CandidateRouter {
    pub paths: Arc<CandidatePaths>,
    /// Whether only the first feasible path is offered (KSP-FF), and not all of them (FF-KSP).
    pub stops_at_first: bool,
}

impl CandidateRouter {
    pub fn each(&self, problem: &Problem<'_>, visit: impl FnMut(&[usize]) -> bool) {
        let ends = [problem.request.source, problem.request.target];
        self.paths.each(problem.model.network.graph(), ends, visit);
    }
}

impl Router for CandidateRouter {
    fn offer(&mut self, problem: &Problem<'_>, offers: &mut Offers) -> usize {
        let mut tried = 0;
        self.each(problem, |path| {
            tried += 1;
            offers.add_path(problem, path);
            offers.is_empty() || !self.stops_at_first
        });
        tried
    }

    fn obstacle(&self, problem: &Problem<'_>) -> Obstacle {
        let mut closest = Obstacle::Unreachable;
        self.each(problem, |path| {
            closest = closest.max(problem.obstacle_on(path));
            closest != Obstacle::Fragmentation
        });
        closest
    }
}
