//! A routing under actual loading: its paths in order, each tried until a place on it is legal.

use super::rule::Rule;
use crate::{
    rsa::{Admission, OverPaths},
    state::{Connection, Occupancy, Placement, Problem},
    traffic::Rng,
};

/// After its own choice, a search tries so many of the best paths.
pub(crate) const SPARE_PATHS: usize = 10;

#[derive(Clone)]
pub(super) struct Filtered {
    /// It knows only the amplifiers' noise, so the request fits nowhere if it finds nothing.
    pub search: Option<Box<dyn Rule>>,
    /// Whether the search's own slots are tried before any others.
    pub keeps_slots: bool,
    pub paths: OverPaths,
    pub admission: Admission,
}

impl Rule for Filtered {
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
            placement.take_back();
            if admission.place(problem, &[&found], rng, placement) {
                return;
            }
        }
        let mut together = Vec::new();
        paths.each(problem, |path| {
            placement.labels += 1;
            together.extend((!paths.stops_at_first).then(|| path.to_vec()));
            !paths.stops_at_first
                || path == found
                || !admission.place(problem, &[path], rng, placement)
        });
        if !together.is_empty() {
            admission.place(
                problem,
                &together.iter().map(Vec::as_slice).collect::<Vec<_>>(),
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
    hold(problem, placement, &mut Occupancy::default())
}

/// Makes `after` the state once `placement` is taken. Says whether that is legal.
pub(super) fn hold(problem: &Problem<'_>, placement: &Placement, after: &mut Occupancy) -> bool {
    after.copy(problem);
    after.take(problem.model, placement.specs(), &mut Connection::new(problem.request), 0.0).is_ok()
}
