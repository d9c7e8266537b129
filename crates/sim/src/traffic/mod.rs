//! The requests that a network is offered.

mod arrival;
mod clock;
mod columns;
mod demand;
pub(crate) mod entry;
mod headless;
pub(crate) mod json;
pub(crate) mod json_keys;
pub(crate) mod matrix;
mod nodes;
mod offered;
mod random;
mod square;
mod stream;
mod time;
mod timeline;
pub(crate) mod trace;

pub(crate) use arrival::Arrival;
pub(crate) use clock::{Clock, TIME_UNITS};
pub(crate) use columns::RATE_UNITS;
pub(crate) use demand::{Demand, Unit, Weighted};
pub(crate) use nodes::Nodes;
pub(crate) use offered::Traffic;
pub(crate) use random::{Purpose, Rng, rng};
pub(crate) use stream::Stream;
pub(crate) use time::Time;
pub(crate) use timeline::{Stay, Timeline};
