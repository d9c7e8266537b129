use super::{Placement, Policy};
use crate::traffic::Rng;
use eonsim_routing::{Fit, Query, Search};
use rand::RngExt;

/// A search offers starts, and a fit picks one.
pub(super) struct SearchThenFit<S> {
    pub search: S,
    pub fit: Fit,
    pub rng: Rng,
}

impl<S: Search> Policy for SearchThenFit<S> {
    fn place(&mut self, request: &Query<'_>, placement: &mut Placement) {
        let starts = self.search.search(request);
        let start =
            self.fit.choose(starts, |count| self.rng.random_range(0..count as u32) as usize);
        placement.labels = self.search.labels();
        match start {
            Some(start) => self.search.trace(request, start, placement.begin(start)),
            None => placement.obstacle = Some(self.search.obstacle(request)),
        }
    }
}
