//! First, last, best and random fit.

use super::fitter::{Assignment, Fitter};
use crate::{rsa::routing::Offer, state::Problem, traffic::Rng};
use eonsim_routing::{Fit, Interval, SlotSet};
use rand::RngExt;

/// Applies a [`Fit`] to the starts of all offers together. The first offer that has the chosen
/// start wins.
#[derive(Clone)]
pub(crate) struct PlainFit {
    fit: Fit,
    starts: SlotSet,
}

impl PlainFit {
    pub fn new(fit: Fit) -> Self {
        Self { fit, starts: SlotSet::default() }
    }
}

impl Fitter for PlainFit {
    fn choose(&mut self, problem: &Problem<'_>, offers: &[Offer], rng: &mut Rng) -> Assignment {
        let random_below = |count: usize| rng.random_range(0..count as u32) as usize;
        if let [only] = offers {
            let start = self.fit.choose(&only.starts, random_below).expect("an offer has a start");
            return Assignment { offer: 0, start };
        }
        // A spare slot between lanes keeps their runs apart.
        let offset =
            |offer: &Offer| problem.model.network.lanes()[offer.lane].first_slot + offer.lane;
        self.starts.clear();
        for (offer, by) in offers.iter().map(|offer| (offer, offset(offer))) {
            let runs = offer.starts.intervals();
            runs.for_each(|run| {
                self.starts.insert(Interval::new(run.start() + by, run.end() + by))
            });
        }
        let chosen = self.fit.choose(&self.starts, random_below).expect("an offer has a start");
        let mut starts = offers.iter().enumerate().filter_map(|(index, offer)| {
            let start = chosen.checked_sub(offset(offer))?;
            offer
                .starts
                .includes(Interval::new(start, start + 1))
                .then_some(Assignment { offer: index, start })
        });
        starts.next().expect("some offer has the start")
    }

    fn plain(&self) -> Option<Fit> {
        Some(self.fit)
    }
}
