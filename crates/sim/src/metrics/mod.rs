//! What is measured.
//!
//! A metric observes the engine's events, writes its sums into the replication's record, and declares
//! its columns of the summary. A new metric is one file, and one line in `registry.rs`.
//! Blocking is counted in `counts.rs`.

mod causes;
mod cells;
mod classes;
mod counts;
mod differences;
mod disruptions;
mod equipment;
mod event;
mod exposure;
mod formats;
mod fragmentation;
mod highest_slot;
mod histograms;
mod incremental;
mod lanes;
mod links;
mod metric;
mod moves;
pub(crate) mod own_measures;
mod pairs;
mod paths;
mod registry;
mod replications;
mod rows;
mod searches;
mod slot_time;
mod snr;
mod step_clock;
mod summary;
mod survival;
mod times;
mod utilization;
mod value_counts;

pub(crate) use differences::{RELEASED_DIFFERENCES, differences};
pub(crate) use event::{SimEvent, Snapshot};
pub(crate) use fragmentation::SAMPLING_PERIOD;
pub(crate) use registry::Metrics;
pub use summary::SummaryColumn;
pub(crate) use summary::{described, is_released, labels, measures, summary, tables};
