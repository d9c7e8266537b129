//! What the project's Python package needs besides. It is no part of the interface, and may change.

use super::{outages::Outages, simulation::Simulation};
use crate::{
    Connection, Placement, Request,
    placement::Step,
    traffic::{Purpose, Rng, rng},
};
use eonsim_routing::SlotSet;
use rand::{RngExt, SeedableRng};

#[doc(hidden)]
impl Simulation {
    /// Whether a request fits just where a wide enough run of slots is free in one lane.
    pub fn fits_wherever_free(&self) -> bool {
        !self.model.has_actual_loading() && !self.model.network.layout.core_change
    }

    /// A simulation that has not begun, with its random requests and failures drawn from `seed`.
    /// A trace and a list of failures stay as they are.
    pub fn redrawn(&self, seed: u64) -> Self {
        let mut other = self.fork(seed);
        if self.model.traffic.trace.is_some() {
            other.stream = self.stream.clone();
        }
        let base: u64 = rng(self.model.seed, self.number, Purpose::Failures).random();
        let luck = Rng::seed_from_u64(base ^ seed);
        if let Some((state, failures)) = other.failures.as_mut().zip(self.model.failures.as_ref()) {
            state.outages = Outages::new(failures, luck);
        }
        other
    }

    /// As [`snr_db`](Self::snr_db), without the search, for a connection that is borrowed from it.
    pub fn present_snr_db(&self, live: &Connection) -> Option<f64> {
        let working = live.working().next()?;
        let now = self.connections.held.signals.as_ref().map(|signals| signals.noise_of(working));
        working.noise().map(|placed| -eonsim_physics::to_db(now.unwrap_or(placed)))
    }

    /// Whether one failure could hit both the working path and a backup of this legal placement.
    pub fn backup_overlaps(&self, placement: &Placement) -> bool {
        let [working, backups @ ..] = placement.legs() else { return false };
        let group = |&edge: &usize| self.model.group_of_edge[edge];
        let mut spare = backups.iter().flat_map(|backup| &backup.path);
        spare.any(|edge| working.path.iter().any(|other| group(other) == group(edge)))
    }

    /// The first slots at which `backup` can be a shared backup of `working`.
    pub fn shared_starts(&self, request: &Request, working: &[usize], backup: &[usize]) -> SlotSet {
        let (problem, mut all) = (self.problem(request), SlotSet::default());
        let group = |&edge: &usize| self.model.group_of_edge[edge];
        let fibre = |&edge: &usize| problem.lanes[0].fibre(edge);
        let is_barred = |(hop, edge)| {
            working.iter().any(|other| group(other) == group(edge))
                || backup[..hop].iter().any(|other| fibre(other) == fibre(edge))
        };
        if !self.fits_wherever_free()
            || !self.connections.held.is_up(backup)
            || backup.iter().enumerate().any(is_barred)
        {
            return all;
        }
        let (mut either, mut starts) = (problem.lanes.to_vec(), SlotSet::default());
        if let Some(sharing) = problem.sharing {
            sharing.shareable(&self.model, working, false, &mut either);
            either.iter_mut().zip(problem.lanes).for_each(|(lane, free)| lane.merge(free));
        }
        for (lane, spectrum) in either.iter().enumerate() {
            if let Some(width) = problem.query(lane).slots_on(backup) {
                spectrum.starts(backup, width, &mut starts);
                self.network().add_to_axis(lane, &starts, &mut all);
            }
        }
        all
    }
}

#[doc(hidden)]
impl Placement {
    /// Each connection that is moved, in order, with its new place. That is empty if it is lifted.
    pub fn each_step(&self) -> impl Iterator<Item = (u64, Self)> {
        self.steps.iter().map(|step| match step {
            Step::Lift(id) => (*id, Self::default()),
            Step::Place(id, legs) => {
                let mut place = Self::default();
                legs.iter().for_each(|leg| place.add_leg(leg));
                (*id, place)
            }
        })
    }

    /// Puts these steps, as [`each_step`](Self::each_step) gives them, before its own.
    pub fn begin_with(&mut self, steps: &[(u64, Self)]) {
        let step = |(id, place): &(u64, Self)| match place.legs() {
            [] => Step::Lift(*id),
            legs => Step::Place(*id, legs.to_vec()),
        };
        self.steps.splice(..0, steps.iter().map(step));
    }

    /// Whether it has a shared backup.
    pub fn shares(&self) -> bool {
        self.legs().iter().any(|leg| leg.is_shared)
    }

    /// Makes all its backups shared ones.
    pub fn share_backups(&mut self) {
        let legs = self.legs().to_vec();
        self.take_back();
        for (index, mut leg) in legs.into_iter().enumerate() {
            leg.is_shared = index > 0;
            self.add_leg(&leg);
        }
    }
}
