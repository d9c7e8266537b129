use super::fitter::Fitter;
use crate::{rsa::routing::Offer, state::Problem, traffic::Rng};
use eonsim_routing::{Fit, Interval, SlotSet};
use rand::RngExt;

/// A fit on the starts of all offers together. The first offer that has the chosen one gets it.
#[derive(Clone)]
pub(crate) struct Plain {
    fit: Fit,
    starts: SlotSet,
}

impl Plain {
    pub fn new(fit: Fit) -> Self {
        Self { fit, starts: SlotSet::default() }
    }
}

impl Fitter for Plain {
    fn choose(&mut self, problem: &Problem<'_>, offers: &[Offer], rng: &mut Rng) -> (usize, usize) {
        let below = |count: usize| rng.random_range(0..count as u32) as usize;
        if let [only] = offers {
            return (0, self.fit.choose(&only.starts, below).expect("an offer has a start"));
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
        let chosen = self.fit.choose(&self.starts, below).expect("an offer has a start");
        let mut starts = offers.iter().enumerate().filter_map(|(index, offer)| {
            let start = chosen.checked_sub(offset(offer))?;
            offer.starts.includes(Interval::new(start, start + 1)).then_some((index, start))
        });
        starts.next().expect("some offer has the start")
    }

    fn plain(&self) -> Option<Fit> {
        Some(self.fit)
    }
}
