//! Reactive defragmentation, which a request triggers when it would be blocked.

use super::{planner::Planner, windows::WindowFinder};
use crate::{
    model::Cause,
    policy::algorithm::Algorithm,
    state::{Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::CandidatePaths;
use std::sync::Arc;

/// Wraps an algorithm. When that would block a request, moves a few live connections to free slots
/// for it.
#[derive(Clone)]
pub(crate) struct OnDemandDefragmentation {
    algorithm: Box<dyn Algorithm>,
    /// The paths on which slots may be freed.
    paths: Arc<CandidatePaths>,
    max_moves: usize,
    /// Whether a connection takes its new slots before it frees the old ones (make before break).
    is_hitless: bool,
    finder: WindowFinder,
}

impl OnDemandDefragmentation {
    pub fn new(
        algorithm: Box<dyn Algorithm>,
        paths: Arc<CandidatePaths>,
        max_moves: usize,
        is_hitless: bool,
    ) -> Self {
        Self { algorithm, paths, max_moves, is_hitless, finder: WindowFinder::default() }
    }
}

impl Algorithm for OnDemandDefragmentation {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        self.algorithm.propose(problem, rng, placement);
        if matches!(
            placement.cause,
            Some(Cause::Capacity | Cause::Fragmentation | Cause::Noise | Cause::Harm)
        ) {
            let Self { algorithm, paths, max_moves, is_hitless, finder } = self;
            let (algorithm, max_moves, is_hitless) = (&mut **algorithm, *max_moves, *is_hitless);
            Planner {
                problem,
                algorithm,
                rng,
                paths,
                finder,
                is_hitless,
                max_moves,
                stuck: Vec::new(),
                failed_chains: Vec::new(),
                searches: 0,
            }
            .plan_moves(placement);
        }
    }

    fn commit(&mut self, problem: &Problem<'_>, placement: &Placement) {
        self.algorithm.commit(problem, placement);
    }

    fn learns(&self) -> bool {
        self.algorithm.learns()
    }
}
