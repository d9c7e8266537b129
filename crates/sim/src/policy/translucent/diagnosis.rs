//! Finds the cause of a block in a translucent network, by asking the same algorithm about easier states.

use crate::{
    model::Cause,
    policy::algorithm::Algorithm,
    rsa::{CandidateRouter, Router, all_usable},
    state::{Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::{Interval, Obstacle, SlotSet, Spectrum};

/// Wraps an algorithm that blocks without naming a cause.
#[derive(Clone)]
pub(crate) struct TranslucentDiagnosis {
    algorithm: Box<dyn Algorithm>,
    /// The algorithm's paths, unless it searches all.
    paths: Option<CandidateRouter>,
    /// The cause if even an empty network blocks a request that has a transparent path in reach.
    last_cause: Cause,
    lanes: Vec<Spectrum>,
    free: SlotSet,
    trial: Placement,
}

impl TranslucentDiagnosis {
    pub fn new(
        algorithm: Box<dyn Algorithm>,
        paths: Option<CandidateRouter>,
        last_cause: Cause,
    ) -> Self {
        let (lanes, free, trial) = Default::default();
        Self { algorithm, paths, last_cause, lanes, free, trial }
    }

    fn cause(&mut self, problem: &Problem<'_>, rng: &Rng) -> Cause {
        let Self { algorithm, paths, last_cause, lanes, free, trial } = self;
        let (network, graph) = (&problem.model.network, problem.model.network.graph());
        let with_all_regenerators = Problem { equipment: None, ..*problem };
        let mut fits = |lanes: &[Spectrum]| {
            trial.clear();
            algorithm.propose(&Problem { lanes, ..with_all_regenerators }, &mut rng.clone(), trial);
            !trial.is_empty()
        };
        // A protected connection may need two regenerators at one node.
        let is_short = |node| {
            problem.free_regenerators(node) < with_all_regenerators.free_regenerators(node).min(2)
        };
        if (0..graph.nodes()).any(is_short) && fits(problem.lanes) {
            return Cause::Regenerator;
        }
        if lanes.is_empty() {
            lanes.extend(problem.lanes.iter().map(all_usable));
        }
        for (packed, real) in lanes.iter_mut().zip(problem.lanes) {
            for edge in network.fibre_edges() {
                free.clear();
                if let count @ 1.. = real.free(edge).len() {
                    free.insert(Interval::new(0, count));
                }
                packed.set_free(edge, free);
            }
        }
        if fits(lanes) {
            return Cause::Fragmentation;
        } else if fits(network.spectra()) {
            return Cause::Capacity;
        }
        let empty = Problem { lanes: network.spectra(), ..*problem };
        match paths.as_ref().map_or_else(|| empty.obstacle(), |paths| paths.obstacle(&empty)) {
            Obstacle::Fragmentation => *last_cause,
            obstacle => problem.model.cause(obstacle),
        }
    }
}

impl Algorithm for TranslucentDiagnosis {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        self.algorithm.propose(problem, rng, placement);
        if placement.is_empty() && !problem.request.restoring {
            placement.block(self.cause(problem, rng));
        }
    }
}
