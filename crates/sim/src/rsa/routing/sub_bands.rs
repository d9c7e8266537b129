//! Exact routing where each sub-band has its own noise.
//!
//! Each sub-band and width is a layer: a plain query with that sub-band's noise, in which only the
//! blocks that start in the sub-band are free. Few layers need to be searched. One search with the
//! least noise of all sub-bands gives a lower bound on the cost, and nearly always a path that meets it.

use super::{
    layers::Layers,
    offers::{Offers, WantedStarts},
};
use crate::{model::WidthStep, state::Problem};
use eonsim_routing::{Graph, Interval, Metric, Query, Search, SlotSet, Spectrum};

/// The request in one sub-band of a lane, at one width.
#[derive(Clone, Copy)]
pub(super) struct SubBandLayer<'a> {
    pub lane: usize,
    starts: Interval,
    noise: &'a Graph,
    step: &'a WidthStep,
}

impl<'a> SubBandLayer<'a> {
    /// The layers of a lane, without those whose reach is shorter than every path.
    pub fn all(problem: &Problem<'a>, lane: usize) -> impl Iterator<Item = Self> + use<'a> {
        let problem = *problem;
        problem.sub_bands(lane).flat_map(move |it| Self::of_sub_band(&problem, lane, it))
    }

    fn of_sub_band(
        problem: &Problem<'a>,
        lane: usize,
        (starts, noise): (Interval, &'a Graph),
    ) -> impl Iterator<Item = Self> + use<'a> {
        let mut query = problem.query(lane);
        query.graph = noise;
        let (steps, least) = (problem.format_table(lane).steps().iter(), query.least_length());
        let in_reach = steps.filter(move |step| least.is_some_and(|least| least <= step.reach));
        in_reach.map(move |step| Self { lane, starts, noise, step })
    }

    /// Sets `free` to the layer's free slots, or to its free windows where cores may change.
    pub fn fill(&self, problem: &Problem<'_>, layers: &mut Layers, free: &mut Spectrum) {
        let mut end = self.starts.end();
        if problem.changes_cores() {
            free.clone_from(layers.windows(problem, self.lane, self.step).spectrum);
        } else {
            free.clone_from(&problem.lanes[self.lane]);
            end += self.step.slots - 1;
        }
        for outside in [0..self.starts.start(), end..free.slots()] {
            if !outside.is_empty() {
                let outside = Interval::new(outside.start, outside.end);
                (0..free.edges()).for_each(|edge| free.withdraw(edge, outside));
            }
        }
    }

    /// The query on the slots that [`fill`](Self::fill) gave.
    pub fn query(&self, problem: &Problem<'a>, free: &'a Spectrum) -> Query<'a> {
        let mut query = problem.query(self.lane);
        (query.graph, query.spectrum, query.widths) = (self.noise, free, &self.step.alone);
        if problem.changes_cores() {
            query = query.in_windows_of(self.step.slots);
            query.widths = &self.step.as_one;
        }
        query
    }
}

/// The working memory of a search over sub-bands.
#[derive(Clone)]
pub(super) struct SubBandSearch {
    free: Spectrum,
    path: Vec<usize>,
    /// The starts that a search found and that no offer has yet.
    remaining: SlotSet,
    /// The sub-bands in which a search found a start that is not feasible on its path.
    doubtful: SlotSet,
}

/// One request's search for its best paths.
pub(super) struct BestPaths<'a, 'b, S> {
    pub problem: &'b Problem<'a>,
    pub search: &'b mut S,
    pub metric: Metric,
    /// They replace the lengths.
    pub costs: Option<&'a Graph>,
    /// The cost of the offers, or the most that a path may cost while there are none.
    pub least_cost: u64,
    pub offers: &'b mut Offers,
    pub labels: &'b mut usize,
}

impl Default for SubBandSearch {
    fn default() -> Self {
        let (path, remaining, doubtful) = Default::default();
        Self { free: Spectrum::new(1), path, remaining, doubtful }
    }
}

