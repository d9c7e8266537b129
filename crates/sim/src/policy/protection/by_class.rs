//! Gives each traffic class the protection that it asks for.

use crate::{
    policy::{algorithm::Algorithm, spec::Protection},
    state::{Placement, Problem},
    traffic::Rng,
};

/// One algorithm for each kind of protection that some class gets.
#[derive(Clone)]
pub(crate) struct ProtectionByClass {
    algorithms: Vec<(Protection, Box<dyn Algorithm>)>,
    /// For each class, its place in `algorithms`.
    of_class: Vec<usize>,
}

impl ProtectionByClass {
    pub fn new(
        protections: &[Protection],
        build: impl Fn(Protection) -> Option<Box<dyn Algorithm>>,
    ) -> Option<Self> {
        let (mut algorithms, mut of_class) = (Vec::<(Protection, _)>::new(), Vec::new());
        for &protection in protections {
            let known = algorithms.iter().position(|(known, _)| *known == protection);
            of_class.push(known.unwrap_or(algorithms.len()));
            if known.is_none() {
                algorithms.push((protection, build(protection)?));
            }
        }
        Some(Self { algorithms, of_class })
    }
}

impl Algorithm for ProtectionByClass {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        self.algorithms[self.of_class[problem.request.class()]].1.propose(problem, rng, placement);
    }

    /// Each algorithm learns from the requests of all classes, since they load the same links.
    fn commit(&mut self, problem: &Problem<'_>, placement: &Placement) {
        self.algorithms.iter_mut().for_each(|(_, algorithm)| algorithm.commit(problem, placement));
    }

    fn learns(&self) -> bool {
        self.algorithms.iter().any(|(_, algorithm)| algorithm.learns())
    }
}
