use crate::{engine::View, state::Placement};
use eonsim_routing::Query;

/// A way to choose a path and slots for each request. Implement one of its two methods.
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

    /// As [`place`](Self::place), with sight of the request's size and time and of the live connections.
    ///
    /// A policy that tries only some paths should block by [`View::block_after_trying`], which gives
    /// its blocks the causes that the built-in policies give theirs.
    fn place_in_view(&mut self, view: &View<'_>, placement: &mut Placement) {
        for (number, lane) in view.network().lanes().iter().enumerate() {
            self.place(&view.query(number), placement);
            if !placement.is_empty() {
                return placement.shift(lane.first_slot);
            }
        }
    }
}
