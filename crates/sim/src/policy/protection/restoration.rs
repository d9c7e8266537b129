//! Restoration for policies that also have protection.

use crate::{
    policy::algorithm::Algorithm,
    state::{Placement, Problem},
    traffic::Rng,
};

/// Restores a failed connection with a backup if that is possible, and else on one unprotected
/// path.
#[derive(Clone)]
pub(crate) struct ProtectedRestoration {
    pub protected: Box<dyn Algorithm>,
    pub unprotected: Box<dyn Algorithm>,
}

impl Algorithm for ProtectedRestoration {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        self.protected.propose(problem, rng, placement);
        if problem.request.restoring && placement.is_empty() {
            self.unprotected.propose(problem, rng, placement);
        }
    }

    fn commit(&mut self, problem: &Problem<'_>, placement: &Placement) {
        self.protected.commit(problem, placement);
        self.unprotected.commit(problem, placement);
    }

    fn learns(&self) -> bool {
        self.unprotected.learns()
    }
}
