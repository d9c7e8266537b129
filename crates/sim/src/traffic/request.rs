/// A request for a connection, as a policy may know it: without its holding time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// Its number in the simulation, from 0, warm-up included.
    pub id: u64,
    /// When it arrives.
    pub time: f64,
    /// The node where it begins.
    pub source: usize,
    /// The node where it ends.
    pub target: usize,
    /// What it asks for, in the scenario's slots or Gb/s.
    pub size: f64,
    /// Whether it counts in the summary, which the warm-up does not.
    pub measured: bool,
    /// Whether it is a connection that a failure has cut, and that asks for a new place. It is
    /// dropped if it gets none.
    pub restoring: bool,
    /// The index of `size` among the demand's sizes.
    pub(crate) class: usize,
}
