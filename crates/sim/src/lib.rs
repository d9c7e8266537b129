//! The eonsim engine: it reads a [`Scenario`], simulates it and sums up the [`Results`].
//!
//! ```
//! let scenario = eonsim_sim::Scenario::from_toml(
//!     r#"
//!     network = { topology = "euro28", slots = 40 }
//!     traffic = { loads = [150], slots = 1 }
//!     "#,
//! )?;
//! let results = scenario.run()?;
//! let blocking = results.points()[0].blocking();
//! assert!(blocking.low < blocking.value && blocking.value < blocking.high);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Simulation`] is one replication that you step yourself. [`reservation`] books time slots in advance.
//!
//! The [`routing`] and [`topology`] crates are re-exported, so this one is the only dependency needed.
//!
//! The feature `internals` adds hooks for the project's own crates. They may change in any release.

// Only those hooks make a delegated policy, which the rest of the crate still has to handle.
#![cfg_attr(not(feature = "internals"), allow(dead_code, unused_imports, unnameable_types))]

// A module imports only from those above it. `tests/layout.rs` holds that order.
mod error;

mod limits;

mod network;

mod traffic;

mod model;

mod state;

mod rsa;

mod stats;

mod metrics;

mod engine;

mod policy;

mod scenario;

mod run;

mod analysis;

pub use analysis::{Bound, Capacity, CapacitySearch, Tuning, reservation};
pub use engine::{Entry, EntryKind, Pool, Simulation, View};
pub use eonsim_input::InputError;
pub use eonsim_routing as routing;
pub use eonsim_topology as topology;
pub use error::RunError;
pub use metrics::SummaryColumn;
pub use model::Cause;
pub use network::{Lane, Network};
pub use policy::{BuiltinPolicy, Policy};
pub use run::{Event, Results, Shard, Share, Sweep};
pub use scenario::{LineStudy, Scenario};
pub use state::{
    ChoiceError, Connection, GroomedLightpath, Junction, Lightpath, Placement, Segment,
};
pub use stats::{Estimate, Histogram, Plan, Point, ReferencePoint, Replication, Table, Value};
pub use traffic::{Request, TrafficClass};

#[cfg(feature = "internals")]
pub use {
    policy::PythonPolicy,
    run::Repetition,
    scenario::Inputs,
    stats::{Decisions, plan::listing::Listing},
};
