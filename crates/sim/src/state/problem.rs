//! One request on one state of the slots, across all bands and cores.

use super::{connection::Connection, live_qot::Signals, shared_backups::SharedBackups};
use crate::{
    model::{FormatTable, Model},
    traffic::Request,
};
use eonsim_routing::{Obstacle, Query, SlotSet, Spectrum};

/// An edge that is down. Its free slots are put by, for each lane, until it is repaired.
#[derive(Clone, Debug)]
pub(crate) struct FailedEdge {
    pub edge: usize,
    pub free: Vec<SlotSet>,
}

#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub model: &'a Model,
    /// The free slots of each lane. Rules may put others in place of the simulation's own.
    pub lanes: &'a [Spectrum],
    /// The live lightpaths' noise, under actual loading.
    pub signals: Option<&'a Signals>,
    pub shared_backups: Option<&'a SharedBackups>,
    /// The links that are down, and the slots that would be free on them.
    pub down: &'a [FailedEdge],
    /// The records of the live connections, among others.
    pub table: &'a [Connection],
    /// How many connections have departed so far.
    pub departed: u64,
    pub request: &'a Request,
}

impl<'a> Problem<'a> {
    /// The request within one lane.
    #[inline(always)]
    pub fn query(&self, lane: usize) -> Query<'a> {
        let Request { source, target, .. } = *self.request;
        let (graph, spectrum) = (self.model.network.graph(), &self.lanes[lane]);
        let widths = &self.format_table(lane).widths;
        match self.model.noise_graph(lane) {
            Some(noise) => Query::new(noise, spectrum, source, target, widths).with_costs(graph),
            None => Query::new(graph, spectrum, source, target, widths),
        }
    }

    #[inline]
    pub fn format_table(&self, lane: usize) -> &'a FormatTable {
        self.model.format_table(self.request.class, lane)
    }

    pub fn changes_cores(&self) -> bool {
        self.model.network.layout.core_change
    }

    /// The lanes that a connection can be placed in. Where it may change cores, the first core of a
    /// band stands for them all.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = usize> + use<> {
        (0..self.lanes.len()).step_by(self.cores(0).len())
    }

    /// The spectra that a connection placed in `entry` may use.
    pub fn cores(&self, entry: usize) -> &'a [Spectrum] {
        let count = if self.changes_cores() { self.model.network.layout.cores } else { 1 };
        &self.lanes[entry..][..count]
    }

    /// Sets `starts` to those of `width` slots along `path`, numbered within the lane.
    pub fn starts(&self, entry: usize, path: &[usize], width: usize, starts: &mut SlotSet) {
        match self.cores(entry) {
            [only] => only.starts(path, width, starts),
            cores => self.query(entry).starts_across(cores, path, width, starts),
        }
    }

    /// What keeps the request off `path`, in the lane that comes closest.
    pub fn obstacle_on(&self, path: &[usize]) -> Obstacle {
        let in_lane = |entry| {
            let Some(width) = self.query(entry).slots_on(path) else { return Obstacle::Reach };
            let has_room =
                |&edge| self.cores(entry).iter().any(|core| core.free(edge).len() >= width);
            if path.iter().all(has_room) { Obstacle::Fragmentation } else { Obstacle::Capacity }
        };
        self.entries().map(in_lane).max().expect("there is a lane")
    }

    /// The same for all paths, if none can carry it.
    pub fn obstacle(&self) -> Obstacle {
        let in_lane = |entry| {
            let mut query = self.query(entry);
            let in_first = Obstacle::on_all_paths(&query);
            // Other cores can only turn a lack of capacity into fragmentation.
            let ([first, _, ..], Obstacle::Capacity) = (self.cores(entry), in_first) else {
                return in_first;
            };
            let mut emptiest = Spectrum::new(first.slots());
            for edge in 0..first.edges() {
                let free = self.cores(entry).iter().map(|core| core.free(edge));
                emptiest.add_edge(&free.max_by_key(SlotSet::len).expect("there is a core"));
            }
            query.spectrum = &emptiest;
            Obstacle::on_all_paths(&query)
        };
        let mut closest = Obstacle::Unreachable;
        for entry in self.entries().rev() {
            closest = closest.max(in_lane(entry));
            if closest == Obstacle::Fragmentation {
                break;
            }
        }
        closest
    }
}
