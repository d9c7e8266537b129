//! The live connections, the slots that they hold, and their departures.

use super::departures::Departures;
use crate::{
    model::Model,
    network::LaneSlot,
    state::{ChoiceError, Connection, Lightpath, LightpathSpec, Occupancy, Problem},
    traffic::Request,
};
use eonsim_routing::Interval;

/// Connections are known by their entries in a table. Entries are reused, so memory follows the
/// most connections at once and not the requests.
#[derive(Clone)]
pub(super) struct Connections {
    pub occupancy: Occupancy,
    pub table: Vec<Connection>,
    pub departed: u64,
    vacant: Vec<usize>,
    pub departures: Departures,
}

impl Connections {
    pub fn new(occupancy: Occupancy) -> Self {
        Self {
            occupancy,
            table: Vec::new(),
            departed: 0,
            vacant: Vec::new(),
            departures: Departures::new(),
        }
    }

    #[inline]
    pub fn get(&self, entry: usize) -> &Connection {
        &self.table[entry]
    }

    #[inline(always)]
    pub fn problem<'a>(&'a self, model: &'a Model, request: &'a Request) -> Problem<'a> {
        self.occupancy.problem(model, request, &self.table, self.departed)
    }

    /// Makes a connection that lasts from `arrival` to `departure`, if the place is legal.
    #[inline(always)]
    pub fn open(
        &mut self,
        model: &Model,
        request: &Request,
        specs: &[LightpathSpec],
        arrival: f64,
        departure: f64,
    ) -> Result<usize, ChoiceError> {
        let entry = self.vacant.pop().unwrap_or_else(|| {
            self.table.push(Connection::new(request));
            self.table.len() - 1
        });
        let connection = &mut self.table[entry];
        connection.request = *request;
        self.occupancy
            .take(model, specs, connection, arrival)
            .inspect_err(|_| self.vacant.push(entry))?;
        (connection.arrival, connection.departure, connection.is_live) = (arrival, departure, true);
        self.departures.schedule(entry, departure);
        Ok(entry)
    }

    /// Frees the slots of a connection that has no departure any more. Its record stays readable
    /// until the next is made.
    #[inline(always)]
    pub fn close(&mut self, model: &Model, entry: usize) {
        let connection = &mut self.table[entry];
        self.occupancy.free(model, connection.lightpaths());
        connection.is_live = false;
        self.vacant.push(entry);
    }

    pub fn live(&self) -> impl Iterator<Item = (usize, &Connection)> {
        self.departures
            .entries()
            .map(|entry| (entry, &self.table[entry]))
            .filter(|(_, it)| it.is_live)
    }

    /// Look-ups go through the table, so that a run which makes none keeps no index.
    pub fn find(&self, id: u64) -> Option<usize> {
        self.table.iter().position(|it| it.request.id == id && it.is_live)
    }

    pub fn holder(&self, edge: usize, LaneSlot { lane, slot }: LaneSlot) -> Option<&Connection> {
        let spectrum = &self.occupancy.lanes[lane];
        let place = (edge < spectrum.edges()).then(|| (spectrum.fibre(edge), lane))?;
        let slot = Interval::new(slot, slot.checked_add(1)?);
        let holds = |lightpath: &Lightpath| {
            lightpath.slots.includes(slot)
                && lightpath.hops().any(|(edge, lane)| (spectrum.fibre(edge), lane) == place)
        };
        self.live().map(|(_, it)| it).find(|it| it.lightpaths().iter().any(holds))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_follows_the_live_connections() {
        let text =
            "network = { topology = 'nsfnet', slots = 1 }\ntraffic = { loads = [1], slots = 1 }";
        let model = &crate::scenario::Scenario::from_toml(text).unwrap().model;
        let mut connections = Connections::new(Occupancy::new(model));
        for now in (0..1000).map(f64::from) {
            while let Some((entry, _)) = connections.departures.pop_by(now) {
                connections.close(model, entry);
            }
            connections.open(model, &Request::default(), &[], now, now + 6.5).unwrap();
        }
        assert_eq!((connections.live().count(), connections.table.len()), (7, 7));
    }
}
