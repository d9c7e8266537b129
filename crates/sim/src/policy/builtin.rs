//! A built-in policy, for callers who step a simulation themselves.

use super::algorithm::Algorithm;
use crate::{engine::View, state::Placement, traffic::Rng};

/// A policy that a scenario can name, from [`Scenario::builtin_policy`], for a stepped simulation.
///
/// Proposing and committing are two steps, so it can be asked at any time with no side effect. A
/// clone, used with a clone of the simulation, goes on exactly as the original does.
///
/// [`Scenario::builtin_policy`]: crate::Scenario::builtin_policy
#[derive(Clone)]
pub struct BuiltinPolicy {
    algorithm: Box<dyn Algorithm>,
    learns: bool,
    is_random: bool,
    restores: bool,
    rng: Rng,
}

impl BuiltinPolicy {
    pub(super) fn new(
        algorithm: Box<dyn Algorithm>,
        is_random: bool,
        restores: bool,
        rng: Rng,
    ) -> Self {
        Self { learns: algorithm.learns(), algorithm, is_random, restores, rng }
    }

    /// Sets `placement` to what the policy would do. Asking changes no later answer.
    pub fn propose(&mut self, view: &View<'_>, placement: &mut Placement) {
        placement.clear();
        self.algorithm.propose(&view.problem(), &mut self.rng.clone(), placement);
    }

    /// Tells the policy which placement is about to be applied, whether its own or another.
    ///
    /// Call it once for each request: `priced` learns from it, and random fit advances its random
    /// numbers.
    ///
    /// # Panics
    /// May panic if the choice [is illegal](crate::Simulation::check).
    pub fn commit(&mut self, view: &View<'_>, placement: &Placement) {
        let problem = view.problem();
        if self.is_random {
            self.algorithm.propose(&problem, &mut self.rng, &mut Placement::default());
        }
        self.algorithm.commit(&problem, placement);
    }

    /// Proposes and commits, as in a run.
    #[inline]
    pub fn place(&mut self, view: &View<'_>, placement: &mut Placement) {
        placement.clear();
        let problem = view.problem();
        self.algorithm.propose(&problem, &mut self.rng, placement);
        if self.learns {
            self.algorithm.commit(&problem, placement);
        }
    }

    /// Whether it has `restoration`, and so wants [to be asked](crate::Simulation::offer_restorations)
    /// for the connections that failures cut.
    pub fn restores(&self) -> bool {
        self.restores
    }

    /// Whether its answers depend on the choices that were committed.
    pub fn learns(&self) -> bool {
        self.learns || self.is_random
    }
}

impl std::fmt::Debug for BuiltinPolicy {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("BuiltinPolicy").finish_non_exhaustive()
    }
}
