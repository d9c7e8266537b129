//! The requests that a network is offered.
//!
//! [`Traffic`] says how requests are drawn, or holds a trace. A [`Stream`] gives one replication's
//! [`Arrival`]s, and a [`Request`] is the part of an arrival that a policy may know. Nothing here depends
//! on a policy's decisions, so all policies see the same requests. `scenario` reads the files.

mod arrival;
mod class;
mod demand;
mod law;
mod matrix;
mod memory;
mod mixture;
mod offered;
mod phase_length;
mod profile;
mod random;
mod renewal;
mod request;
mod stream;
mod time;
mod timeline;

pub(crate) use arrival::Arrival;
pub use class::TrafficClass;
pub(crate) use class::{ClassTraffic, Classes};
pub(crate) use demand::{Demand, SizeIndex, Unit, WeightedChoice};
pub(crate) use law::Law;
pub(crate) use matrix::{Matrix, MatrixEntry};
pub(crate) use offered::Traffic;
pub(crate) use phase_length::{PhaseLength, Phases};
pub(crate) use profile::Profile;
pub(crate) use random::{Purpose, Rng, rng};
pub use request::Request;
pub(crate) use stream::Stream;
pub(crate) use time::Time;
pub(crate) use timeline::{Notation, RequestTimes, TimeFormat, Timeline};
