//! Readers for the files of modulation formats, routes and failure events that a scenario names.

pub(crate) mod failure_events;
mod failure_subjects;
pub(crate) mod format_file;
mod format_table;
mod listed_formats;
pub(crate) mod node_column;
mod rate_file;
mod route_json;
pub(crate) mod routes;
