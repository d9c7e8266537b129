//! The interface of the built-in policies.

use crate::{
    state::{Placement, Problem},
    traffic::Rng,
};
use dyn_clone::DynClone;

/// An RSA algorithm: a built-in policy, or a part of one that another algorithm wraps.
pub(crate) trait Algorithm: DynClone + Send + Sync {
    /// Fills in an empty placement, or gives it the cause of the block. The call must not change
    /// any later answer.
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement);

    /// Learns from the legal choice that is about to be applied, whoever made it.
    fn commit(&mut self, _: &Problem<'_>, _: &Placement) {}

    /// Whether `commit` does anything.
    fn learns(&self) -> bool {
        false
    }
}

dyn_clone::clone_trait_object!(Algorithm);
