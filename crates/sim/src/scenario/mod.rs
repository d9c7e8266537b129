//! Scenario files, and the [`Scenario`] that one describes.
//!
//! `syntax` reads what the user typed, and remembers the place of each value for error messages.
//! `resolve` turns that into a model, policies and a plan, with one file in `sections` for each table.
//! `traffic_files`, `data_files` and `gnpy` read the files that a scenario names.

mod checked;
mod data_files;
#[cfg(feature = "internals")]
mod delegation;
mod gnpy;
mod infeasible;
mod line;
mod load;
mod measures;
mod path_study;
mod phase_warnings;
mod resolve;
mod risk_list;
mod sections;
mod stepping;
mod syntax;
mod traffic_files;
mod variants;

pub use checked::Scenario;
pub use line::LineStudy;
pub use syntax::inputs::Inputs;
