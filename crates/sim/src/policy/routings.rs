//! The values of a policy's `routing`. A new routing is a [`Search`] or a [`Router`] in a file of
//! its own, and an item in [`ROUTINGS`].

use super::{
    algorithm::Algorithm,
    search::{FitStage, RouteThenFit, SearchThenFit},
};
use crate::{
    model::Model,
    rsa::{CandidateRouter, ExactRouter, Fitter, Router},
};
use eonsim_routing::{
    BruteForce, CandidatePaths, FilteredGraphs, GenericDijkstra, KShortest, Metric, Search,
    TooManyPaths,
};
use std::sync::Arc;

/// A routing that a scenario can name.
pub(crate) struct Routing {
    pub name: &'static str,
    /// Whether it takes `k` or `routes`. Otherwise it finds the best of all paths, and can be verified.
    pub has_paths: bool,
    /// Whether its fit chooses among all those paths together.
    pub pools_paths: bool,
    pub build: fn(&RoutingContext<'_>) -> Result<Box<dyn Algorithm>, TooManyPaths>,
}

/// What is needed to build a routing's algorithm.
pub(crate) struct RoutingContext<'a> {
    pub model: &'a Model,
    pub metric: Metric,
    pub paths: &'a Arc<CandidatePaths>,
    pub fitter: &'a (dyn Fitter + 'static),
}

/// All routings. The first is the default.
pub(crate) static ROUTINGS: &[Routing] = &[
    Routing {
        name: "generic-dijkstra",
        has_paths: false,
        pools_paths: false,
        build: |it| {
            Ok(it.algorithm(
                GenericDijkstra::new(it.metric),
                ExactRouter::generic_dijkstra(it.metric),
            ))
        },
    },
    Routing {
        name: "filtered-graphs",
        has_paths: false,
        pools_paths: false,
        build: |it| Ok(it.exact(FilteredGraphs::new(it.metric))),
    },
    Routing {
        name: "brute-force",
        has_paths: false,
        pools_paths: false,
        build: |it| Ok(it.exact(BruteForce::new(it.model.network.graph(), it.metric)?)),
    },
    Routing {
        name: "ksp",
        has_paths: true,
        pools_paths: false,
        build: |it| Ok(it.algorithm(KShortest::first_path(it.paths.clone()), it.over_paths(true))),
    },
    Routing {
        name: "ff-ksp",
        has_paths: true,
        pools_paths: true,
        build: |it| Ok(it.algorithm(KShortest::all_paths(it.paths.clone()), it.over_paths(false))),
    },
];

impl RoutingContext<'_> {
    pub(super) fn exact(
        &self,
        search: impl Search + Clone + Send + Sync + 'static,
    ) -> Box<dyn Algorithm> {
        self.algorithm(search.clone(), ExactRouter::new(search, self.metric))
    }

    fn over_paths(&self, stops_at_first: bool) -> CandidateRouter {
        CandidateRouter { paths: self.paths.clone(), stops_at_first }
    }

    /// Joins a routing with the fit. `search` and `router` are the same routing. `search` is
    /// quicker, but needs one lane, a plain fit and no noise model.
    fn algorithm(
        &self,
        search: impl Search + Clone + Send + Sync + 'static,
        router: impl Router + 'static,
    ) -> Box<dyn Algorithm> {
        match self.fitter.plain() {
            Some(fit)
                if self.model.network.lanes().len() == 1 && self.model.noise_graph(0).is_none() =>
            {
                Box::new(SearchThenFit { search, fit })
            }
            _ => {
                let fit_stage = FitStage::new(dyn_clone::clone_box(self.fitter));
                Box::new(RouteThenFit { router: Box::new(router), fit_stage })
            }
        }
    }
}
