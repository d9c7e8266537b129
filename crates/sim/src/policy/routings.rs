//! The values of a policy's `routing`. A new one is a [`Search`] or a [`Router`] in a file of its
//! own, and an entry here.

use super::{
    rule::Rule,
    search::{Fitting, RouteThenFit, SearchThenFit},
};
use crate::{
    model::Model,
    rsa::{Exact, Fitter, OverPaths, Router},
};
use eonsim_routing::{
    BruteForce, CandidatePaths, FilteredGraphs, GenericDijkstra, KShortest, Metric, Search,
    TooManyPaths,
};
use std::sync::Arc;

pub(crate) struct Routing {
    pub name: &'static str,
    /// Whether it takes `k` or `routes`. Otherwise it finds the best of all paths, and can be verified.
    pub has_paths: bool,
    /// Whether its fit chooses among all those paths together.
    pub pools_paths: bool,
    pub build: fn(&Parts<'_>) -> Result<Box<dyn Rule>, TooManyPaths>,
}

/// What a routing is made of.
pub(crate) struct Parts<'a> {
    pub model: &'a Model,
    pub metric: Metric,
    pub paths: &'a Arc<CandidatePaths>,
    pub fitter: &'a (dyn Fitter + 'static),
}

/// The first is the default.
pub(crate) static ROUTINGS: &[Routing] = &[
    Routing {
        name: "generic-dijkstra",
        has_paths: false,
        pools_paths: false,
        build: |it| Ok(it.rule(GenericDijkstra::new(it.metric), Exact::tuned(it.metric))),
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
        build: |it| Ok(it.rule(KShortest::first_path(it.paths.clone()), it.over_paths(true))),
    },
    Routing {
        name: "ff-ksp",
        has_paths: true,
        pools_paths: true,
        build: |it| Ok(it.rule(KShortest::all_paths(it.paths.clone()), it.over_paths(false))),
    },
];

impl Parts<'_> {
    pub(super) fn exact(
        &self,
        search: impl Search + Clone + Send + Sync + 'static,
    ) -> Box<dyn Rule> {
        self.rule(search.clone(), Exact::new(search, self.metric))
    }

    fn over_paths(&self, stops_at_first: bool) -> OverPaths {
        OverPaths { paths: self.paths.clone(), stops_at_first }
    }

    /// `search` is the same routing as `router`, and quicker where it suffices.
    fn rule(
        &self,
        search: impl Search + Clone + Send + Sync + 'static,
        router: impl Router + 'static,
    ) -> Box<dyn Rule> {
        match self.fitter.plain() {
            Some(fit)
                if self.model.network.lanes().len() == 1 && self.model.noise_graph(0).is_none() =>
            {
                Box::new(SearchThenFit { search, fit })
            }
            _ => {
                let fitting = Fitting::new(dyn_clone::clone_box(self.fitter));
                Box::new(RouteThenFit { router: Box::new(router), fitting })
            }
        }
    }
}
