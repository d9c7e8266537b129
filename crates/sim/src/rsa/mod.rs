//! Routing and spectrum assignment (RSA) for one request, from which the policies are built.
//!
//! - `routing` finds the paths, and the first slots at which the request fits on them.
//! - `assignment` has the fits, which choose one of those slots. A new fit goes there.
//! - `qot_check` tries places in order, where the noise depends on the live lightpaths.

mod assignment;
pub(crate) mod qot_check;
mod routing;

pub(crate) use assignment::{FITS, Fitter, Setting};
pub(crate) use qot_check::Admission;
pub(crate) use routing::{Exact, Layers, Offers, OverPaths, Router, Wants, WholeCosts};
