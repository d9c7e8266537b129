//! The native side of the Gymnasium environments.
//!
//! [`Episodes`] steps one `episode` for each environment. For each request, `candidates` has the k
//! paths, and `scan` fills in the `path_spectrum` of each. A [`Layout`] turns these into an
//! `observation`, and an action into a placement.

mod candidates;
mod episode;
mod episodes;
mod layout;
mod observation;
mod path_spectrum;
mod scan;

pub use episodes::Episodes;
pub use layout::Layout;
