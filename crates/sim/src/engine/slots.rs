//! Questions about the free slots, for policies that are not written against a query.

use super::simulation::Simulation;
use crate::{
    rsa::{ExactRouter, IntegerCosts, Offers, QotAdmission, WantedStarts},
    traffic::Request,
};
use eonsim_input::InputError;
use eonsim_routing::{Metric, SlotSet};

impl Simulation {
    /// How many slots there are on an edge, in all bands and cores.
    pub fn slots(&self) -> usize {
        self.network().slots()
    }

    /// Sets `free` to the slots that are free on `edge`.
    ///
    /// # Panics
    /// If there is no such edge. So do the methods that take a path.
    pub fn free(&self, edge: usize, free: &mut SlotSet) {
        free.clear();
        for (lane, spectrum) in self.spectra().iter().enumerate() {
            self.network().add_lane_slots(lane, &spectrum.free(edge), free);
        }
    }

    /// The number of slots that `request` needs on `path`, in the band or sub-band that needs the fewest. It is
    /// `None` if the path is out of reach in all bands.
    pub fn slots_needed(&self, request: &Request, path: &[usize]) -> Option<usize> {
        let problem = self.problem(request);
        if problem.model.has_sub_bands() {
            let ranges = problem.placement_lanes().flat_map(|lane| problem.widths_on(lane, path));
            return ranges.map(|range| range.width).min();
        }
        problem.placement_lanes().filter_map(|lane| problem.query(lane).slots_on(path)).min()
    }

    /// Sets `starts` to the first slots at which `request` fits on `path`.
    ///
    /// Where connections may change cores, the starts lie in the first core, which stands for any
    /// core. Under actual loading, they are those at which some format meets the QoT thresholds.
    /// There are none if the request's source or target has no free transponder.
    pub fn starts(&self, request: &Request, path: &[usize], starts: &mut SlotSet) {
        match self.problem(request).has_transponders(1) {
            true => self.transparent_starts(request, path, starts),
            false => starts.clear(),
        }
    }

    pub(super) fn transparent_starts(
        &self,
        request: &Request,
        path: &[usize],
        starts: &mut SlotSet,
    ) {
        let (problem, mut in_later_lane) = (self.problem(request), SlotSet::default());
        if problem.signals.is_some() {
            return QotAdmission::first_fit().starts(&problem, path, starts);
        }
        starts.clear();
        for lane in problem.placement_lanes() {
            if problem.model.has_sub_bands() {
                for range in problem.widths_on(lane, path) {
                    problem.starts(lane, path, range.width, &mut in_later_lane);
                    range.keep(&mut in_later_lane);
                    self.network().add_lane_slots(lane, &in_later_lane, starts);
                }
                continue;
            }
            let Some(width) = problem.query(lane).slots_on(path) else { continue };
            if lane == 0 {
                problem.starts(lane, path, width, starts);
            } else {
                problem.starts(lane, path, width, &mut in_later_lane);
                self.network().add_lane_slots(lane, &in_later_lane, starts);
            }
        }
    }

    /// The feasible path with the least sum of `edge_costs`, and its lowest start, by generic Dijkstra.
    ///
    /// An infinite cost excludes its edge. Each cost is resolved to at least six digits. If the
    /// same path has a far larger cost, the resolution is 16 digits of the path's cost on 10 nodes,
    /// and 14 on 1,000.
    ///
    /// # Errors
    /// There is not one cost for each edge, or one is negative or NaN.
    pub fn cheapest(
        &self,
        request: &Request,
        edge_costs: &[f64],
    ) -> Result<Option<(Vec<usize>, usize)>, InputError> {
        let (graph, problem) = (self.network().graph(), self.problem(request));
        let mut costs = IntegerCosts::new(graph, edge_costs)?;
        let lowest = loop {
            let mut offers = Offers::wanting(WantedStarts::Lowest);
            ExactRouter::generic_dijkstra(Metric::Length).offer_by(
                &problem,
                Some(&costs.graph()),
                costs.barred() - 1,
                &mut offers,
            );
            let lowest = offers.all().iter().min_by_key(|offer| (offer.lane, offer.starts.first()));
            if !lowest.is_some_and(|offer| costs.refine(&offer.path)) {
                break lowest.cloned();
            }
        };
        Ok(lowest.filter(|_| problem.has_transponders(1)).and_then(|offer| {
            if problem.signals.is_some() {
                let mut legal = SlotSet::default();
                self.starts(request, &offer.path, &mut legal);
                return Some((offer.path.clone(), legal.first()?));
            }
            let start = self.network().lanes()[offer.lane].first_slot + offer.starts.first()?;
            Some((offer.path, start))
        }))
    }
}
