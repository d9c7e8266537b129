//! Tables for a paper.
//!
//! [`TableOptions`] holds the user's choice of columns, and `layout` arranges results as a
//! [`PaperTable`]. `rounding` chooses the digits, and `latex` and `markdown` write the text.

mod latex;
mod layout;
mod markdown;
mod options;
mod paper;
pub(crate) mod rounding;
pub(crate) mod row;

pub use layout::{bound_table, capacity_table};
pub use options::TableOptions;
pub use paper::PaperTable;
