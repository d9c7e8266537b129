//! A copy of a simulation that shares its past and not its future.

use super::simulation::Simulation;
use crate::traffic::{Purpose, Rng, rng};
use rand::{RngExt, SeedableRng};

impl Simulation {
    /// A copy with the same connections and the same waiting request, whose later requests,
    /// departures and failures are drawn anew. So looking ahead in it tells nothing of what will really come.
    ///
    /// Forks with one `seed` share their luck, even after different choices. The future of a trace is
    /// its own rows in random order, at their mean rate, and a list of failures has none. A fork is not watched.
    #[must_use]
    pub fn fork(&self, seed: u64) -> Self {
        let (mut fork, traffic) = (self.clone(), &self.model.traffic);
        let base: u64 = rng(self.model.seed, self.number, Purpose::Fork).random();
        let mut draws = Rng::seed_from_u64(base ^ seed);
        let by_id: u64 = draws.random();
        let time_left = |id: u64, age| traffic.time_left(age, &mut Rng::seed_from_u64(by_id ^ id));
        for entry in self.connections.departures.entries() {
            let connection = &mut fork.connections.table[entry];
            connection.departure =
                self.now + time_left(connection.request.id, self.now - connection.arrival);
            fork.connections.departures.cancel(entry);
            fork.connections.departures.schedule(entry, connection.departure);
        }
        if let Some((state, failures)) = fork.failures.as_mut().zip(self.model.failures.as_ref()) {
            state.outages.branch_off(failures, self.now, Rng::seed_from_u64(draws.random()));
            state.upcoming = None;
        }
        if let Some((request, holding)) = &mut fork.pending {
            *holding = time_left(request.id, 0.0);
        }
        fork.stream.branch_off(traffic, self.now, draws);
        fork.observers.journal = None;
        fork
    }
}
