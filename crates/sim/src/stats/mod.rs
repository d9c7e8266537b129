//! From replications to estimates and tables.

mod interval;
mod measures;
mod point;
mod table;
mod tables;

pub use interval::Estimate;
pub use point::{Histogram, Point};
pub use table::{Table, Value};
pub(crate) use tables::{by_size, differences, summary};
