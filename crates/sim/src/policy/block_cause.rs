//! Finds the cause of a block that a policy cannot name by itself.

use super::algorithm::Algorithm;
use crate::{
    engine::View,
    model::Cause,
    rsa::{Offers, QotAdmission, WantedStarts},
    state::{Occupancy, Placement, Problem},
    traffic::Rng,
};
use rand::SeedableRng;

/// Wraps an algorithm, and marks the blocks that failures cause.
///
/// To an algorithm, a link that is down looks full. A block is due to failures if the algorithm
/// would have placed the request with all links up.
#[derive(Clone)]
pub(super) struct FailureDiagnosis {
    algorithm: Box<dyn Algorithm>,
    repaired: Occupancy,
    trial: Placement,
}

impl FailureDiagnosis {
    pub fn new(algorithm: Box<dyn Algorithm>) -> Self {
        Self { algorithm, repaired: Occupancy::default(), trial: Placement::default() }
    }
}

impl Algorithm for FailureDiagnosis {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        let Self { algorithm, repaired, trial } = self;
        algorithm.propose(problem, rng, placement);
        if placement.is_empty() && !problem.down.is_empty() && !problem.request.restoring {
            repaired.copy(problem);
            repaired.repair_edges(|_| true);
            trial.clear();
            algorithm.propose(&repaired.in_place_of(problem), &mut rng.clone(), trial);
            if !trial.is_empty() {
                placement.block(Cause::Failure);
            }
        }
    }

    fn commit(&mut self, problem: &Problem<'_>, placement: &Placement) {
        self.algorithm.commit(problem, placement);
    }

    fn learns(&self) -> bool {
        self.algorithm.learns()
    }
}

impl View<'_> {
    /// Blocks the request, with the cause that the routing `ksp` gives if these are its paths.
    /// That is [`Cause::Refused`] only if the request fits on one of them.
    ///
    /// Without this call, or with no paths, the cause is found from all paths of the network.
    ///
    /// # Panics
    /// May panic if an edge does not exist.
    pub fn block_after_trying(&self, paths: &[impl AsRef<[usize]>], placement: &mut Placement) {
        let problem = self.problem();
        let paths: Vec<_> = paths.iter().map(AsRef::as_ref).collect();
        if paths.is_empty() {
            return placement.clear_paths();
        }
        let fits_with_all_links_up = || {
            let mut repaired = Occupancy::default();
            repaired.copy(&problem);
            repaired.repair_edges(|_| true);
            cause_on(&repaired.in_place_of(&problem), &paths) == Cause::Refused
        };
        placement.block(match cause_on(&problem, &paths) {
            Cause::Refused => Cause::Refused,
            _ if !problem.down.is_empty() && fits_with_all_links_up() => Cause::Failure,
            cause => cause,
        });
    }
}

/// Why the request is blocked if only `paths` are tried.
fn cause_on(problem: &Problem<'_>, paths: &[&[usize]]) -> Cause {
    if problem.model.has_actual_loading() {
        let (mut admission, mut rng) = (QotAdmission::first_fit(), Rng::seed_from_u64(0));
        let mut trial = Placement::default();
        if paths.iter().any(|path| admission.place(problem, &[path], &mut rng, &mut trial)) {
            return Cause::Refused;
        }
        if let Some(cause) = admission.take_cause() {
            return cause;
        }
    } else {
        let mut offers = Offers::wanting(WantedStarts::Lowest);
        paths.iter().for_each(|path| offers.add_path(problem, path));
        if !offers.is_empty() {
            return Cause::Refused;
        }
    }
    let closest = paths.iter().map(|path| problem.obstacle_on(path)).max();
    problem.model.cause(closest.expect("there is a path"))
}
