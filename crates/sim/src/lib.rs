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
//! A [`Simulation`] is one replication that you step yourself.
//!
//! The [`routing`] and [`topology`] crates are re-exported, so this one is the only dependency needed.

mod admission;
mod bound;
mod capacity;
mod cause;
mod choice_error;
mod connection;
mod digest;
mod engine;
mod equipment;
mod error;
mod failures;
mod fits;
mod happening;
mod holding;
mod job;
mod layout;
mod lightpath;
mod limits;
mod log;
mod metrics;
mod model;
mod modulation;
mod network;
mod noise;
mod occupancy;
mod placement;
mod plan;
mod policy;
mod problem;
mod record;
mod request;
mod results;
mod routers;
mod scenario;
mod set_up;
mod share;
mod sharing;
mod signals;
mod span;
mod stats;
mod stored_plan;
mod sweep;
mod trace_writer;
mod traffic;
mod tune;
mod variation;
mod warnings;

pub use bound::Bound;
pub use capacity::{Capacity, CapacitySearch};
pub use cause::Cause;
pub use choice_error::ChoiceError;
pub use connection::Connection;
pub use engine::{Entry, EntryKind, Simulation, View};
pub use eonsim_input::InputError;
pub use eonsim_routing as routing;
pub use eonsim_topology as topology;
pub use error::RunError;
pub use layout::Lane;
pub use lightpath::Lightpath;
pub use network::Network;
pub use placement::Placement;
pub use plan::{Plan, ReferencePoint};
pub use policy::{BuiltinPolicy, Policy};
pub use record::Replication;
pub use request::Request;
pub use results::Results;
pub use scenario::LineStudy;
pub use scenario::Scenario;
pub use share::Share;
pub use stats::{Estimate, Histogram, Point, Table, Value};
pub use sweep::{Event, Sweep};
pub use tune::Tuning;

#[doc(hidden)]
pub use policy::Decisions;
