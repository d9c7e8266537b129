//! A scenario's policies, from which each replication's own are made.

use super::{Placement, Policy, search::SearchThenFit, verify::Verified};
use crate::traffic::Rng;
use eonsim_routing::{
    BruteForce, CandidatePaths, FilteredGraphs, Fit, GenericDijkstra, KShortest, Metric, Priced,
    Pricing,
};
use std::sync::Arc;

pub(crate) struct PolicySpec {
    pub name: String,
    /// Equal for policies that decide alike, whatever they are called.
    pub key: String,
    pub choice: Choice,
}

pub(crate) enum Choice {
    Search { routing: Routing, metric: Metric, fit: Fit },
    Priced(Pricing),
    Custom(Box<dyn Fn() -> Box<dyn Policy> + Send + Sync>),
}

pub(crate) enum Routing {
    GenericDijkstra,
    FilteredGraphs,
    BruteForce(BruteForce),
    Ksp(Arc<CandidatePaths>),
    FfKsp(Arc<CandidatePaths>),
}

impl Routing {
    fn policy(&self, metric: Metric, fit: Fit, rng: Rng) -> Box<dyn Policy> {
        match self {
            Self::GenericDijkstra => {
                Box::new(SearchThenFit { search: GenericDijkstra::new(metric), fit, rng })
            }
            Self::FilteredGraphs => {
                Box::new(SearchThenFit { search: FilteredGraphs::new(metric), fit, rng })
            }
            Self::BruteForce(search) => {
                Box::new(SearchThenFit { search: search.clone(), fit, rng })
            }
            Self::Ksp(paths) => {
                Box::new(SearchThenFit { search: KShortest::first_path(paths.clone()), fit, rng })
            }
            Self::FfKsp(paths) => {
                Box::new(SearchThenFit { search: KShortest::all_paths(paths.clone()), fit, rng })
            }
        }
    }
}

impl PolicySpec {
    /// Whether filtered graphs must decide as this policy does.
    pub fn is_verifiable(&self) -> bool {
        matches!(
            self.choice,
            Choice::Search {
                routing: Routing::GenericDijkstra
                    | Routing::FilteredGraphs
                    | Routing::BruteForce(_),
                ..
            }
        )
    }

    pub fn policy(&self, rng: Rng, verify: bool) -> Box<dyn Policy> {
        match &self.choice {
            Choice::Search { routing, metric, fit } if verify && self.is_verifiable() => {
                Box::new(Verified {
                    policy: routing.policy(*metric, *fit, rng.clone()),
                    oracle: Routing::FilteredGraphs.policy(*metric, *fit, rng),
                    by_hops: *metric == Metric::Hops,
                    expected: Placement::default(),
                })
            }
            Choice::Search { routing, metric, fit } => routing.policy(*metric, *fit, rng),
            Choice::Priced(pricing) => {
                Box::new(SearchThenFit { search: Priced::new(*pricing), fit: Fit::First, rng })
            }
            Choice::Custom(make) => make(),
        }
    }
}
