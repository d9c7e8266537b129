//! The values of a policy's `fit`. A new one is a file with a [`Fitter`], and an entry here.

mod exact;
mod first_last;
mod fitter;
mod mscl;
mod plain;
mod usage;
mod windows;

pub(crate) use fitter::{Fitter, Setting};
pub(crate) use plain::Plain;

use eonsim_routing::Fit;

pub(crate) type Make = fn(&Setting<'_>) -> Result<Box<dyn Fitter>, String>;

/// The first is the default. One may be refused, with the reason.
pub(crate) const FITS: &[(&str, Make)] = &[
    ("first", |_| Ok(Box::new(Plain::new(Fit::First)))),
    ("last", |_| Ok(Box::new(Plain::new(Fit::Last)))),
    ("best", |_| Ok(Box::new(Plain::new(Fit::Best)))),
    ("random", |_| Ok(Box::new(Plain::new(Fit::Random)))),
    ("exact", |_| Ok(Box::new(exact::ExactGap))),
    ("first-last", |setting| Ok(Box::new(first_last::FirstLast::new(setting)))),
    ("most-used", |_| Ok(Box::new(usage::ByUsage::new(true)))),
    ("least-used", |_| Ok(Box::new(usage::ByUsage::new(false)))),
    ("mscl", |setting| Ok(Box::new(mscl::Mscl::new(setting)?))),
];
