//! Studies that go beyond one sweep of loads: the cut-set bound, the search for the load at a target
//! blocking, the tuning of a policy's weights, and advance reservation.

mod bound;
mod capacity;
pub mod reservation;
mod tune;

pub use bound::Bound;
pub use capacity::{Capacity, CapacitySearch};
pub use tune::Tuning;
