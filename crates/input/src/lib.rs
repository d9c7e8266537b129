//! Reads the user's files: scenarios, networks, traffic matrices and traces.
//!
//! - [`Source`] is a file as clean text, in whatever encoding it was saved, or a sheet of a
//!   workbook.
//! - [`Table`] splits a source into rows of [`Cell`]s. A reader names the [`Column`]s that it
//!   wants, and gets [`Records`].
//! - [`InputError`] is the error of every reader. It points at a place in a source.
//!
//! This crate knows nothing of networks. A span here is a range of bytes in a source's text.
//!
//! ```
//! use eonsim_input::{Column, Source, Table};
//!
//! let source = Source::new("demands.csv", "Busy hour\r\nFrom;To;Weight\r\nOslo;Rome;2,5\r\n");
//! let table = Table::new(&source)?;
//! let columns = [Column::required(&["source", "from"]), Column::required(&["weight"])];
//! let [from, weight] = table.records(columns)?.next().unwrap()?;
//! assert_eq!((from.text(), weight.number()?), ("Oslo", 2.5));
//! # Ok::<(), eonsim_input::InputError>(())
//! ```

mod decode;
mod error;
mod formula;
mod sheets;
mod source;
mod suggest;
mod table;
mod toml_syntax;
mod workbook;

pub use error::InputError;
pub use formula::csv_text;
pub use source::Source;
pub use suggest::nearest;
pub use table::{Cell, Column, Records, Table};
