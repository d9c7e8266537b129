use crate::{
    model::Cause,
    policy::{filtered, rule::Rule},
    state::{Occupancy, Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::{EdgeExclusion, Risks};

/// One policy twice: for the working path, and then without that path's links.
#[derive(Clone)]
pub(crate) struct Excluding {
    rule: Box<dyn Rule>,
    risks: Risks,
    exclusion: EdgeExclusion,
    rest: Occupancy,
    backup: Placement,
}

impl Excluding {
    pub fn new(rule: Box<dyn Rule>, risks: Risks) -> Self {
        let exclusion = EdgeExclusion::avoiding(risks.clone());
        Self { rule, risks, exclusion, rest: Occupancy::default(), backup: Placement::default() }
    }
}

impl Rule for Excluding {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        let Self { rule, risks, exclusion, rest, backup } = self;
        rule.propose(problem, rng, placement);
        let Some(working) = placement.working_path() else { return };
        let query = &problem.query(0);
        filtered::hold(problem, placement, rest);
        let lanes = &mut rest.lanes;
        for risk in risks.of(query, working) {
            risks.each_edge(query, risk, |edge| lanes.iter_mut().for_each(|lane| lane.close(edge)));
        }
        backup.clear();
        rule.propose(&rest.in_place_of(problem), rng, backup);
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
