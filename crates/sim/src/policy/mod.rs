//! Policies, which decide where a request goes.
//!
//! A built-in policy is a `Rule`. `routings` lists the basic ones, and `protection` and
//! `defragmentation` wrap another rule. `spec` builds the rule that a scenario describes.
//! Users write their own as a [`Policy`].

mod blaming;
mod builtin;
mod custom;
mod defragmentation;
mod delegated;
mod filtered;
mod priced;
mod protection;
mod routings;
mod rule;
mod search;
mod spec;
mod verify;
pub(crate) mod weights;

pub use builtin::BuiltinPolicy;
pub use custom::Policy;
pub(crate) use delegated::{Delegate, KEY_PREFIX};
pub(crate) use filtered::SPARE_PATHS;
pub(crate) use routings::{Parts, ROUTINGS};
pub(crate) use spec::{Choice, Moves, PolicyOptions, PolicySpec, Protection, Recipe};
pub(crate) use weights::WEIGHTS;
