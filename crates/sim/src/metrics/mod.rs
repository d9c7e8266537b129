//! What is measured. A metric is one file, which observes the engine, writes the record and makes
//! its columns of the summary, and one line in `meters.rs`.

mod busy;
mod causes;
mod cells;
mod counts;
mod exposure;
mod formats;
mod fragmentation;
mod highest_slot;
mod histograms;
mod lanes;
mod meters;
mod metric;
mod moves;
mod paths;
mod searches;
mod snr;
mod summary;
mod survival;
mod tally;
mod utilization;

pub(crate) use fragmentation::SAMPLING_PERIOD;
pub(crate) use meters::Meters;
pub(crate) use summary::{labels, summary, tables};
