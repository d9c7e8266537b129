//! Minimum slot-continuity capacity loss (Almeida et al., Electronics Letters 49(5), 2013).
//!
//! A route's capacity is its number of free windows, of every width up to the widest that a request
//! can need. The fit takes the place that destroys fewest, summed over the first route of every pair.

use super::{
    fitter::{Fitter, Setting},
    windows::{Routes, Windows},
};
use crate::{
    limits,
    rsa::routing::Offer,
    state::Problem,
    traffic::{Rng, SizeClass},
};
use std::{collections::BTreeMap, sync::Arc};

#[derive(Clone)]
pub(super) struct Mscl {
    routes: Arc<Routes>,
    /// For each lane.
    windows: Vec<Windows>,
    request: u64,
}

impl Mscl {
    pub fn new(Setting { model, paths }: &Setting<'_>) -> Result<Self, String> {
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
        let classes = 0..model.traffic.demand.sizes.len();
        let common =
            classes.filter(|&class| model.traffic.demand.weights.probabilities[class] > 1e-9);
        let widths = common.rev().take(100).flat_map(|class| {
            (0..lanes.len()).filter_map(move |lane| {
                Some(
                    model
                        .format_table(SizeClass(class), lane)
                        .widths
                        .steps()
                        .last()?
                        .1
                        .min(lanes[lane].slots),
                )
            })
        });
        let routes = Routes::new(network, by_fibres, widths.max().unwrap_or(1));
        Ok(Self {
            routes: Arc::new(routes),
            windows: vec![Windows::default(); lanes.len()],
            request: 0,
        })
    }
}

impl Fitter for Mscl {
    fn choose(&mut self, problem: &Problem<'_>, offers: &[Offer], _: &mut Rng) -> (usize, usize) {
        self.request += 1;
        let mut best = (i64::MAX, 0, 0);
        for (index, offer) in offers.iter().enumerate() {
            let (windows, cores) = (&mut self.windows[offer.lane], problem.cores(offer.lane));
            windows.look(&self.routes, cores, self.request);
            let [begun, ended] =
                windows.beside(&self.routes, offer.path.iter().map(|&edge| cores[0].fibre(edge)));
            for start in offer.starts.intervals().flat_map(|run| run.start()..run.end()) {
                // A window that begins below the end of the place is destroyed, unless it ends below its start.
                let loss = begun[start + offer.width] - ended[start];
                if loss < best.0 {
                    best = (loss, index, start);
                }
            }
        }
        (best.1, best.2)
    }
}
