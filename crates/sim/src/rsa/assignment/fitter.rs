use crate::{model::Model, rsa::routing::Offer, state::Problem, traffic::Rng};
use dyn_clone::DynClone;
use eonsim_routing::{CandidatePaths, Fit};

/// Picks the slots among those that a routing offers.
pub(crate) trait Fitter: DynClone + Send + Sync {
    /// The number of an offer, and one of its starts. There is at least one offer, and they come by
    /// lane, and within a lane as the routing prefers them.
    fn choose(&mut self, problem: &Problem<'_>, offers: &[Offer], rng: &mut Rng) -> (usize, usize);

    /// The same rule, if it looks at nothing but the starts.
    fn plain(&self) -> Option<Fit> {
        None
    }
}

dyn_clone::clone_trait_object!(Fitter);

/// What a fit may know before the first request.
pub(crate) struct Setting<'a> {
    pub model: &'a Model,
    /// The policy's candidate paths, or the best path of each pair if it has none.
    pub paths: &'a CandidatePaths,
}

/// The offer and start with the least `key`, and of equals the earliest.
pub(super) fn least_by<K: Ord>(
    offers: &[Offer],
    mut key: impl FnMut(&Offer, usize) -> K,
) -> (usize, usize) {
    let all = offers.iter().enumerate().flat_map(|(index, offer)| {
        offer
            .starts
            .intervals()
            .flat_map(|run| run.start()..run.end())
            .map(move |start| (index, start))
    });
    all.min_by_key(|&(index, start)| key(&offers[index], start)).expect("an offer has a start")
}
