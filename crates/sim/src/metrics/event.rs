//! The events that the engine emits to its metrics and its journal.

use crate::{
    model::{Cause, Model},
    state::{Connection, Lightpath, Occupancy, Placement},
    traffic::Request,
};
use std::time::Duration;

/// One thing that has just happened in a simulation.
#[derive(Clone, Copy)]
pub(crate) enum SimEvent<'a> {
    /// The measurement begins.
    Begin,
    /// A request has come, and nothing is decided yet.
    Arrive(&'a Request),
    /// The policy took this time to decide.
    Timed(Duration),
    /// A choice is applied, whether it accepts or blocks.
    Decide(&'a Placement),
    /// A request has become a connection.
    Accept(&'a Connection),
    /// One of the working lightpaths of the connection that was just accepted. It counts once,
    /// even if it is converted to other slots.
    AcceptOn(&'a Lightpath),
    Block(&'a Request, Cause),
    /// A lightpath has taken its slots: for a new connection, a move or a restoration.
    SetUp(&'a Lightpath),
    /// A lightpath has given up its slots. At the end of the measurement, each live one counts as torn down.
    TearDown(&'a Lightpath),
    Depart(&'a Connection),
    /// A connection has taken a new place.
    Move(&'a Connection),
    Drop(&'a Connection),
    /// A connection has ended for a request of a higher priority.
    Preempt(&'a Connection),
    /// A connection that a failure cut has switched to its backup, or taken a new place.
    Restore(&'a Connection),
    /// The links that go down, and the risk that fails. Other failures may hold some of its links down already.
    Fail(&'a [usize], usize),
    Repair(&'a [usize], usize),
    /// A tenth of the measurement is over.
    EndBatch,
}

/// The state of the network when an event is emitted.
#[derive(Clone, Copy)]
pub(crate) struct Snapshot<'a> {
    pub model: &'a Model,
    pub occupancy: &'a Occupancy,
    /// On the engine's clock, which starts at 0.
    pub now: f64,
}
