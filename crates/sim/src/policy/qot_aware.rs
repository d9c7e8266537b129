//! QoT-aware routing under actual loading: paths are tried in order until one meets the QoT
//! thresholds.

use super::algorithm::Algorithm;
use crate::{
    rsa::{CandidateRouter, QotAdmission},
    state::{Connection, Occupancy, Placement, Problem},
    traffic::Rng,
};

/// If the search's own path fails on QoT, this many of the shortest paths are tried.
pub(crate) const FALLBACK_PATHS: usize = 10;

/// Wraps a routing, so that its lightpaths meet the QoT thresholds given the live lightpaths.
#[derive(Clone)]
pub(super) struct QotAware {
    /// The search over all paths, if the routing has one. It counts only ASE noise, so the request
    /// fits nowhere if it finds nothing.
    pub search: Option<Box<dyn Algorithm>>,
    /// Whether the search's own slots are tried before any others.
    pub keeps_slots: bool,
    /// The candidate paths, which are tried after the search's own path.
    pub paths: CandidateRouter,
    pub admission: QotAdmission,
}

impl Algorithm for QotAware {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        let Self { search, paths, admission, .. } = self;
        let mut found = Vec::new();
        admission.closest = None;
        if let Some(search) = search {
            search.propose(problem, rng, placement);
            if placement.is_empty() || self.keeps_slots && is_legal(problem, placement) {
                return;
            }
            found.extend(placement.working_path().into_iter().flatten());
            placement.clear_paths();
            if admission.place(problem, &[&found], rng, placement) {
                return;
            }
        }
        let mut pooled = Vec::new();
        paths.each(problem, |path| {
            placement.labels += 1;
            pooled.extend((!paths.stops_at_first).then(|| path.to_vec()));
            !paths.stops_at_first
                || path == found
                || !admission.place(problem, &[path], rng, placement)
        });
        if !pooled.is_empty() {
            admission.place(
                problem,
                &pooled.iter().map(Vec::as_slice).collect::<Vec<_>>(),
                rng,
                placement,
            );
        }
        if placement.is_empty() {
            let obstacle = || problem.model.cause(crate::rsa::Router::obstacle(paths, problem));
            placement.block(admission.take_cause().unwrap_or_else(obstacle));
        }
    }

    fn commit(&mut self, problem: &Problem<'_>, placement: &Placement) {
        self.search.iter_mut().for_each(|search| search.commit(problem, placement));
    }

    fn learns(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.learns())
    }
}

fn is_legal(problem: &Problem<'_>, placement: &Placement) -> bool {
    try_placement(problem, placement, &mut Occupancy::default())
}

/// Sets `after` to the state in which `placement` is set up. Says whether the placement is legal.
pub(super) fn try_placement(
    problem: &Problem<'_>,
    placement: &Placement,
    after: &mut Occupancy,
) -> bool {
    after.copy(problem);
    after.take(problem.model, placement.specs(), &mut Connection::new(problem.request), 0.0).is_ok()
}
