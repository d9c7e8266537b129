//! Spectrum assignment: the values of a policy's `fit`. A new fit is a file with a [`Fitter`], and
//! a line in [`FITS`].

mod exact;
mod first_last;
mod fitter;
mod mscl;
mod plain;
mod usage;
mod windows;

pub(crate) use fitter::{Assignment, FitContext, Fitter};
pub(crate) use plain::PlainFit;
pub(crate) use usage::UsageFit;

use eonsim_routing::Fit;

/// Builds a fit, or says why the scenario cannot use it.
pub(crate) type FitBuilder = fn(&FitContext<'_>) -> Result<Box<dyn Fitter>, String>;

/// The fits, by their names in a scenario. The first is the default.
pub(crate) const FITS: &[(&str, FitBuilder)] = &[
    ("first", |_| Ok(Box::new(PlainFit::new(Fit::First)))),
    ("last", |_| Ok(Box::new(PlainFit::new(Fit::Last)))),
    ("best", |_| Ok(Box::new(PlainFit::new(Fit::Best)))),
    ("random", |_| Ok(Box::new(PlainFit::new(Fit::Random)))),
    ("exact", |_| Ok(Box::new(exact::ExactFit))),
    ("first-last", |context| Ok(Box::new(first_last::FirstLastFit::new(context)))),
    ("most-used", |_| Ok(Box::new(UsageFit::new(true)))),
    ("least-used", |_| Ok(Box::new(UsageFit::new(false)))),
    ("mscl", |context| Ok(Box::new(mscl::Mscl::new(context)?))),
];
