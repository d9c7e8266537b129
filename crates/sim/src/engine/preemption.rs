//! Ending connections for a request of a higher priority.

use super::{observers::emit, simulation::Simulation, view::View};
use crate::{
    metrics::SimEvent,
    state::{ChoiceError, Connection, ConnectionIndex, LightpathSpec},
    traffic::{Request, TrafficClass},
};

impl Simulation {
    /// The traffic's classes, which [`Request::class`] points into. Most scenarios have none.
    pub fn classes(&self) -> &[TrafficClass] {
        &self.model.traffic.classes.all
    }

    /// The record of `victim` once it is preempted, if that is allowed for the request in `then`.
    pub(super) fn preempted(
        &self,
        victim: &Connection,
        then: Option<(&Request, &[LightpathSpec])>,
    ) -> Result<Connection, ChoiceError> {
        let priority = |request: &Request| self.model.traffic.classes.priority(request.class);
        let reason = match then {
            None | Some((_, [])) => "the choice does not accept the request",
            Some((request, _)) if priority(&victim.request) >= priority(request) => {
                "its priority is not lower than that of the request"
            }
            Some(_) => {
                let mut ended = victim.clone();
                ended.is_live = false;
                return Ok(ended);
            }
        };
        Err(ChoiceError::NotPreemptible { id: victim.request.id, reason })
    }

    /// Ends a connection whose slots are free already.
    pub(super) fn end_by_preemption(&mut self, index: ConnectionIndex) {
        self.connections.departures.cancel(index);
        self.connections.vacate(index);
        emit!(self, SimEvent::Preempt(self.connections.get(index)));
    }
}

impl<'a> View<'a> {
    /// See [`Simulation::classes`].
    pub fn classes(&self) -> &'a [TrafficClass] {
        &self.problem().model.traffic.classes.all
    }
}
