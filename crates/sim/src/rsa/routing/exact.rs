//! The best of all paths in all lanes, by one exact search in each.

use super::{
    layers::Layers,
    offers::{Offers, Router, WantedStarts},
    sub_bands::{BestPaths, SubBandSearch},
};
use crate::state::Problem;
use eonsim_routing::{
    GenericDijkstra, Graph, Interval, Length, Metric, Obstacle, Query, Search, SlotSet,
};
use std::cell::RefCell;

/// A router that finds the best feasible path among all paths, with the search `S`.
#[derive(Clone)]
pub(crate) struct ExactRouter<S> {
    layers: Layers,
    layer_search: LayerSearch<S>,
    sub_band_search: Option<Box<SubBandSearch>>,
    /// Whether to try the shortest path alone first, and to skip widths that cannot win. An oracle
    /// does neither.
    takes_shortcuts: bool,
}

/// Runs the search in one layer, and turns its result into offers.
#[derive(Clone)]
struct LayerSearch<S> {
    search: S,
    metric: Metric,
    path: Vec<usize>,
    /// The starts that the search found and that no offer has yet.
    remaining: SlotSet,
    labels: usize,
}

impl ExactRouter<GenericDijkstra> {
    /// Generic Dijkstra, with the shortcuts.
    pub fn generic_dijkstra(metric: Metric) -> Self {
        Self { takes_shortcuts: true, ..Self::new(GenericDijkstra::new(metric), metric) }
    }
}

impl<S: Search> ExactRouter<S> {
    pub fn new(search: S, metric: Metric) -> Self {
        let layer_search = LayerSearch {
            search,
            metric,
            path: Vec::new(),
            remaining: SlotSet::default(),
            labels: 0,
        };
        Self {
            layers: Layers::default(),
            layer_search,
            sub_band_search: None,
            takes_shortcuts: false,
        }
    }

    /// Offers the paths of least cost, if that cost is at most `least_cost`. `costs` replace the
    /// lengths.
    pub fn offer_by<'a>(
        &mut self,
        problem: &Problem<'a>,
        costs: Option<&'a Graph>,
        mut least_cost: u64,
        offers: &mut Offers,
    ) {
        let Self { layers, layer_search, sub_band_search, takes_shortcuts } = self;
        if problem.model.has_sub_bands() {
            let LayerSearch { search, metric, labels, .. } = layer_search;
            let best =
                BestPaths { problem, search, metric: *metric, costs, least_cost, offers, labels };
            return sub_band_search.get_or_insert_default().offer(best, layers, *takes_shortcuts);
        }
        let is_length = layer_search.metric == Metric::Length && costs.is_none();
        let mut search = |lane, query: Query<'_>, reach| {
            let query = costs.map_or(query, |costs| query.with_costs(costs));
            layer_search.offer(problem, lane, &query, reach, &mut least_cost, offers)
        };
        // Under most fits the last lanes are the emptiest, so their cost is a tight bound for the
        // others.
        for lane in problem.placement_lanes().rev() {
            if !problem.changes_cores() {
                search(lane, problem.query(lane), Length::UNLIMITED);
                continue;
            }
            let is_length = is_length && problem.model.noise_graph(lane).is_none();
            let mut steps = Layers::steps(problem, lane);
            while let [step, later @ ..] = steps {
                let mut query = layers.windows(problem, lane, step);
                // Wider windows give no shorter path, so a search beyond the reach shows which
                // widths to skip.
                let looks_ahead = is_length && *takes_shortcuts;
                if let Some(last) = later.last().filter(|_| looks_ahead) {
                    query.widths = &last.as_one;
                }
                steps = match search(lane, query, step.reach) {
                    SearchOutcome::OutOfReach(length) => {
                        &later[later.partition_point(|it| it.reach < length)..]
                    }
                    // Where length is the cost, the paths that need a later step cost more.
                    SearchOutcome::Offered if is_length => break,
                    SearchOutcome::Nothing if looks_ahead => break,
                    _ => later,
                };
            }
        }
    }
}

/// The result of the search in one layer.
enum SearchOutcome {
    /// No path is feasible at the least cost so far, or below it.
    Nothing,
    /// The best path has this length, which is out of reach.
    OutOfReach(Length),
    /// The best paths were added to the offers.
    Offered,
}

impl<S: Search> LayerSearch<S> {
    fn offer(
        &mut self,
        problem: &Problem<'_>,
        lane: usize,
        query: &Query<'_>,
        reach: Length,
        least_cost: &mut u64,
        offers: &mut Offers,
    ) -> SearchOutcome {
        let Self { search, metric, path, remaining, labels } = self;
        let query = &query.at_most(*least_cost);
        remaining.clear();
        remaining.union_with(search.search(query));
        *labels += search.labels();
        let Some(first) = remaining.first() else { return SearchOutcome::Nothing };
        search.trace(query, first, path);
        let (cost, length) = (query.cost(*metric, path), query.graph.path_length(path));
        if cost > *least_cost {
            return SearchOutcome::Nothing;
        } else if length > reach {
            return SearchOutcome::OutOfReach(length);
        } else if cost < *least_cost {
            *least_cost = cost;
            offers.clear();
        }
        while let Some(start) = remaining.first() {
            search.trace(query, start, path);
            let width = query.slots_on(path).expect("the path is feasible");
            let (wants, only) = (offers.wants, Interval::new(start, start + 1));
            // A path that needs fewer slots than these windows have is offered in the layer of its
            // own width.
            let has_this_width = problem.query(lane).slots_on(path) == Some(width);
            if has_this_width {
                offers.add(path, lane, width, |starts| match wants {
                    WantedStarts::Lowest => starts.insert(only),
                    WantedStarts::All => problem.starts(lane, path, width, starts),
                });
            }
            match offers.all().last().filter(|_| has_this_width) {
                _ if wants == WantedStarts::Lowest => break,
                Some(offer) => remaining.subtract(&offer.starts),
                None => remaining.remove(only),
            }
        }
        SearchOutcome::Offered
    }
}

impl<S: Search + Clone + Send + Sync> Router for ExactRouter<S> {
    fn offer(&mut self, problem: &Problem<'_>, offers: &mut Offers) -> usize {
        let LayerSearch { metric, path, .. } = &mut self.layer_search;
        if self.takes_shortcuts && problem.query(0).only_best_path(*metric, path) {
            offers.add_path(problem, path);
            if !offers.is_empty() {
                return path.len() + 1;
            }
        }
        self.layer_search.labels = 0;
        self.offer_by(problem, None, u64::MAX, offers);
        self.layer_search.labels
    }

    fn obstacle(&self, problem: &Problem<'_>) -> Obstacle {
        problem.obstacle()
    }
}

/// The shortest path that the request fits on.
pub(crate) fn best_path(problem: &Problem<'_>) -> Option<Vec<usize>> {
    thread_local! {
        static EXACT: RefCell<(ExactRouter<GenericDijkstra>, Offers)> =
            RefCell::new((ExactRouter::generic_dijkstra(Metric::Length), Offers::wanting(WantedStarts::Lowest)));
    }
    EXACT.with_borrow_mut(|(exact, offers)| {
        offers.clear();
        // The last caller on this thread may have had another network.
        exact.layers = Layers::default();
        exact.offer(problem, offers);
        offers.all().first().map(|offer| offer.path.clone())
    })
}
