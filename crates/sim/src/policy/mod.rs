//! Policies, which decide where a request goes.
//!
//! A built-in policy is an `Algorithm`. `routings` lists the basic ones, and `protection`,
//! `defragmentation`, `preemption`, `splitting` and `grooming` wrap another algorithm. `translucent`
//! routes through regenerators and converters. `spec` builds the algorithm that a scenario describes.
//! Users write their own as a [`Policy`].

mod algorithm;
mod block_cause;
mod builtin;
mod custom;
mod defragmentation;
mod delegated;
mod grooming;
mod parts;
mod preemption;
mod priced;
mod protection;
mod qot_aware;
mod routings;
mod search;
mod spec;
mod splitting;
mod translucent;
mod transponders;
mod verify;
pub(crate) mod weights;

pub use builtin::BuiltinPolicy;
pub use custom::Policy;
pub use delegated::PythonPolicy;
pub(crate) use delegated::{Delegate, KEY_PREFIX};
pub(crate) use grooming::{GroomingKind, PricedLightpath};
pub(crate) use parts::PartOptions;
pub(crate) use qot_aware::FALLBACK_PATHS;
pub(crate) use routings::{ROUTINGS, RoutingContext};
pub(crate) use spec::{
    DefragmentationOptions, PolicyKind, PolicyOptions, PolicySpec, Protection, SearchSpec,
};
pub(crate) use splitting::SplitOptions;
pub(crate) use translucent::Regeneration;
pub(crate) use weights::WEIGHTS;
