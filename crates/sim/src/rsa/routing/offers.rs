//! What routing hands to spectrum assignment.

use crate::state::Problem;
use dyn_clone::DynClone;
use eonsim_routing::{Obstacle, SlotSet};

/// The routing half of RSA.
pub(crate) trait Router: DynClone + Send + Sync {
    /// Adds the paths and starts among which the fit may choose. Returns the labels or paths that
    /// it examined.
    fn offer(&mut self, problem: &Problem<'_>, offers: &mut Offers) -> usize;
    /// Why there was nothing to offer.
    fn obstacle(&self, problem: &Problem<'_>) -> Obstacle;
}

dyn_clone::clone_trait_object!(Router);

/// A path in one lane, and where the request fits on it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Offer {
    pub path: Vec<usize>,
    pub lane: usize,
    pub width: usize,
    /// The feasible first slots, numbered within the lane. There is at least one.
    pub starts: SlotSet,
}

/// The starts that a fit could choose. A router may leave the others out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum WantedStarts {
    Lowest,
    All,
}

/// The offers for one request. The list keeps its memory between requests.
#[derive(Clone)]
pub(crate) struct Offers {
    pub wants: WantedStarts,
    /// Those from `used` on are spare buffers.
    offers: Vec<Offer>,
    used: usize,
}

impl Offers {
    pub fn wanting(wants: WantedStarts) -> Self {
        Self { wants, offers: Vec::new(), used: 0 }
    }

    pub fn clear(&mut self) {
        self.used = 0;
    }

    pub fn is_empty(&self) -> bool {
        self.used == 0
    }

    pub fn all(&self) -> &[Offer] {
        &self.offers[..self.used]
    }

    /// Lets `remove` take starts out of an offer, and drops the offer if none is left.
    pub fn remove_starts(&mut self, offer: usize, remove: impl FnOnce(&mut SlotSet)) {
        remove(&mut self.offers[offer].starts);
        if self.offers[offer].starts.is_empty() {
            self.offers[offer..self.used].rotate_left(1);
            self.used -= 1;
        }
    }

    pub fn retain(&mut self, keep: impl Fn(&Offer) -> bool) {
        self.offers[..self.used].sort_by_key(|offer| !keep(offer));
        self.used = self.all().partition_point(keep);
    }

    /// The offers ordered by lane, and within a lane as the routing prefers them.
    pub fn sorted(&mut self) -> &[Offer] {
        self.offers[..self.used].sort_by_key(|offer| offer.lane);
        self.all()
    }

    /// Adds an offer with the starts that `fill` sets, if there are any. Says whether it did.
    pub fn add(
        &mut self,
        path: &[usize],
        lane: usize,
        width: usize,
        fill: impl FnOnce(&mut SlotSet),
    ) -> bool {
        if self.used == self.offers.len() {
            self.offers.push(Offer::default());
        }
        let offer = &mut self.offers[self.used];
        offer.starts.clear();
        fill(&mut offer.starts);
        let has_starts = !offer.starts.is_empty();
        if has_starts {
            path.clone_into(&mut offer.path);
            (offer.lane, offer.width) = (lane, width);
            self.used += 1;
        }
        has_starts
    }

    /// Offers `path` in one lane, once for each width that the sub-bands give it. Says whether the
    /// request fits anywhere.
    pub fn add_by_sub_band(&mut self, problem: &Problem<'_>, lane: usize, path: &[usize]) -> bool {
        let before = self.used;
        for range in problem.widths_on(lane, path) {
            self.add(path, lane, range.width, |starts| {
                problem.starts(lane, path, range.width, starts);
                range.keep(starts);
            });
        }
        self.used > before
    }

    /// Offers `path` in the lanes where the request fits on it.
    pub fn add_path(&mut self, problem: &Problem<'_>, path: &[usize]) {
        for lane in problem.placement_lanes() {
            let fits = if problem.model.has_sub_bands() {
                self.add_by_sub_band(problem, lane, path)
            } else {
                let Some(width) = problem.query(lane).slots_on(path) else { continue };
                self.add(path, lane, width, |starts| problem.starts(lane, path, width, starts))
            };
            if fits && self.wants == WantedStarts::Lowest {
                return;
            }
        }
    }
}
