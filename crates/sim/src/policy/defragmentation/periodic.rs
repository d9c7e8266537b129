use crate::{
    policy::rule::Rule,
    state::{LightpathSpec, Occupancy, Placement, Problem, Step},
    traffic::Rng,
};
use eonsim_routing::SlotSet;

/// Every so many departures, shifts each connection in turn to the lowest slots on its path.
///
/// That happens as the next request arrives, which is the first that could gain by it.
#[derive(Clone)]
pub(crate) struct Defragmenting {
    rule: Box<dyn Rule>,
    every: u64,
    is_hitless: bool,
    /// How many rounds were due at the last request.
    rounds: u64,
}

impl Defragmenting {
    pub fn new(rule: Box<dyn Rule>, every: u64, is_hitless: bool) -> Self {
        Self { rule, every, is_hitless, rounds: 0 }
    }
}

impl Rule for Defragmenting {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        if problem.departed / self.every == self.rounds {
            return self.rule.propose(problem, rng, placement);
        }
        let (model, mut table, mut held) =
            (problem.model, problem.table.to_vec(), Occupancy::default());
        let (mut steps, mut starts) = (Vec::new(), SlotSet::default());
        held.copy(problem);
        let mut lowest_first: Vec<_> = table.iter_mut().filter(|it| it.is_live).collect();
        lowest_first
            .sort_by_key(|it| (it.working().next().map(|it| it.slots().start()), it.request.id));
        for connection in lowest_first {
            let (Some(old), id) = (connection.working().next(), connection.request.id) else {
                continue;
            };
            if !self.is_hitless {
                old.hops().for_each(|(edge, lane)| held.lanes[lane].offer(edge, old.slots));
            }
            let own = Problem { request: &connection.request, ..held.in_place_of(problem) };
            let lowest = own.entries().find_map(|lane| {
                let width = if own.signals.is_some() {
                    old.slots.width()
                } else {
                    own.query(lane).slots_on(&old.path)?
                };
                own.starts(lane, &old.path, width, &mut starts);
                Some(model.network.lanes()[lane].first_slot + starts.first()?)
            });
            let core = if own.changes_cores() { model.network.lanes()[old.lane].core } else { 0 };
            let present = model.network.lanes()[old.lane - core].first_slot + old.slots.start();
            old.hops().for_each(|(edge, lane)| held.lanes[lane].withdraw(edge, old.slots));
            let Some(first_slot) = lowest.filter(|&lowest| lowest < present) else { continue };
            // Noise can refuse a place after the old one was given up, so that takes a whole copy.
            let before = (!self.is_hitless && held.signals.is_some()).then(|| held.clone());
            if !self.is_hitless {
                held.free(model, connection.lightpaths());
            }
            let spec = LightpathSpec {
                path: old.path.clone(),
                first_slot,
                format: old.format,
                ..LightpathSpec::default()
            };
            let Ok(new) = connection.clone().placed(model, &mut held, &[spec], 0.0) else {
                held = before.unwrap_or(held);
                continue;
            };
            if self.is_hitless {
                held.free(model, connection.lightpaths());
            } else {
                steps.push(Step::Lift(id));
            }
            steps.push(Step::Place(id, new.lightpaths().iter().map(LightpathSpec::of).collect()));
            *connection = new;
        }
        self.rule.propose(&Problem { table: &table, ..held.in_place_of(problem) }, rng, placement);
        placement.steps.splice(..0, steps);
    }

    fn commit(&mut self, problem: &Problem<'_>, placement: &Placement) {
        self.rounds = problem.departed / self.every;
        self.rule.commit(problem, placement);
    }

    fn learns(&self) -> bool {
        true
    }
}
