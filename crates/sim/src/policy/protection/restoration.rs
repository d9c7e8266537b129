use crate::{
    policy::rule::Rule,
    state::{Placement, Problem},
    traffic::Rng,
};

/// A connection that a failure has cut is protected again if it can be, and else takes one path.
#[derive(Clone)]
pub(crate) struct Restoring {
    pub protected: Box<dyn Rule>,
    pub plain: Box<dyn Rule>,
}

impl Rule for Restoring {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        self.protected.propose(problem, rng, placement);
        if problem.request.restoring && placement.is_empty() {
            self.plain.propose(problem, rng, placement);
        }
    }

    fn commit(&mut self, problem: &Problem<'_>, placement: &Placement) {
        self.protected.commit(problem, placement);
        self.plain.commit(problem, placement);
    }

    fn learns(&self) -> bool {
        self.plain.learns()
    }
}
