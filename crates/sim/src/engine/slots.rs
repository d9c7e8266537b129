//! Questions about the free slots, for policies that are not written against a query.

use super::simulation::Simulation;
use crate::{
    rsa::{Admission, Exact, Offers, Wants, WholeCosts},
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

    /// The slots that `request` needs on `path` in the band where that is fewest, or nothing if it is
    /// out of reach in all.
    pub fn slots_needed(&self, request: &Request, path: &[usize]) -> Option<usize> {
        let problem = self.problem(request);
        problem.entries().filter_map(|entry| problem.query(entry).slots_on(path)).min()
    }

    /// Sets `starts` to the first slots at which `request` fits on `path`.
    ///
    /// Where connections may change cores, these lie in the first core, which stands for any.
    /// Under actual loading, they are those at which some format is legal.
    pub fn starts(&self, request: &Request, path: &[usize], starts: &mut SlotSet) {
        let (problem, mut in_later_lane) = (self.problem(request), SlotSet::default());
        if problem.signals.is_some() {
            return Admission::first_fit().starts(&problem, path, starts);
        }
        starts.clear();
        for entry in problem.entries() {
            let Some(width) = problem.query(entry).slots_on(path) else { continue };
            if entry == 0 {
                problem.starts(entry, path, width, starts);
            } else {
                problem.starts(entry, path, width, &mut in_later_lane);
                self.network().add_lane_slots(entry, &in_later_lane, starts);
            }
        }
    }

    /// The feasible path with the least sum of `edge_costs`, and its lowest start, by generic Dijkstra.
    ///
    /// An infinite cost bars its edge. Each cost counts to six digits or more. Beside a far larger cost
    /// on the same path, it counts to 16 digits of that path's cost on 10 nodes, and to 14 on 1,000.
    ///
    /// # Errors
    /// There is not one cost for each edge, or one is negative or no number.
    pub fn cheapest(
        &self,
        request: &Request,
        edge_costs: &[f64],
    ) -> Result<Option<(Vec<usize>, usize)>, InputError> {
        let (graph, problem) = (self.network().graph(), self.problem(request));
        let mut costs = WholeCosts::new(graph, edge_costs)?;
        let lowest = loop {
            let mut offers = Offers::wanting(Wants::Lowest);
            Exact::tuned(Metric::Length).offer_by(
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
        Ok(lowest.and_then(|offer| {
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
