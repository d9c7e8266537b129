//! Readers for traffic matrices and traces, from tables and from JSON.

mod class_column;
mod clock;
mod columns;
mod headerless_matrix;
pub(crate) mod json;
pub(crate) mod json_keys;
pub(crate) mod levels;
pub(crate) mod matrix_table;
mod nodes;
mod square_matrix;
pub(crate) mod trace;
mod weight;

pub(crate) use clock::{Clock, TIME_UNITS};
pub(crate) use columns::RATE_UNITS;
pub(crate) use json_keys::UnreadKeys;
pub(crate) use nodes::Nodes;
pub(crate) use trace::{Trace, TraceRow};
