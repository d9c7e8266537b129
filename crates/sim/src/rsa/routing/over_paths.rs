use super::offers::{Offers, Router};
use crate::state::Problem;
use eonsim_routing::{CandidatePaths, Obstacle};
use std::sync::Arc;

/// A pair's candidate paths in turn, each in every lane.
#[derive(Clone)]
pub(crate) struct OverPaths {
    pub paths: Arc<CandidatePaths>,
    pub stops_at_first: bool,
}

impl OverPaths {
    pub fn each(&self, problem: &Problem<'_>, visit: impl FnMut(&[usize]) -> bool) {
        let ends = [problem.request.source, problem.request.target];
        self.paths.each(problem.model.network.graph(), ends, visit);
    }
}

impl Router for OverPaths {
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
