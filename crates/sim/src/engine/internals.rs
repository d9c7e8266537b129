//! What the Python package asks of a simulation, beyond the public interface.

use super::{failures::Outages, simulation::Simulation};
use crate::traffic::{Purpose, Request, Rng, rng};
use eonsim_routing::SlotSet;
use rand::{RngExt, SeedableRng};

impl Simulation {
    /// Whether a request fits exactly where a wide enough block of slots is free in one lane. That
    /// is not so under actual loading, with core changes or sub-bands, or with a limit on transponders.
    pub fn fits_wherever_free(&self) -> bool {
        self.can_share_backups()
            && !self.model.has_sub_bands()
            && !self.model.equipment.limits_transponders()
    }

    fn can_share_backups(&self) -> bool {
        !self.model.has_actual_loading() && !self.model.network.layout.core_change
    }

    /// Whether its requests have a [holding time](Request::holding).
    pub fn is_holding_known(&self) -> bool {
        self.model.is_holding_known
    }

    /// A simulation that has not begun, with its random requests and failures drawn from `seed`.
    /// A trace and a list of failures stay as they are.
    pub fn redrawn(&self, seed: u64) -> Self {
        let mut other = self.fork(seed);
        if self.model.traffic.trace.is_some() {
            other.stream = self.stream.clone();
        }
        let base: u64 = rng(self.model.seed, self.number, Purpose::Failures).random();
        let draws = Rng::seed_from_u64(base ^ seed);
        if let Some((state, failures)) = other.failures.as_mut().zip(self.model.failures.as_ref()) {
            state.outages = Outages::new(failures, draws);
        }
        other
    }

    /// The first slots at which `backup` can be a shared backup of `working`.
    pub fn shared_starts(&self, request: &Request, working: &[usize], backup: &[usize]) -> SlotSet {
        let (problem, mut all) = (self.problem(request), SlotSet::default());
        let fibre = |&edge: &usize| problem.lanes[0].fibre(edge);
        let is_barred = |(hop, edge)| backup[..hop].iter().any(|other| fibre(other) == fibre(edge));
        if !self.can_share_backups()
            || !problem.has_transponders(2)
            || !self.connections.occupancy.is_up(backup)
            || self.model.risks.share_a_group(self.network().graph(), working, backup)
            || backup.iter().enumerate().any(is_barred)
        {
            return all;
        }
        let (mut reserved_or_free, mut starts) = (problem.lanes.to_vec(), SlotSet::default());
        if let Some(shared_backups) = problem.shared_backups {
            shared_backups.shareable(&self.model, working, false, &mut reserved_or_free);
            reserved_or_free
                .iter_mut()
                .zip(problem.lanes)
                .for_each(|(lane, free)| lane.merge(free));
        }
        for (lane, spectrum) in reserved_or_free.iter().enumerate() {
            for range in problem.widths_on(lane, backup) {
                spectrum.starts(backup, range.width, &mut starts);
                range.keep(&mut starts);
                self.network().add_lane_slots(lane, &starts, &mut all);
            }
        }
        all
    }
}
