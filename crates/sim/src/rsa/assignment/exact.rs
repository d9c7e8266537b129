use super::fitter::Fitter;
use crate::{rsa::routing::Offer, state::Problem, traffic::Rng};

/// The lowest gap of just the right width, or else the first fit.
#[derive(Clone)]
pub(super) struct ExactGap;

impl Fitter for ExactGap {
    fn choose(&mut self, _: &Problem<'_>, offers: &[Offer], _: &mut Rng) -> (usize, usize) {
        let runs = offers.iter().enumerate().flat_map(|(index, offer)| {
            offer
                .starts
                .intervals()
                .map(move |run| (run.width() > 1, offer.lane, run.start(), index))
        });
        let (.., start, index) = runs.min().expect("an offer has a start");
        (index, start)
    }
}