impl SubBandSearch {
    /// Offers the paths of least cost. Without `takes_shortcuts`, it searches every layer.
    pub fn offer<S: Search>(
        &mut self,
        mut best: BestPaths<'_, '_, S>,
        layers: &mut Layers,
        takes_shortcuts: bool,
    ) {
        let problem = best.problem;
        for lane in problem.placement_lanes().rev() {
            if takes_shortcuts && !problem.changes_cores() {
                let scratch = (&mut self.path, &mut self.remaining, &mut self.doubtful);
                let Some(bound) = best.run(lane, problem.query(lane), u64::MAX, scratch) else {
                    continue;
                };
                let doubtful = self.doubtful.clone();
                let is_doubtful = |starts| doubtful.intervals_within(starts).next().is_some();
                self.search_layers(&mut best, layers, lane, bound, is_doubtful);
                if best.least_cost == bound && !best.offers.is_empty() {
                    continue;
                }
            }
            self.search_layers(&mut best, layers, lane, u64::MAX, |_| true);
        }
    }

    /// Searches the sub-bands whose starts are `wanted`, for paths that cost at most `ceiling`.
    fn search_layers<S: Search>(
        &mut self,
        best: &mut BestPaths<'_, '_, S>,
        layers: &mut Layers,
        lane: usize,
        ceiling: u64,
        wanted: impl Fn(Interval) -> bool,
    ) {
        let problem = best.problem;
        for sub_band in problem.sub_bands(lane).filter(|it| wanted(it.0)) {
            for layer in SubBandLayer::of_sub_band(problem, lane, sub_band) {
                // Above the lowest start so far, only a cheaper path can matter to first fit.
                let is_beaten =
                    best.settled_from(lane).is_some_and(|it| it <= layer.starts.start());
                let Some(most) = best.least_cost.checked_sub(is_beaten.into()) else { return };
                if most < ceiling && ceiling < u64::MAX {
                    return;
                }
                layer.fill(problem, layers, &mut self.free);
                let scratch = (&mut self.path, &mut self.remaining, &mut self.doubtful);
                best.run(lane, layer.query(problem, &self.free), most.min(ceiling), scratch);
            }
        }
    }
}

impl<S: Search> BestPaths<'_, '_, S> {
    /// Runs one search, and offers its paths wherever the request fits on them. Returns their cost,
    /// unless there is none up to `ceiling` and the least cost so far.
    fn run(
        &mut self,
        lane: usize,
        query: Query<'_>,
        ceiling: u64,
        (path, remaining, doubtful): (&mut Vec<usize>, &mut SlotSet, &mut SlotSet),
    ) -> Option<u64> {
        let ceiling = ceiling.min(self.least_cost);
        let query = &self.costs.map_or(query, |costs| query.with_costs(costs)).at_most(ceiling);
        remaining.clear();
        doubtful.clear();
        remaining.union_with(self.search.search(query));
        *self.labels += self.search.labels();
        let mut found = None;
        while let Some(start) = remaining.first() {
            self.search.trace(query, start, path);
            let cost = Some(query.cost(self.metric, path)).filter(|&cost| cost <= ceiling)?;
            found = Some(cost);
            self.take(lane, path, cost);
            if cost == self.least_cost {
                if self.settled_from(lane).is_some_and(|lowest| lowest <= start) {
                    break;
                }
                let in_lane = self.offers.all().iter().filter(|offer| offer.lane == lane);
                in_lane.for_each(|offer| remaining.subtract(&offer.starts));
            }
            if remaining.first() == Some(start) {
                let mut sub_bands = self.problem.sub_bands(lane).map(|(starts, _)| starts);
                let starts = sub_bands.find(|it| start < it.end()).expect("a start is in its lane");
                remaining.remove(starts);
                doubtful.insert(starts);
            }
        }
        found
    }

    /// Offers `path`, and drops the other offers if they cost more.
    fn take(&mut self, lane: usize, path: &[usize], cost: u64) {
        if self.offers.all().iter().any(|offer| offer.lane == lane && offer.path == path) {
            return;
        }
        if self.offers.add_by_sub_band(self.problem, lane, path) && cost < self.least_cost {
            self.least_cost = cost;
            self.offers.retain(|offer| offer.lane == lane && offer.path == path);
        }
    }

    /// Under first fit, the lowest start that is offered in a lane.
    fn settled_from(&self, lane: usize) -> Option<usize> {
        let offers = self.offers.all().iter().filter(|_| self.offers.wants == WantedStarts::Lowest);
        offers.filter(|offer| offer.lane == lane).filter_map(|offer| offer.starts.first()).min()
    }
}
