use super::bounds::BASE_PRICE;
use crate::{
    Length, Query,
    generic_dijkstra::{LabelOrder, Priority, bucket_shift_for},
};

/// The search ends after this many paths, or at a path that costs a quarter more than the first.
const MAX_PATHS: usize = 8;

/// Orders paths by their summed prices times the slots that their length needs.
pub(super) struct ByPrice<'a> {
    prices: &'a [u32],
    remaining: &'a [u64],
    length_matters: bool,
    shift: u32,
}

impl<'a> ByPrice<'a> {
    pub fn new(
        (prices, remaining): (&'a [u32], &'a [u64]),
        query: &Query<'_>,
        completed_length: u64,
    ) -> Self {
        let length_matters = query.widths.steps().any(|(reach, _)| reach < Length::UNLIMITED);
        // A hop seldom adds more than a few links and a few slots.
        let price = 8 * u64::from(BASE_PRICE) + remaining[query.source] / 8;
        let width = query.widths.at(Length(completed_length)).unwrap_or(1);
        Self {
            prices,
            remaining,
            length_matters,
            shift: bucket_shift_for(price.saturating_mul(width as u64)),
        }
    }
}

impl LabelOrder for ByPrice<'_> {
    #[inline(always)]
    fn edge_weight(&self, edge: u32) -> u64 {
        self.prices[edge as usize].into()
    }

    #[inline(always)]
    fn priority(&self, price: u64, node: u32, completed_length: u64, width: usize) -> Priority {
        Priority::coarse(
            (price + self.remaining[node as usize]).saturating_mul(width as u64),
            completed_length,
        )
    }

    #[inline(always)]
    fn bucket(&self, priority: Priority) -> u64 {
        priority.cost() >> self.shift
    }

    #[inline(always)]
    fn length_matters(&self) -> bool {
        self.length_matters
    }

    #[inline(always)]
    fn ceiling(&self, least: u64, paths_found: usize) -> Option<u64> {
        (paths_found < MAX_PATHS).then_some(least + least / 4)
    }
}
