use super::{planner::Planner, windows::Finder};
use crate::{
    model::Cause,
    policy::rule::Rule,
    state::{Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::CandidatePaths;
use std::sync::Arc;

/// When a rule would block a request, moves a few live connections to make room for it.
#[derive(Clone)]
pub(crate) struct MakingRoom {
    rule: Box<dyn Rule>,
    /// Where to look for room.
    paths: Arc<CandidatePaths>,
    most_moves: usize,
    is_hitless: bool,
    finder: Finder,
}

impl MakingRoom {
    pub fn new(
        rule: Box<dyn Rule>,
        paths: Arc<CandidatePaths>,
        most_moves: usize,
        is_hitless: bool,
    ) -> Self {
        Self { rule, paths, most_moves, is_hitless, finder: Finder::default() }
    }
}

impl Rule for MakingRoom {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        self.rule.propose(problem, rng, placement);
        if matches!(
            placement.cause,
            Some(Cause::Capacity | Cause::Fragmentation | Cause::Noise | Cause::Harm)
        ) {
            let Self { rule, paths, most_moves, is_hitless, finder } = self;
            let (rule, most_moves, is_hitless) = (&mut **rule, *most_moves, *is_hitless);
            Planner {
                problem,
                rule,
                rng,
                paths,
                finder,
                is_hitless,
                most_moves,
                stuck: Vec::new(),
                hopeless: Vec::new(),
                searches: 0,
            }
            .make_room(placement);
        }
    }

    fn commit(&mut self, problem: &Problem<'_>, placement: &Placement) {
        self.rule.commit(problem, placement);
    }

    fn learns(&self) -> bool {
        self.rule.learns()
    }
}
