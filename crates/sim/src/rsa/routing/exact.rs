//! The best of all paths in all lanes, by one exact search in each.

use super::{
    layers::Layers,
    offers::{Offers, Router, Wants},
};
use crate::state::Problem;
use eonsim_routing::{
    GenericDijkstra, Graph, Interval, Length, Metric, Obstacle, Query, Search, SlotSet,
};
use std::cell::RefCell;

#[derive(Clone)]
pub(crate) struct Exact<S> {
    layers: Layers,
    finder: Finder<S>,
    /// Whether to try the best path alone first, and to skip widths. An oracle does not.
    is_hasty: bool,
}

#[derive(Clone)]
struct Finder<S> {
    search: S,
    metric: Metric,
    path: Vec<usize>,
    left: SlotSet,
    labels: usize,
}

impl Exact<GenericDijkstra> {
    pub fn tuned(metric: Metric) -> Self {
        Self { is_hasty: true, ..Self::new(GenericDijkstra::new(metric), metric) }
    }
}

impl<S: Search> Exact<S> {
    pub fn new(search: S, metric: Metric) -> Self {
        let finder =
            Finder { search, metric, path: Vec::new(), left: SlotSet::default(), labels: 0 };
        Self { layers: Layers::default(), finder, is_hasty: false }
    }

    /// Offers the paths of least cost, if that is at most `least`. `costs` take the place of lengths.
    pub fn offer_by<'a>(
        &mut self,
        problem: &Problem<'a>,
        costs: Option<&'a Graph>,
        mut least: u64,
        offers: &mut Offers,
    ) {
        let Self { layers, finder, is_hasty } = self;
        let is_length = finder.metric == Metric::Length && costs.is_none();
        let mut search = |entry, query: Query<'_>, reach| {
            let query = costs.map_or(query, |costs| query.with_costs(costs));
            finder.offer(problem, entry, &query, reach, &mut least, offers)
        };
        // The last lanes are the emptiest under most fits, and so give the others a low ceiling.
        for entry in problem.entries().rev() {
            if !problem.changes_cores() {
                search(entry, problem.query(entry), Length::UNLIMITED);
                continue;
            }
            let is_length = is_length && problem.model.noise_graph(entry).is_none();
            let mut steps = Layers::steps(problem, entry);
            while let [step, later @ ..] = steps {
                let mut query = layers.windows(problem, entry, step);
                // Wider windows have no shorter path, so a look past the reach tells which to skip.
                let looks_ahead = is_length && *is_hasty;
                if let Some(last) = later.last().filter(|_| looks_ahead) {
                    query.widths = &last.as_one;
                }
                steps = match search(entry, query, step.reach) {
                    Found::Beyond(length) => {
                        &later[later.partition_point(|it| it.reach < length)..]
                    }
                    // Where length is the cost, the paths that need a later step cost more.
                    Found::Offered if is_length => break,
                    Found::Nothing if looks_ahead => break,
                    _ => later,
                };
            }
        }
    }
}

enum Found {
    Nothing,
    /// The best path has this length, which is out of reach.
    Beyond(Length),
    Offered,
}

impl<S: Search> Finder<S> {
    fn offer(
        &mut self,
        problem: &Problem<'_>,
        entry: usize,
        query: &Query<'_>,
        reach: Length,
        least: &mut u64,
        offers: &mut Offers,
    ) -> Found {
        let Self { search, metric, path, left, labels } = self;
        let query = &query.at_most(*least);
        left.clear();
        left.union_with(search.search(query));
        *labels += search.labels();
        let Some(first) = left.first() else { return Found::Nothing };
        search.trace(query, first, path);
        let (cost, length) = (query.cost(*metric, path), query.graph.path_length(path));
        if cost > *least {
            return Found::Nothing;
        } else if length > reach {
            return Found::Beyond(length);
        } else if cost < *least {
            *least = cost;
            offers.clear();
        }
        while let Some(start) = left.first() {
            search.trace(query, start, path);
            let width = query.slots_on(path).expect("the path is feasible");
            let (wants, only) = (offers.wants, Interval::new(start, start + 1));
            // A path that needs fewer slots than these windows have is offered with its own.
            let is_due = problem.query(entry).slots_on(path) == Some(width);
            if is_due {
                offers.add(path, entry, width, |starts| match wants {
                    Wants::Lowest => starts.insert(only),
                    Wants::All => problem.starts(entry, path, width, starts),
                });
            }
            match offers.all().last().filter(|_| is_due) {
                _ if wants == Wants::Lowest => break,
                Some(offer) => left.subtract(&offer.starts),
                None => left.remove(only),
            }
        }
        Found::Offered
    }
}

impl<S: Search + Clone + Send + Sync> Router for Exact<S> {
    fn offer(&mut self, problem: &Problem<'_>, offers: &mut Offers) -> usize {
        let Finder { metric, path, .. } = &mut self.finder;
        if self.is_hasty && problem.query(0).only_best_path(*metric, path) {
            offers.add_path(problem, path);
            if !offers.is_empty() {
                return path.len() + 1;
            }
        }
        self.finder.labels = 0;
        self.offer_by(problem, None, u64::MAX, offers);
        self.finder.labels
    }

    fn obstacle(&self, problem: &Problem<'_>) -> Obstacle {
        problem.obstacle()
    }
}

/// The shortest path that the request fits on.
pub(crate) fn best_path(problem: &Problem<'_>) -> Option<Vec<usize>> {
    thread_local! {
        static EXACT: RefCell<(Exact<GenericDijkstra>, Offers)> =
            RefCell::new((Exact::tuned(Metric::Length), Offers::wanting(Wants::Lowest)));
    }
    EXACT.with_borrow_mut(|(exact, offers)| {
        offers.clear();
        // The last caller on this thread may have had another network.
        exact.layers = Layers::default();
        exact.offer(problem, offers);
        offers.all().first().map(|offer| offer.path.clone())
    })
}
