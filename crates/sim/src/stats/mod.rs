//! From replications to estimates and tables.
//!
//! A [`Replication`] is the record of one finished run, and a [`Plan`] says which runs a study needs.
//! A [`Point`] gathers the records of one policy at one load. A [`Measure`] turns them into an
//! [`Estimate`] with a 95% interval. `docs/statistics.md` gives the methods.

mod agreement;
pub(crate) mod average;
mod blocking;
mod decisions;
mod difference;
mod interval;
mod measure;
pub(crate) mod optional;
pub(crate) mod plan;
mod point;
mod record;
mod request_counts;
mod sizes;
mod stored_ratio;
pub(crate) mod table;
mod trend;

pub(crate) use blocking::{BLOCKING, bursts as blocking_bursts};
pub use decisions::Decisions;
pub use interval::Estimate;
pub(crate) use interval::{Bursts, Ratio, Sample};
pub(crate) use measure::{FEW_REPLICATIONS, Measure, Reported};
pub(crate) use optional::{Optional, WatchedMeasure};
pub(crate) use plan::{Effort, Load, REVISION, TrafficPlan};
pub use plan::{Plan, ReferencePoint};
pub use point::{Histogram, Point};
pub(crate) use record::BATCHES;
pub use record::Replication;
pub(crate) use request_counts::RequestCounts;
pub(crate) use sizes::by_size;
pub(crate) use stored_ratio::StoredRatio;
pub use table::{Table, Value};
