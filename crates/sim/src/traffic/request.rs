//! A request as a policy sees it.

use super::demand::SizeIndex;

/// A request for a connection, as a policy may know it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// Its number in the simulation, from 0, warm-up included.
    pub id: u64,
    /// Its arrival time.
    pub time: f64,
    /// Its source node.
    pub source: usize,
    /// Its destination node.
    pub target: usize,
    /// Its demand, in the scenario's unit: frequency slots or Gb/s.
    pub size: f64,
    /// Its holding time, if the scenario has `traffic.known_holding`. It departs at `time + holding`,
    /// even after a restoration.
    pub holding: Option<f64>,
    /// Whether it counts in the summary. Requests of the warm-up do not.
    pub measured: bool,
    /// Whether it asks for the restoration of a connection that a failure has disrupted. The
    /// connection is dropped if this request is blocked.
    pub restoring: bool,
    /// The index of `size` among the demand's sizes.
    pub(crate) size_index: SizeIndex,
    pub(crate) class: u8,
}

impl Request {
    /// Its index in [the traffic's classes](crate::View::classes), or 0 if there are none.
    pub fn class(&self) -> usize {
        self.class.into()
    }
}
