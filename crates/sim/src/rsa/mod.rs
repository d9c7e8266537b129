//! Routing and spectrum assignment (RSA) for one request, from which the policies are built.
//!
//! - `routing` finds the paths, and the first slots at which the request fits on them.
//! - `assignment` has the fits, which choose one of those slots. A new fit goes there.
//! - `qot_check` tries paths, formats and slots in order until the quality of transmission (QoT)
//!   is met, where the noise depends on the live lightpaths.

mod assignment;
pub(crate) mod qot_check;
mod routing;

pub(crate) use assignment::{Assignment, FITS, FitContext, Fitter, PlainFit, UsageFit};
pub(crate) use qot_check::QotAdmission;
pub(crate) use routing::{
    CandidateRouter, ExactRouter, IntegerCosts, Layers, Offers, Router, WantedStarts, all_usable,
    best_path,
};
