//! Proactive defragmentation, at fixed intervals.

use crate::{
    policy::algorithm::Algorithm,
    state::{LightpathSpec, MoveStep, Occupancy, Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::SlotSet;

/// Wraps an algorithm. After each `every` departures, shifts each connection to the lowest free
/// slots on its path.
///
/// The shifts are made when the next request arrives, since no earlier one could gain by them.
#[derive(Clone)]
pub(crate) struct PeriodicDefragmentation {
    algorithm: Box<dyn Algorithm>,
    every: u64,
    is_hitless: bool,
    /// How many rounds were due at the last request.
    rounds: u64,
}

impl PeriodicDefragmentation {
    pub fn new(algorithm: Box<dyn Algorithm>, every: u64, is_hitless: bool) -> Self {
        Self { algorithm, every, is_hitless, rounds: 0 }
    }
}

impl Algorithm for PeriodicDefragmentation {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        if problem.departed / self.every == self.rounds {
            return self.algorithm.propose(problem, rng, placement);
        }
        let (model, mut table, mut occupancy) =
            (problem.model, problem.table.to_vec(), Occupancy::default());
        let (mut steps, mut starts) = (Vec::new(), SlotSet::default());
        occupancy.copy(problem);
        let mut lowest_first: Vec<_> = table.iter_mut().filter(|it| it.is_live).collect();
        lowest_first
            .sort_by_key(|it| (it.working().next().map(|it| it.slots().start()), it.request.id));
        for connection in lowest_first {
            let (Some(old), id) = (connection.working().next(), connection.request.id) else {
                continue;
            };
            if !self.is_hitless {
                old.hops().for_each(|(edge, lane)| occupancy.lanes[lane].offer(edge, old.slots));
            }
            let own = Problem { request: &connection.request, ..occupancy.in_place_of(problem) };
            let lowest = own.placement_lanes().find_map(|lane| {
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
            old.hops().for_each(|(edge, lane)| occupancy.lanes[lane].withdraw(edge, old.slots));
            let Some(first_slot) = lowest.filter(|&lowest| lowest < present) else { continue };
            // QoT can reject the new slots after the old ones were freed, and undoing that needs a
            // full copy.
            let before =
                (!self.is_hitless && occupancy.signals.is_some()).then(|| occupancy.clone());
            if !self.is_hitless {
                occupancy.free(model, connection.lightpaths());
            }
            let spec = LightpathSpec {
                path: old.path.clone(),
                first_slot,
                format: old.format,
                ..LightpathSpec::default()
            };
            let Ok(new) = connection.clone().placed(model, &mut occupancy, &[spec], 0.0) else {
                occupancy = before.unwrap_or(occupancy);
                continue;
            };
            if self.is_hitless {
                occupancy.free(model, connection.lightpaths());
            } else {
                steps.push(MoveStep::Lift(id));
            }
            steps.push(MoveStep::Place(
                id,
                new.lightpaths().iter().map(LightpathSpec::of).collect(),
            ));
            *connection = new;
        }
        self.algorithm.propose(
            &Problem { table: &table, ..occupancy.in_place_of(problem) },
            rng,
            placement,
        );
        placement.steps.splice(..0, steps);
    }

    fn commit(&mut self, problem: &Problem<'_>, placement: &Placement) {
        self.rounds = problem.departed / self.every;
        self.algorithm.commit(problem, placement);
    }

    fn learns(&self) -> bool {
        true
    }
}
