use crate::state::Problem;
use dyn_clone::DynClone;
use eonsim_routing::{Obstacle, SlotSet};

pub(crate) trait Router: DynClone + Send + Sync {
    /// Adds the places that the routing leaves to the fit. Gives a measure of its work.
    fn offer(&mut self, problem: &Problem<'_>, offers: &mut Offers) -> usize;
    /// Why it had none to offer.
    fn obstacle(&self, problem: &Problem<'_>) -> Obstacle;
}

dyn_clone::clone_trait_object!(Router);

/// A path in one lane, and where the request fits on it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Offer {
    pub path: Vec<usize>,
    pub lane: usize,
    pub width: usize,
    /// Numbered within the lane, and never empty.
    pub starts: SlotSet,
}

/// The starts that a fit could choose. A router may leave the others out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wants {
    Lowest,
    All,
}

#[derive(Clone)]
pub(crate) struct Offers {
    pub wants: Wants,
    /// Those from `used` on are spare buffers.
    offers: Vec<Offer>,
    used: usize,
}

impl Offers {
    pub fn wanting(wants: Wants) -> Self {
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

    /// Lets `strike` take starts out of an offer.
    pub fn strike(&mut self, offer: usize, strike: impl FnOnce(&mut SlotSet)) {
        strike(&mut self.offers[offer].starts);
        if self.offers[offer].starts.is_empty() {
            self.offers[offer..self.used].rotate_left(1);
            self.used -= 1;
        }
    }

    pub fn retain(&mut self, keep: impl Fn(&Offer) -> bool) {
        self.offers[..self.used].sort_by_key(|offer| !keep(offer));
        self.used = self.all().partition_point(keep);
    }

    /// By lane, and within a lane as the routing prefers them.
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

    /// Offers `path` in the lanes where the request fits on it.
    pub fn add_path(&mut self, problem: &Problem<'_>, path: &[usize]) {
        for lane in problem.entries() {
            let Some(width) = problem.query(lane).slots_on(path) else { continue };
            let fits =
                self.add(path, lane, width, |starts| problem.starts(lane, path, width, starts));
            if fits && self.wants == Wants::Lowest {
                return;
            }
        }
    }
}
