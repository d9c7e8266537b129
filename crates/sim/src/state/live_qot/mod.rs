//! The noise of live lightpaths, under actual loading.

mod interferers;
mod probe;
mod signals;

pub(crate) use interferers::{InterfererSet, Newcomer};
pub(crate) use signals::{Rejection, Signals};
