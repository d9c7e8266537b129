//! A scenario's policies, from which each replication's own are made.

use super::{
    Placement, Policy,
    protection::{Dedicated, Excluding, Oracle},
    search::SearchThenFit,
    verify::Verified,
};
use crate::{Network, traffic::Rng};
use eonsim_routing::{
    BruteForce, CandidatePaths, DisjointPair, EdgeExclusion, FilteredGraphs, Fit, GenericDijkstra,
    KShortest, Metric, Priced, Pricing, SlotSet,
};
use std::sync::Arc;

pub(crate) struct PolicySpec {
    pub name: String,
    /// Equal for policies that decide alike, whatever they are called.
    pub key: String,
    pub choice: Choice,
}

pub(crate) enum Choice {
    Search { routing: Routing, metric: Metric, fit: Fit, protection: Protection },
    Priced(Pricing),
    Custom(Box<dyn Fn() -> Box<dyn Policy> + Send + Sync>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Protection {
    None,
    Dedicated { search_limit: usize },
    EdgeExclusion,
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
    /// Whether an oracle must decide as this policy does: filtered graphs, or brute force for pairs.
    pub fn is_verifiable(&self, network: &Network) -> bool {
        match &self.choice {
            Choice::Search { metric, .. } if self.is_dedicated() => {
                BruteForce::new(network.graph(), *metric).is_ok()
            }
            Choice::Search { routing, .. } => {
                !matches!(routing, Routing::Ksp(_) | Routing::FfKsp(_))
            }
            _ => false,
        }
    }

    pub fn is_dedicated(&self) -> bool {
        matches!(self.choice, Choice::Search { protection: Protection::Dedicated { .. }, .. })
    }

    pub fn policy(&self, network: &Network, rng: Rng, verify: bool) -> Box<dyn Policy> {
        let links = network.link_of_edge();
        match &self.choice {
            &Choice::Search {
                ref routing,
                metric,
                fit,
                protection: Protection::Dedicated { search_limit },
            } => {
                let (brute_force, decides) = match routing {
                    Routing::BruteForce(search) => (Some(search.clone()), true),
                    _ if verify => (BruteForce::new(network.graph(), metric).ok(), false),
                    _ => (None, false),
                };
                let oracle = brute_force.map(|brute_force| Oracle {
                    brute_force,
                    link_of_edge: links.to_vec(),
                    decides,
                });
                let search = DisjointPair::new(links, search_limit);
                Box::new(Dedicated { search, oracle, fit, rng, starts: SlotSet::default() })
            }
            &Choice::Search { ref routing, metric, fit, protection } => {
                let mut policy = routing.policy(metric, fit, rng.clone());
                if verify && self.is_verifiable(network) {
                    policy = Box::new(Verified {
                        policy,
                        oracle: Routing::FilteredGraphs.policy(metric, fit, rng),
                        by_hops: metric == Metric::Hops,
                        expected: Placement::default(),
                    });
                }
                if protection == Protection::EdgeExclusion {
                    let exclusion = EdgeExclusion::new(links);
                    policy =
                        Box::new(Excluding { policy, exclusion, backup: Placement::default() });
                }
                policy
            }
            Choice::Priced(pricing) => {
                Box::new(SearchThenFit { search: Priced::new(*pricing), fit: Fit::First, rng })
            }
            Choice::Custom(make) => make(),
        }
    }
}
