//! Moving and dropping live connections.

use super::{observers::emit, simulation::Simulation};
use crate::{
    metrics::SimEvent,
    state::{
        ChoiceError, Connection, ConnectionIndex, Lightpath, LightpathSpec, MoveStep, Occupancy,
        Placement,
    },
    traffic::Request,
};
use std::collections::{BTreeMap, HashMap};

/// The state after some moves. It is computed on a copy, so that all moves are made or none.
pub(super) struct Rearrangement {
    occupancy: Occupancy,
    /// The index and new record of each move, in order. That of a preempted connection is not live.
    moved: Vec<(ConnectionIndex, Connection)>,
}

impl Simulation {
    /// Moves a live connection to `placement`, which may overlap its present slots. It keeps its id
    /// and its departure, and takes the slots and format that its new path needs.
    ///
    /// # Errors
    /// There is no such connection, or the placement is illegal. Nothing has changed then.
    pub fn move_connection(&mut self, id: u64, placement: &Placement) -> Result<(), ChoiceError> {
        let steps = [MoveStep::Lift(id), MoveStep::Place(id, placement.specs().to_vec())];
        self.plan(&steps, None).map(|plan| self.carry_out(plan))
    }

    /// Ends a live connection now.
    ///
    /// # Errors
    /// There is no such connection.
    pub fn drop_connection(&mut self, id: u64) -> Result<(), ChoiceError> {
        let index = self.connections.find(id).ok_or(ChoiceError::NoConnection { id })?;
        self.drop_at(index);
        Ok(())
    }

    pub(super) fn drop_at(&mut self, index: ConnectionIndex) {
        self.connections.departures.cancel(index);
        self.connections.close(&self.model, index);
        emit!(self, tear_down(self.connections.get(index)));
        emit!(self, SimEvent::Drop(self.connections.get(index)));
    }

    /// Tries `steps` on a copy of the state, and checks that the request in `then` can be set up
    /// afterwards.
    #[inline(never)]
    pub(super) fn plan(
        &self,
        steps: &[MoveStep],
        then: Option<(&Request, &[LightpathSpec])>,
    ) -> Result<Rearrangement, ChoiceError> {
        let (mut occupancy, mut moved) =
            (self.connections.occupancy.clone(), Vec::<(ConnectionIndex, Connection)>::new());
        let (model, mut lifted) = (&*self.model, Vec::new());
        // Defragmentation moves many connections at once, and must not scan the table for each.
        let index_of_id: Option<HashMap<_, _>> = (steps.len() > 16)
            .then(|| self.connections.live().map(|(index, it)| (it.request.id, index)).collect());
        let mut last_move = BTreeMap::<u64, usize>::new();
        for step in steps {
            let (&MoveStep::Lift(id) | &MoveStep::Place(id, _) | &MoveStep::Preempt(id)) = step;
            let index = index_of_id
                .as_ref()
                .map_or_else(|| self.connections.find(id), |it| it.get(&id).copied());
            let index = index.ok_or(ChoiceError::NoConnection { id })?;
            let latest = last_move.get(&id).map(|&at| &moved[at].1);
            let (old, is_lifted) =
                (latest.unwrap_or(self.connections.get(index)), lifted.contains(&id));
            let is_groomed = old.lightpaths().iter().any(Lightpath::is_groomed)
                || matches!(step, MoveStep::Place(_, specs) if specs.iter().any(LightpathSpec::is_groomed));
            if is_groomed {
                let reason = "a connection cannot be moved from or to a groomed lightpath, and cannot be preempted on one";
                return Err(ChoiceError::BadParts { reason });
            }
            let new = match step {
                _ if !old.is_live => return Err(ChoiceError::NoConnection { id }),
                MoveStep::Lift(_) => None,
                MoveStep::Preempt(_) => Some(self.preempted(old, then)?),
                MoveStep::Place(_, specs) if specs.is_empty() => return Err(ChoiceError::NoPath),
                MoveStep::Place(_, specs) => {
                    Some(old.clone().placed(model, &mut occupancy, specs, self.now)?)
                }
            };
            if !is_lifted {
                occupancy.free(model, old.lightpaths());
            }
            lifted.retain(|&other| other != id);
            match new {
                Some(new) => {
                    last_move.insert(id, moved.len());
                    moved.push((index, new));
                }
                None => lifted.push(id),
            }
        }
        if !lifted.is_empty() {
            return Err(ChoiceError::NoPath);
        }
        if let Some((request, specs)) = then {
            let mut draft = Connection::new(request);
            occupancy.take(model, specs, &mut draft, self.now)?;
            occupancy.free(model, draft.lightpaths());
        }
        Ok(Rearrangement { occupancy, moved })
    }

    pub(super) fn carry_out(&mut self, Rearrangement { occupancy, moved }: Rearrangement) {
        self.connections.occupancy = occupancy;
        for (index, new) in moved {
            let old = std::mem::replace(&mut self.connections.table[index.0], new);
            emit!(self, tear_down(&old));
            if self.connections.get(index).is_live {
                emit!(self, SimEvent::Move(self.connections.get(index)));
            } else {
                self.end_by_preemption(index);
            }
        }
    }
}
