//! From replications to estimates and tables.

mod average;
mod blocking;
mod interval;
mod measure;
mod point;
mod table;
mod tables;
mod trend;

pub(crate) use average::{common_numbers, over_members};
pub(crate) use blocking::{BLOCKING, bursts as blocking_bursts};
pub use interval::Estimate;
pub(crate) use interval::{Bursts, Ratio};
pub(crate) use measure::{Form, Measure};
pub use point::{Histogram, Point};
pub(crate) use table::rounded;
pub use table::{Table, Value};
pub(crate) use tables::{by_size, differences};
