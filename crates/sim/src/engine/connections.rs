//! The live connections, the slots that they hold, and their departures.

use super::departures::Departures;
use crate::{
    model::Model,
    network::LaneSlot,
    state::{
        ChoiceError, Connection, ConnectionIndex, Lightpath, LightpathSpec, Occupancy, Problem,
    },
    traffic::Request,
};
use eonsim_routing::Interval;

/// The table of connections, which a [`ConnectionIndex`] points into. Records are reused, so memory
/// grows with the number of simultaneous connections, and not with the number of requests.
#[derive(Clone)]
pub(super) struct Connections {
    pub occupancy: Occupancy,
    pub table: Vec<Connection>,
    pub departed: u64,
    vacant: Vec<ConnectionIndex>,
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
    pub fn get(&self, index: ConnectionIndex) -> &Connection {
        &self.table[index.0]
    }

    #[inline(always)]
    pub fn problem<'a>(&'a self, model: &'a Model, request: &'a Request) -> Problem<'a> {
        self.occupancy.problem(model, request, &self.table, self.departed)
    }

    /// Makes a connection that lasts from `arrival` to `departure`, if `specs` are legal.
    #[inline(always)]
    pub fn open(
        &mut self,
        model: &Model,
        request: &Request,
        specs: &[LightpathSpec],
        arrival: f64,
        departure: f64,
    ) -> Result<ConnectionIndex, ChoiceError> {
        let index = self.vacant.pop().unwrap_or_else(|| {
            self.table.push(Connection::new(request));
            ConnectionIndex(self.table.len() - 1)
        });
        let connection = &mut self.table[index.0];
        connection.request = *request;
        self.occupancy
            .take(model, specs, connection, arrival)
            .inspect_err(|_| self.vacant.push(index))?;
        (connection.arrival, connection.departure, connection.is_live) = (arrival, departure, true);
        self.departures.schedule(index, departure);
        Ok(index)
    }

    /// Frees the slots of a connection whose departure is no longer scheduled. Its record stays
    /// readable until the next connection is made.
    #[inline(always)]
    pub fn close(&mut self, model: &Model, index: ConnectionIndex) {
        let connection = &mut self.table[index.0];
        self.occupancy.free(model, connection.lightpaths());
        connection.is_live = false;
        self.vacant.push(index);
    }

    /// Lets the record of a connection that has ended, and holds no slots, be used again.
    pub fn vacate(&mut self, index: ConnectionIndex) {
        self.vacant.push(index);
    }

    pub fn live(&self) -> impl Iterator<Item = (ConnectionIndex, &Connection)> {
        self.departures
            .scheduled()
            .map(|index| (index, &self.table[index.0]))
            .filter(|(_, it)| it.is_live)
    }

    /// The live connection with this request id. It scans the table, so that no run has to maintain
    /// a map of ids.
    pub fn find(&self, id: u64) -> Option<ConnectionIndex> {
        self.table.iter().position(|it| it.request.id == id && it.is_live).map(ConnectionIndex)
    }

    /// The live connection that holds `slot` of `lane` on the fibre of `edge`.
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
            while let Some((index, _)) = connections.departures.pop_by(now) {
                connections.close(model, index);
            }
            connections.open(model, &Request::default(), &[], now, now + 6.5).unwrap();
        }
        assert_eq!((connections.live().count(), connections.table.len()), (7, 7));
    }
}
