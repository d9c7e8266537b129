//! The read-only view of a simulation that a policy gets.

use super::simulation::Simulation;
use crate::{
    network::Network,
    state::{Connection, Problem},
    traffic::Request,
};
use eonsim_input::InputError;
use eonsim_routing::{Query, SlotSet, Spectrum};

/// All that a policy may know: the request and the present, but no later request. It learns holding
/// times only if the scenario makes them [known](Request::holding).
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub(super) simulation: &'a Simulation,
    request: &'a Request,
}

impl Simulation {
    /// What a policy sees of the request that awaits a choice, if one does.
    #[inline]
    pub fn view(&self) -> Option<View<'_>> {
        self.pending.as_ref().map(|pending| View { simulation: self, request: &pending.request })
    }
}

impl<'a> View<'a> {
    /// The request that awaits a choice.
    #[inline]
    pub fn request(&self) -> &'a Request {
        self.request
    }

    /// The request as a routing query within one of [the network's lanes](Network::lanes). There is
    /// only lane 0, unless there are several bands or cores.
    ///
    /// Its slots are numbered within the lane: add the lane's `first_slot` for a placement.
    ///
    /// With sub-bands it has the noise of the worst one, so a lightpath may need fewer slots than it
    /// says. [`starts`](Self::starts) and [`cheapest`](Self::cheapest) know the noise of each.
    #[inline]
    pub fn query(&self, lane: usize) -> Query<'a> {
        let (problem, mut query) = (self.problem(), self.problem().query(lane));
        if let Some(worst) = problem.model.physical.as_ref().and_then(|it| it.worst_graph(lane)) {
            query.graph = worst;
        }
        query
    }

    #[inline(always)]
    pub(crate) fn problem(&self) -> Problem<'a> {
        self.simulation.problem(self.request)
    }

    /// The network, with no connections.
    pub fn network(&self) -> &'a Network {
        self.simulation.network()
    }

    /// The free slots as they stand, for each lane.
    pub fn spectra(&self) -> &'a [Spectrum] {
        self.simulation.spectra()
    }

    /// The live connections, in no stated order.
    pub fn connections(&self) -> impl Iterator<Item = &'a Connection> + use<'a> {
        self.simulation.connections()
    }

    /// The connection that holds `slot` on the fibre of `edge`.
    pub fn connection_at(&self, edge: usize, slot: usize) -> Option<&'a Connection> {
        self.simulation.connection_at(edge, slot)
    }

    /// See [`Simulation::links_down`].
    pub fn links_down(&self) -> Vec<bool> {
        self.simulation.links_down()
    }

    /// See [`Simulation::slots`].
    pub fn slots(&self) -> usize {
        self.simulation.slots()
    }

    /// See [`Simulation::free`].
    pub fn free(&self, edge: usize, free: &mut SlotSet) {
        self.simulation.free(edge, free);
    }

    /// See [`Simulation::slots_needed`].
    pub fn slots_needed(&self, request: &Request, path: &[usize]) -> Option<usize> {
        self.simulation.slots_needed(request, path)
    }

    /// See [`Simulation::starts`].
    pub fn starts(&self, request: &Request, path: &[usize], starts: &mut SlotSet) {
        self.simulation.starts(request, path, starts);
    }

    /// See [`Simulation::cheapest`].
    pub fn cheapest(
        &self,
        request: &Request,
        edge_costs: &[f64],
    ) -> Result<Option<(Vec<usize>, usize)>, InputError> {
        self.simulation.cheapest(request, edge_costs)
    }

    /// A simulation to look ahead in: see [`Simulation::fork`].
    pub fn fork(&self, seed: u64) -> Simulation {
        self.simulation.fork(seed)
    }
}

impl std::fmt::Debug for View<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("View").field("request", self.request).finish_non_exhaustive()
    }
}
