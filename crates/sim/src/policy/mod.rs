//! What decides where a request goes.

mod protection;
mod search;
mod spec;
mod verify;
pub(crate) mod weights;

pub(crate) use spec::{Choice, PolicySpec, Protection, Routing};

use eonsim_routing::{Obstacle, Query};

/// A way to choose a path and slots for each request.
///
/// A policy sees the request and the present state, and never a holding time or a later request.
/// Each replication gets a new one. See `examples/custom_policy.rs` and [`Scenario::add_policy`].
///
/// [`Scenario::add_policy`]: crate::Scenario::add_policy
pub trait Policy {
    /// Adds a path to `placement` to accept `request`, or leaves it empty to block it.
    fn place(&mut self, request: &Query<'_>, placement: &mut Placement);
}

/// Where a policy puts a request. The simulator checks it, and ends the run if it is not legal.
#[derive(Debug, Default)]
pub struct Placement {
    /// Paths and first slots; those from `used` on are spare buffers.
    legs: Vec<(Vec<usize>, usize)>,
    used: usize,
    pub(crate) labels: usize,
    /// Why the request is blocked, where the policy knows better than a look at all paths.
    pub(crate) obstacle: Option<Obstacle>,
    /// Whether a search ran out of steps, and so may not be exact.
    pub(crate) hit_limit: bool,
    /// What verification found wrong.
    pub(crate) fault: Option<String>,
}

impl Placement {
    /// Uses the edges of `path`, from `first_slot` up, with as many slots as its length needs.
    ///
    /// The first path added is the working one. Any other is held and freed along with it.
    pub fn add(&mut self, path: &[usize], first_slot: usize) {
        self.begin(first_slot).extend_from_slice(path);
    }

    /// Starts a path, for the caller to fill in.
    #[inline]
    pub(crate) fn begin(&mut self, first_slot: usize) -> &mut Vec<usize> {
        if self.used == self.legs.len() {
            self.legs.push((Vec::new(), 0));
        }
        let (path, start) = &mut self.legs[self.used];
        self.used += 1;
        *start = first_slot;
        path.clear();
        path
    }

    #[inline]
    pub(crate) fn legs(&mut self) -> &mut [(Vec<usize>, usize)] {
        &mut self.legs[..self.used]
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.used = 0;
        self.labels = 0;
        self.obstacle = None;
        self.hit_limit = false;
    }
}
