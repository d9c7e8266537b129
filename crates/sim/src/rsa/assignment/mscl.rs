//! Minimum slot-continuity capacity loss (Almeida et al., Electronics Letters 49(5), 2013).
//!
//! A route's capacity is its number of free windows (blocks of contiguous slots), of every width up
//! to the widest that a request can need. The fit takes the slots that destroy the fewest windows,
//! summed over the first route of every node pair.

use super::{
    fitter::{Assignment, FitContext, Fitter},
    windows::{RouteSet, WindowCounts, WindowsBelow},
};
use crate::{
    limits,
    rsa::routing::Offer,
    state::Problem,
    traffic::{Rng, SizeIndex},
};
use std::{collections::BTreeMap, sync::Arc};

/// The MSCL fit.
#[derive(Clone)]
pub(super) struct Mscl {
    routes: Arc<RouteSet>,
    /// The counts of free windows, for each lane.
    windows: Vec<WindowCounts>,
    /// The number of calls so far, by which each lane is updated only once in a call.
    call: u64,
}

impl Mscl {
    pub fn new(FitContext { model, paths }: &FitContext<'_>) -> Result<Self, String> {
        let (network, graph) = (&model.network, model.network.graph());
        let nodes = network.topology().nodes();
        let ends: Vec<_> = (0..nodes.len()).filter(|&node| nodes[node].is_endpoint()).collect();
        let size = ends.len().pow(2) * network.slots();
        if size > limits::MSCL_SLOTS {
            return Err(format!(
                "\"mscl\" looks at every slot for every pair of nodes. That is {size} here, and the limit is {}",
                limits::MSCL_SLOTS
            ));
        }
        let mut by_fibres = BTreeMap::new();
        for pair in ends
            .iter()
            .flat_map(|&from| ends.iter().filter(move |&&to| to != from).map(move |&to| [from, to]))
        {
            paths.each(graph, pair, |path| {
                let mut fibres: Vec<_> =
                    path.iter().map(|&edge| network.spectrum().fibre(edge)).collect();
                fibres.sort_unstable();
                *by_fibres.entry(fibres).or_insert(0) += 1;
                false
            });
        }
        let lanes = network.lanes();
        let size_indices = 0..model.traffic.demand.sizes.len();
        let common = size_indices
            .filter(|&size_index| model.traffic.demand.weights.probabilities[size_index] > 1e-9);
        let widths = common.rev().take(100).flat_map(|size_index| {
            (0..lanes.len()).filter_map(move |lane| {
                Some(
                    model
                        .format_table(SizeIndex(size_index), lane)
                        .widths
                        .steps()
                        .last()?
                        .1
                        .min(lanes[lane].slots),
                )
            })
        });
        let routes = RouteSet::new(network, by_fibres, widths.max().unwrap_or(1));
        Ok(Self {
            routes: Arc::new(routes),
            windows: vec![WindowCounts::default(); lanes.len()],
            call: 0,
        })
    }
}

impl Fitter for Mscl {
    fn choose(&mut self, problem: &Problem<'_>, offers: &[Offer], _: &mut Rng) -> Assignment {
        self.call += 1;
        let (mut least_loss, mut best) = (i64::MAX, Assignment { offer: 0, start: 0 });
        for (index, offer) in offers.iter().enumerate() {
            let (windows, cores) = (&mut self.windows[offer.lane], problem.cores(offer.lane));
            windows.update(&self.routes, cores, self.call);
            let WindowsBelow { begun, ended } = windows
                .on_routes_over(&self.routes, offer.path.iter().map(|&edge| cores[0].fibre(edge)));
            for start in offer.starts.intervals().flat_map(|run| run.start()..run.end()) {
                // The new block destroys each window that begins below its end and does not end
                // below its start.
                let loss = begun[start + offer.width] - ended[start];
                if loss < least_loss {
                    (least_loss, best) = (loss, Assignment { offer: index, start });
                }
            }
        }
        best
    }
}
