//! The interface of a policy that a user writes in Rust.

use crate::{engine::View, state::Placement};
use eonsim_routing::Query;

/// A routing and spectrum assignment (RSA) algorithm, which chooses a path and slots for each
/// request. Implement either [`place`](Self::place) or [`place_in_view`](Self::place_in_view).
///
/// A policy sees the request and the present state, and never a holding time or a later request.
/// Each replication gets a new one. See `examples/custom_policy.rs` and [`Scenario::add_policy`].
///
/// [`Scenario::add_policy`]: crate::Scenario::add_policy
pub trait Policy {
    /// Adds a path to `placement` to accept `request`, or leaves it empty to block it.
    ///
    /// With several bands or cores, it is asked for each lane in turn until it accepts.
    fn place(&mut self, request: &Query<'_>, placement: &mut Placement) {
        let _ = (request, placement);
    }

    /// Whether it is asked again for a connection that a failure cuts, and that has no usable backup.
    fn restores(&self) -> bool {
        false
    }

    /// As [`place`](Self::place), but it also sees the request's size and time, and the live
    /// connections.
    ///
    /// A policy that tries only some paths should block with [`View::block_after_trying`]. Its
    /// blocks then get their causes in the same way as those of the built-in policies.
    fn place_in_view(&mut self, view: &View<'_>, placement: &mut Placement) {
        for (number, lane) in view.network().lanes().iter().enumerate() {
            self.place(&view.query(number), placement);
            if !placement.is_empty() {
                return placement.shift(lane.first_slot);
            }
        }
    }
}
