//! A copy of a simulation that shares its past and not its future.

use super::simulation::{PendingRequest, Simulation};
use crate::traffic::{Purpose, Request, Rng, rng};
use rand::{RngExt, SeedableRng};

impl Simulation {
    /// A copy with the same connections and the same waiting request, whose later requests,
    /// departures and failures are drawn again. So looking ahead in it reveals nothing of the real
    /// future. Each holding time, and the wait for the next request, is drawn given how long it has
    /// lasted. Holding times that [are known](crate::Request::holding) stay as they are.
    ///
    /// Forks with the same `seed` use common random numbers, even after different choices. Under a
    /// trace, a fork gets the trace's rows in random order, at their mean rate. Under a list of
    /// failures, it gets no further ones. A fork is not [watched](Self::watch).
    #[must_use]
    pub fn fork(&self, seed: u64) -> Self {
        let (mut fork, traffic) = (self.clone(), &self.model.traffic);
        let base: u64 = rng(self.model.seed, self.number, Purpose::Fork).random();
        let mut draws = Rng::seed_from_u64(base ^ seed);
        let by_id: u64 = draws.random();
        let time_left = |request: &Request, age| {
            traffic.time_left(request.class, age, &mut Rng::seed_from_u64(by_id ^ request.id))
        };
        for index in
            self.connections.departures.scheduled().filter(|_| !self.model.is_holding_known)
        {
            let connection = &mut fork.connections.table[index.0];
            connection.departure =
                self.now + time_left(&connection.request, self.now - connection.arrival);
            fork.connections.departures.cancel(index);
            fork.connections.departures.schedule(index, connection.departure);
        }
        if let Some((state, failures)) = fork.failures.as_mut().zip(self.model.failures.as_ref()) {
            state.outages.branch_off(failures, self.now, Rng::seed_from_u64(draws.random()));
            if state.upcoming.take().flatten().is_some() {
                fork.stream.take_back();
            }
        }
        if let Some(PendingRequest { request, holding_time }) = &mut fork.pending {
            *holding_time = request.holding.unwrap_or_else(|| time_left(request, 0.0));
        }
        fork.stream.branch_off(traffic, self.now, draws);
        fork.observers.journal = None;
        fork
    }
}
