use super::rule::Rule;
use crate::{engine::View, state::Placement, traffic::Rng};

/// A policy that a scenario can name, from [`Scenario::builtin_policy`], for a stepped simulation.
///
/// Asking and deciding are two steps, so it can be asked at any time without a trace. A clone, used
/// with a clone of the simulation, goes on exactly as the original does.
///
/// [`Scenario::builtin_policy`]: crate::Scenario::builtin_policy
#[derive(Clone)]
pub struct BuiltinPolicy {
    rule: Box<dyn Rule>,
    learns: bool,
    is_random: bool,
    restores: bool,
    rng: Rng,
}

impl BuiltinPolicy {
    pub(super) fn new(rule: Box<dyn Rule>, is_random: bool, restores: bool, rng: Rng) -> Self {
        Self { learns: rule.learns(), rule, is_random, restores, rng }
    }

    /// Sets `placement` to what the policy would do. Asking changes no later answer.
    pub fn propose(&mut self, view: &View<'_>, placement: &mut Placement) {
        placement.clear();
        self.rule.propose(&view.problem(), &mut self.rng.clone(), placement);
    }

    /// Tells the policy of the choice that is about to be applied, be it its own or another.
    ///
    /// Call it once for each request: `priced` learns by it, and the random fit moves on.
    ///
    /// # Panics
    /// May panic if the choice [is illegal](crate::Simulation::check).
    pub fn commit(&mut self, view: &View<'_>, placement: &Placement) {
        let problem = view.problem();
        if self.is_random {
            self.rule.propose(&problem, &mut self.rng, &mut Placement::default());
        }
        self.rule.commit(&problem, placement);
    }

    /// Proposes and commits, as in a run.
    #[inline]
    pub fn place(&mut self, view: &View<'_>, placement: &mut Placement) {
        placement.clear();
        let problem = view.problem();
        self.rule.propose(&problem, &mut self.rng, placement);
        if self.learns {
            self.rule.commit(&problem, placement);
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
