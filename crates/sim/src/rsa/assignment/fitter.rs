//! The interface of a spectrum assignment method, which a scenario calls a `fit`.

use crate::{model::Model, rsa::routing::Offer, state::Problem, traffic::Rng};
use dyn_clone::DynClone;
use eonsim_routing::{CandidatePaths, Fit};

/// A spectrum assignment method: it picks the slots among those that a routing offers.
pub(crate) trait Fitter: DynClone + Send + Sync {
    /// Picks an offer and one of its starts. There is at least one offer. The offers are ordered by
    /// lane, and within a lane as the routing prefers them.
    fn choose(&mut self, problem: &Problem<'_>, offers: &[Offer], rng: &mut Rng) -> Assignment;

    /// The equivalent [`Fit`], if this method looks at nothing but the starts.
    fn plain(&self) -> Option<Fit> {
        None
    }
}

dyn_clone::clone_trait_object!(Fitter);

/// What a fit has picked.
#[derive(Clone, Copy)]
pub(crate) struct Assignment {
    /// The index of the offer.
    pub offer: usize,
    /// The first slot, numbered within the offer's lane.
    pub start: usize,
}

/// What a fit may know before the first request.
pub(crate) struct FitContext<'a> {
    pub model: &'a Model,
    /// The policy's candidate paths, or the best path of each pair if it has none.
    pub paths: &'a CandidatePaths,
}

/// The offer and start with the least `key`. The earliest wins a tie.
pub(super) fn least_by<K: Ord>(
    offers: &[Offer],
    mut key: impl FnMut(&Offer, usize) -> K,
) -> Assignment {
    let all = offers.iter().enumerate().flat_map(|(index, offer)| {
        offer
            .starts
            .intervals()
            .flat_map(|run| run.start()..run.end())
            .map(move |start| Assignment { offer: index, start })
    });
    all.min_by_key(|it| key(&offers[it.offer], it.start)).expect("an offer has a start")
}
