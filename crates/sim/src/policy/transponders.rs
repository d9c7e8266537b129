//! Blocks a request whose nodes lack the transponders for its parts.

use super::algorithm::Algorithm;
use crate::{
    model::{Cause, Model},
    state::{Placement, Problem, parts_of},
    traffic::Rng,
};

/// Wraps an algorithm whose parts, backups included, each need a transponder at both ends.
#[derive(Clone)]
struct TransponderCheck(Box<dyn Algorithm>);

/// Adds the check to an algorithm, if the transponders are limited.
pub(super) fn with_transponder_check(
    model: &Model,
    algorithm: Box<dyn Algorithm>,
) -> Box<dyn Algorithm> {
    if model.equipment.limits_transponders() {
        Box::new(TransponderCheck(algorithm))
    } else {
        algorithm
    }
}

impl Algorithm for TransponderCheck {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        self.0.propose(problem, rng, placement);
        // Grooming looks after its own transponders.
        let parts = parts_of(placement.specs()).filter(|(_, part)| !part[0].is_groomed());
        if !problem.has_transponders(parts.count()) {
            placement.block(Cause::Transponder);
        }
    }

    fn commit(&mut self, problem: &Problem<'_>, placement: &Placement) {
        self.0.commit(problem, placement);
    }

    fn learns(&self) -> bool {
        self.0.learns()
    }
}
