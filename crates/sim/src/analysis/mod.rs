//! Studies that go beyond one sweep of loads: the cut-set bound, the search for the load at a target
//! blocking, and the tuning of a policy's weights.

mod bound;
mod capacity;
mod tune;

pub use bound::Bound;
pub use capacity::{Capacity, CapacitySearch};
pub use tune::Tuning;
