//! Preemption: a request that would be blocked ends connections of a lower priority.
//!
//! Finding the fewest such connections is hard in general. [`Preemption`] tries likely sets of victims
//! on a copy of the spectrum, and lets the policy's own algorithm say whether the request then fits.
//! So it works with every routing, protection and QoT model. `victims` proposes the sets.

mod victims;

use super::algorithm::Algorithm;
use crate::{
    model::Cause,
    state::{ConnectionIndex, Occupancy, Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::CandidatePaths;
use std::sync::Arc;
use victims::Victims;

/// How many of the windows with the fewest victims are tried.
const WINDOWS: usize = 8;
/// If more than one victim seems to be needed, so many connections are each tried alone.
const SINGLES: usize = 64;

/// Wraps an algorithm. It blocks a request only if ending all connections of a lower priority would
/// not help.
#[derive(Clone)]
pub(super) struct Preemption {
    /// The policy with its moves, if it has any. It is asked first, since a move ends nothing.
    moving: Option<Box<dyn Algorithm>>,
    algorithm: Box<dyn Algorithm>,
    /// The paths on which to look for windows.
    paths: Arc<CandidatePaths>,
    /// The spectrum without the victims of the last trial.
    freed: Occupancy,
}

/// The connections to end, and where the request then goes.
struct Plan {
    victims: Vec<ConnectionIndex>,
    placement: Placement,
}

impl Preemption {
    pub fn new(
        moving: Option<Box<dyn Algorithm>>,
        algorithm: Box<dyn Algorithm>,
        paths: Arc<CandidatePaths>,
    ) -> Self {
        Self { moving, algorithm, paths, freed: Occupancy::default() }
    }

    /// The plan that ends just `victims`, if the request then fits.
    fn try_ending(
        &mut self,
        problem: &Problem<'_>,
        rng: &Rng,
        victims: Vec<ConnectionIndex>,
    ) -> Option<Plan> {
        self.freed.copy(problem);
        victims
            .iter()
            .for_each(|&it| self.freed.free(problem.model, problem.table[it].lightpaths()));
        let mut placement = Placement::default();
        self.algorithm.propose(&self.freed.in_place_of(problem), &mut rng.clone(), &mut placement);
        (!placement.is_empty()).then_some(Plan { victims, placement })
    }

    #[inline(never)]
    fn plan(&mut self, problem: &Problem<'_>, rng: &Rng) -> Option<Plan> {
        let lower = Victims::new(problem)?;
        let all = self.try_ending(problem, rng, lower.all())?;
        let mut paths = Vec::from_iter(all.placement.paths().map(|(path, _)| path));
        let (graph, request) = (problem.model.network.graph(), problem.request);
        let candidates = self.paths.paths(graph, request.source, request.target);
        paths.extend(candidates.iter().map(Vec::as_slice));

        let freed = self.freed.in_place_of(problem);
        let mut sets = lower.of_best_windows(&freed, &paths, WINDOWS);
        // A pair of paths, or a lightpath that others disturb, may need more than one window.
        sets.extend(lower.in_the_way(&freed, &all.placement));
        let found = sets.into_iter().find_map(|set| self.try_ending(problem, rng, set));
        let best = self.spare_needless(problem, rng, found.unwrap_or(all));
        let mut singles =
            lower.all().into_iter().take(if best.victims.len() > 1 { SINGLES } else { 0 });
        let single = singles.find_map(|it| self.try_ending(problem, rng, vec![it]));
        single.or(Some(best))
    }

    /// Spares each victim without which the request still fits, those of a higher priority first.
    fn spare_needless(&mut self, problem: &Problem<'_>, rng: &Rng, mut plan: Plan) -> Plan {
        for at in (0..plan.victims.len()).rev() {
            let others = [&plan.victims[..at], &plan.victims[at + 1..]].concat();
            if !others.is_empty() {
                plan = self.try_ending(problem, rng, others).unwrap_or(plan);
            }
        }
        plan
    }
}

impl Algorithm for Preemption {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        self.moving.as_mut().unwrap_or(&mut self.algorithm).propose(problem, rng, placement);
        if !placement.is_empty()
            || matches!(placement.cause, Some(Cause::Unreachable | Cause::Reach))
        {
            return;
        }
        let Some(Plan { victims, placement: found }) = self.plan(problem, rng) else { return };
        victims.iter().for_each(|&index| placement.preempt(problem.table[index].request.id));
        found.specs().iter().for_each(|spec| placement.add_spec(spec));
        placement.cause = None;
        placement.hit_limit |= found.hit_limit;
        placement.fault = placement.fault.take().or(found.fault);
    }

    fn commit(&mut self, problem: &Problem<'_>, placement: &Placement) {
        self.moving.iter_mut().for_each(|moving| moving.commit(problem, placement));
        self.algorithm.commit(problem, placement);
    }

    fn learns(&self) -> bool {
        self.algorithm.learns()
    }
}
