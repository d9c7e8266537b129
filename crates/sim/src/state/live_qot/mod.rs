//! The quality of transmission (QoT) of the live lightpaths, under actual loading.
//!
//! `signals` keeps the noise of each lightpath up to date, and decides whether another may be set
//! up. `channel_under_test` computes the terms of its sums. `interferers` is a quicker estimate for
//! searches, and `bounds` rules out ranges of slots where that does not apply.

mod bounds;
mod channel_under_test;
mod interferers;
mod signals;

pub(crate) use bounds::StartRange;
pub(crate) use interferers::{CandidateChannel, InterfererSet};
pub(crate) use signals::{Rejection, Signals};
