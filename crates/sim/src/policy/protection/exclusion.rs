//! Dedicated protection by edge exclusion, also known as the two-step approach.

use crate::{
    model::Cause,
    policy::{algorithm::Algorithm, qot_aware},
    state::{Occupancy, Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::{EdgeExclusion, Risks};

/// Runs one algorithm twice: for the working path, and then for the backup without the working
/// path's links.
#[derive(Clone)]
pub(crate) struct TwoStepProtection {
    algorithm: Box<dyn Algorithm>,
    risks: Risks,
    exclusion: EdgeExclusion,
    /// The spectrum that is left for the backup.
    rest: Occupancy,
    backup: Placement,
}

impl TwoStepProtection {
    pub fn new(algorithm: Box<dyn Algorithm>, risks: Risks) -> Self {
        let exclusion = EdgeExclusion::avoiding(risks.clone());
        Self {
            algorithm,
            risks,
            exclusion,
            rest: Occupancy::default(),
            backup: Placement::default(),
        }
    }
}

impl Algorithm for TwoStepProtection {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        let Self { algorithm, risks, exclusion, rest, backup } = self;
        algorithm.propose(problem, rng, placement);
        let Some(working) = placement.working_path() else { return };
        let query = &problem.query(0);
        qot_aware::try_placement(problem, placement, rest);
        let lanes = &mut rest.lanes;
        for risk in risks.of(query, working) {
            risks.each_edge(query, risk, |edge| lanes.iter_mut().for_each(|lane| lane.close(edge)));
        }
        backup.clear();
        algorithm.propose(&rest.in_place_of(problem), rng, backup);
        if backup.is_empty() {
            let obstacles = (0..problem.lanes.len())
                .map(|lane| exclusion.obstacle(&problem.query(lane), working));
            let closest = obstacles.max().expect("there is a lane");
            let by_noise = backup.cause.filter(|cause| matches!(cause, Cause::Noise | Cause::Harm));
            placement.block(by_noise.unwrap_or(problem.model.cause(closest)));
        }
        backup.specs().iter().for_each(|spec| placement.add_spec(spec));
        placement.labels += backup.labels;
        placement.fault = placement.fault.take().or(backup.fault.take());
    }
}
