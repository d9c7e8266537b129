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

/// `value` to so many significant digits.
pub(crate) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
