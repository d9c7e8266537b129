//! The RSA problem that a policy solves: one request on one state of the spectrum.

use super::{
    connection::Connection, live_qot::Signals, pools::EquipmentInUse, shared_backups::SharedBackups,
};
use crate::{
    model::{FormatTable, Model},
    traffic::Request,
};
use eonsim_routing::{Obstacle, Query, SlotSet, Spectrum};

/// An edge that is down.
#[derive(Clone, Debug)]
pub(crate) struct FailedEdge {
    pub edge: usize,
    /// For each lane, the slots that become free when the edge is repaired.
    pub free: Vec<SlotSet>,
}

/// A request, with a read-only view of the network in all bands and cores.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub model: &'a Model,
    /// The free slots of each lane. An algorithm may substitute others for the simulation's own.
    pub lanes: &'a [Spectrum],
    /// The live lightpaths' noise, under actual loading.
    pub signals: Option<&'a Signals>,
    pub shared_backups: Option<&'a SharedBackups>,
    /// Nothing, if no equipment is in use.
    pub equipment: Option<&'a EquipmentInUse>,
    /// The edges that are down.
    pub down: &'a [FailedEdge],
    /// The engine's table of connections. It also has records of connections that have left.
    pub table: &'a [Connection],
    /// How many connections have departed so far.
    pub departed: u64,
    pub request: &'a Request,
}

impl<'a> Problem<'a> {
    /// The request as a routing query within one lane.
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
        self.model.format_table_for(self.request, lane)
    }

    pub fn changes_cores(&self) -> bool {
        self.model.network.layout.core_change
    }

    /// The lanes that a connection can be placed in. Where it may change cores, the first core of a
    /// band stands for them all.
    pub fn placement_lanes(&self) -> impl DoubleEndedIterator<Item = usize> + use<> {
        (0..self.lanes.len()).step_by(self.cores(0).len())
    }

    /// The spectra that a connection placed in `lane` may use.
    pub fn cores(&self, lane: usize) -> &'a [Spectrum] {
        let count = if self.changes_cores() { self.model.network.layout.cores } else { 1 };
        &self.lanes[lane..][..count]
    }

    /// Sets `starts` to the first slots of all free blocks of `width` slots on `path`, numbered
    /// within the lane.
    pub fn starts(&self, lane: usize, path: &[usize], width: usize, starts: &mut SlotSet) {
        match self.cores(lane) {
            [only] => only.starts(path, width, starts),
            cores => self.query(lane).starts_across(cores, path, width, starts),
        }
    }

    /// Why the request does not fit on `path`, in the lane where it comes closest to fitting.
    pub fn obstacle_on(&self, path: &[usize]) -> Obstacle {
        let in_lane = |lane| {
            let Some(width) = self.query(lane).slots_on(path) else { return Obstacle::Reach };
            let has_capacity =
                |&edge| self.cores(lane).iter().any(|core| core.free(edge).len() >= width);
            if path.iter().all(has_capacity) { Obstacle::Fragmentation } else { Obstacle::Capacity }
        };
        self.placement_lanes().map(in_lane).max().expect("there is a lane")
    }

    /// Why the request fits on no path at all. Call it only if that is so.
    pub fn obstacle(&self) -> Obstacle {
        let in_lane = |lane| {
            let mut query = self.query(lane);
            let in_first = Obstacle::on_all_paths(&query);
            // Other cores can only turn a lack of capacity into fragmentation.
            let ([first, _, ..], Obstacle::Capacity) = (self.cores(lane), in_first) else {
                return in_first;
            };
            let mut emptiest = Spectrum::new(first.slots());
            for edge in 0..first.edges() {
                let free = self.cores(lane).iter().map(|core| core.free(edge));
                emptiest.add_edge(&free.max_by_key(SlotSet::len).expect("there is a core"));
            }
            query.spectrum = &emptiest;
            Obstacle::on_all_paths(&query)
        };
        let mut closest = Obstacle::Unreachable;
        for lane in self.placement_lanes().rev() {
            closest = closest.max(in_lane(lane));
            if closest == Obstacle::Fragmentation {
                break;
            }
        }
        closest
    }
}
