//! Exact fit.

use super::fitter::{Assignment, Fitter};
use crate::{rsa::routing::Offer, state::Problem, traffic::Rng};

/// Takes the lowest free block of exactly the needed width, or else the first fit.
#[derive(Clone)]
pub(super) struct ExactFit;

impl Fitter for ExactFit {
    fn choose(&mut self, _: &Problem<'_>, offers: &[Offer], _: &mut Rng) -> Assignment {
        let runs = offers.iter().enumerate().flat_map(|(index, offer)| {
            offer
                .starts
                .intervals()
                .map(move |run| (run.width() > 1, offer.lane, run.start(), index))
        });
        let (.., start, index) = runs.min().expect("an offer has a start");
        Assignment { offer: index, start }
    }
}
