//! Link prices, which follow a moving average of each link's utilization.

use super::bounds::{BASE_PRICE, DialSearch, MAX_SURCHARGE};
use crate::{Graph, Pricing, Spectrum};

/// Prices stay fixed for this many requests, so that the lower bounds made from them can be reused.
const UPDATE_PERIOD: u64 = 256;
/// The weight of each new sample in the moving average, which gives a memory of about 1,000
/// requests.
const SMOOTHING: f64 = 0.25;
/// Bounds for this many targets are kept.
const CACHED_TARGETS: usize = 256;

/// The current price of each edge, and the lower bounds that follow from the prices.
#[derive(Clone, Debug, Default)]
pub(super) struct LinkPrices {
    pub by_edge: Vec<u32>,
    /// For each edge, the moving average of the fraction of its slots in use.
    utilization: Vec<f64>,
    /// `utilization` with the latest sample included. `count_request` makes it the average.
    next_utilization: Vec<f64>,
    requests: u64,
    /// A cache, indexed by the target modulo `CACHED_TARGETS`.
    by_target: Vec<PricesToTarget>,
    search: DialSearch,
}

/// The least price from each node to one target.
#[derive(Clone, Debug, Default)]
struct PricesToTarget {
    /// `None` if the link prices have changed since `least` was computed.
    target: Option<usize>,
    least: Vec<u64>,
}

impl LinkPrices {
    /// Computes the prices for the present request. The moving average does not change until
    /// `count_request` is called.
    pub fn update_for_request(&mut self, lanes: &[Spectrum], pricing: &Pricing) {
        if self.is_update_due(lanes) {
            self.recompute(lanes, pricing);
        }
    }

    pub fn count_request(&mut self, lanes: &[Spectrum], pricing: &Pricing) {
        if self.is_update_due(lanes) {
            self.recompute(lanes, pricing);
            self.utilization.clone_from(&self.next_utilization);
        }
        self.requests += 1;
    }

    fn is_update_due(&self, lanes: &[Spectrum]) -> bool {
        self.requests.is_multiple_of(UPDATE_PERIOD) || self.utilization.len() != lanes[0].edges()
    }

    fn recompute(&mut self, lanes: &[Spectrum], pricing: &Pricing) {
        self.next_utilization.clone_from(&self.utilization);
        self.next_utilization.resize(lanes[0].edges(), 0.0);
        self.by_edge.clear();
        for (edge, utilization) in self.next_utilization.iter_mut().enumerate() {
            let free: usize = lanes.iter().map(|lane| lane.free(edge).len()).sum();
            let usable: usize = lanes.iter().map(|lane| lane.usable(edge).len()).sum();
            let free = free as f64 / usable.max(1) as f64;
            *utilization += SMOOTHING * (1.0 - free - *utilization);
            let extra = pricing.congestion * libm::pow(*utilization, pricing.exponent);
            self.by_edge.push(
                BASE_PRICE + (f64::from(BASE_PRICE) * extra.min(MAX_SURCHARGE.into())) as u32,
            );
        }
        self.by_target.resize_with(CACHED_TARGETS, Default::default);
        self.by_target.iter_mut().for_each(|cached| cached.target = None);
    }

    /// The edges' prices, and the least price from each node to `target`.
    pub fn distances_to(&mut self, graph: &Graph, target: usize) -> (&[u32], &[u64]) {
        let Self { by_edge, by_target, search, .. } = self;
        let PricesToTarget { target: known, least } = &mut by_target[target % CACHED_TARGETS];
        if known.replace(target) != Some(target) {
            search.fill(graph, by_edge, target, least);
        }
        (by_edge, least)
    }
}
