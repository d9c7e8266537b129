//! Moving and dropping live connections.

use super::{observers::emit, simulation::Simulation};
use crate::{
    metrics::SimEvent,
    state::{ChoiceError, Connection, LightpathSpec, Occupancy, Placement, Step},
    traffic::Request,
};
use std::collections::{BTreeMap, HashMap};

/// The state after some steps, worked out on a copy so that all of them are made or none.
pub(super) struct Rearrangement {
    occupancy: Occupancy,
    /// The entry and new record of each move, in order.
    moved: Vec<(usize, Connection)>,
}

impl Simulation {
    /// Moves a live connection to `placement`, which may overlap its present place. It keeps its id
    /// and its departure, and takes the slots and format that its new path needs.
    ///
    /// # Errors
    /// There is no such connection, or the place is illegal. Nothing has changed then.
    pub fn move_connection(&mut self, id: u64, placement: &Placement) -> Result<(), ChoiceError> {
        let steps = [Step::Lift(id), Step::Place(id, placement.specs().to_vec())];
        self.plan(&steps, None).map(|plan| self.carry_out(plan))
    }

    /// Ends a live connection now.
    ///
    /// # Errors
    /// There is no such connection.
    pub fn drop_connection(&mut self, id: u64) -> Result<(), ChoiceError> {
        let entry = self.connections.find(id).ok_or(ChoiceError::NoConnection { id })?;
        self.drop_entry(entry);
        Ok(())
    }

    pub(super) fn drop_entry(&mut self, entry: usize) {
        self.connections.departures.cancel(entry);
        self.connections.close(&self.model, entry);
        emit!(self, tear_down(self.connections.get(entry)));
        emit!(self, SimEvent::Drop(self.connections.get(entry)));
    }

    /// Tries `steps`, and whether a request could `then` take its place.
    #[inline(never)]
    pub(super) fn plan(
        &self,
        steps: &[Step],
        then: Option<(&Request, &[LightpathSpec])>,
    ) -> Result<Rearrangement, ChoiceError> {
        let (mut occupancy, mut moved) =
            (self.connections.occupancy.clone(), Vec::<(usize, Connection)>::new());
        let (model, mut lifted) = (&*self.model, Vec::new());
        // Defragmentation moves many at once, and must not look through the table for each.
        let entries: Option<HashMap<_, _>> = (steps.len() > 16)
            .then(|| self.connections.live().map(|(entry, it)| (it.request.id, entry)).collect());
        let mut last_move = BTreeMap::<u64, usize>::new();
        for step in steps {
            let (&Step::Lift(id) | &Step::Place(id, _)) = step;
            let entry = entries
                .as_ref()
                .map_or_else(|| self.connections.find(id), |it| it.get(&id).copied());
            let entry = entry.ok_or(ChoiceError::NoConnection { id })?;
            let latest = last_move.get(&id).map(|&at| &moved[at].1);
            let (old, is_lifted) =
                (latest.unwrap_or(self.connections.get(entry)), lifted.contains(&id));
            let new = match step {
                Step::Lift(_) => None,
                Step::Place(_, specs) if specs.is_empty() => return Err(ChoiceError::NoPath),
                Step::Place(_, specs) => {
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
                    moved.push((entry, new));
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
        for (entry, new) in moved {
            let old = std::mem::replace(&mut self.connections.table[entry], new);
            emit!(self, tear_down(&old));
            emit!(self, SimEvent::Move(self.connections.get(entry)));
        }
    }
}
