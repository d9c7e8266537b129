//! What decides where a request goes.

mod blaming;
mod builtin;
mod custom;
mod decisions;
mod dedicated;
mod delegated;
mod exclusion;
mod filtered;
mod moves;
mod own;
mod priced;
mod restoring;
pub(crate) mod routings;
mod rule;
mod search;
mod shared;
mod spec;
mod verify;
pub(crate) mod weights;

pub use builtin::BuiltinPolicy;
pub use custom::Policy;
pub use decisions::Decisions;
pub(crate) use filtered::SPARE_PATHS;
pub(crate) use spec::{Choice, Extras, Moves, PolicySpec, Protection, Recipe};
