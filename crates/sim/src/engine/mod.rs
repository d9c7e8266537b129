//! The one event loop. `docs/architecture.md` follows a request through it.
//!
//! A [`Simulation`] is one replication. It offers the next request, takes a placement for it, and emits
//! events to the metrics and the journal. It knows no policy: the caller decides, given a [`View`].

mod connections;
mod departures;
mod equipment;
mod failures;
mod fork;
#[cfg(feature = "internals")]
mod internals;
mod journal;
mod moving;
mod observers;
mod preemption;
mod qot;
mod recording;
mod schedule;
mod simulation;
mod slots;
mod transient;
mod view;

pub use equipment::Pool;
pub use journal::{Entry, EntryKind};
pub use simulation::Simulation;
pub use view::View;
