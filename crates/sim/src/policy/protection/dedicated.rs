//! Dedicated (1+1) path protection: one exact search finds both paths, and then the fit assigns
//! slots to each.

use crate::{
    model::Cause,
    policy::{algorithm::Algorithm, qot_aware, search::FitStage},
    rsa::{Layers, QotAdmission},
    state::{Occupancy, Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::{BruteForce, DisjointPair, Metric, Query, Risks, SlotSet};

/// Routes a working path and a disjoint backup with the least total of length times slots.
#[derive(Clone)]
pub(crate) struct DedicatedProtection {
    search: DisjointPair,
    oracle: Option<PairOracle>,
    fit_stage: FitStage,
    layers: Layers,
}

/// Finds the best pair of paths by enumerating all pairs.
#[derive(Clone)]
pub(crate) struct PairOracle {
    pub brute_force: BruteForce,
    pub risks: Risks,
    /// Whether its pair is the one to use, rather than a check on the search's.
    pub decides: bool,
}

/// The working path, and then the backup.
type Pair = [Vec<usize>; 2];

impl DedicatedProtection {
    pub fn new(
        risks: Risks,
        limit: usize,
        oracle: Option<PairOracle>,
        fit_stage: FitStage,
    ) -> Self {
        Self {
            search: DisjointPair::avoiding(risks, limit),
            oracle,
            fit_stage,
            layers: Layers::default(),
        }
    }
}

impl Algorithm for DedicatedProtection {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        let Self { search, oracle, fit_stage, layers } = self;
        let mut layers: Vec<_> = layers
            .all(problem, problem.model.noise_graph(0).is_some())
            .into_iter()
            .map(|(_, query)| query)
            .collect();
        if layers.is_empty() {
            layers.push(problem.query(0));
        }
        let enumerated =
            oracle.as_ref().and_then(|it| it.brute_force.disjoint_pair_among(&layers, &it.risks));
        let uses_oracle = oracle.as_ref().is_some_and(|oracle| oracle.decides);
        let pair = if uses_oracle { enumerated.as_ref() } else { search.search_among(&layers) };
        match pair {
            Some(pair) if problem.signals.is_some() => {
                admit(problem, pair, fit_stage, rng, placement)
            }
            _ => pair.into_iter().flatten().for_each(|path| {
                offer_narrowest(problem, path, fit_stage);
                fit_stage.place(problem, rng, placement);
            }),
        }
        let found = oracle.as_ref().and(pair).cloned();
        if !uses_oracle {
            placement.labels = search.steps();
            placement.hit_limit = search.hit_limit();
        }
        if let Some(oracle) = oracle {
            placement.fault =
                oracle.fault(&layers, found.as_ref(), enumerated.as_ref(), placement.hit_limit);
        }
        if placement.is_empty() && placement.cause.is_none() {
            placement.block(problem.model.cause(search.obstacle_among(&layers)));
            placement.hit_limit |= search.hit_limit();
        }
    }
}

/// Assigns slots under actual loading. Only this pair is tried, and the backup carries a signal
/// too.
fn admit(
    problem: &Problem<'_>,
    [working, backup]: &Pair,
    fit_stage: &FitStage,
    rng: &mut Rng,
    placement: &mut Placement,
) {
    let (mut admission, mut after) =
        (QotAdmission::new(fit_stage.fitter.clone()), Occupancy::default());
    if admission.place(problem, &[working], rng, placement) {
        qot_aware::try_placement(problem, placement, &mut after);
        admission.closest = None;
        if admission.place(&after.in_place_of(problem), &[backup], rng, placement) {
            return;
        }
    }
    placement.block(admission.take_cause().unwrap_or(Cause::Noise));
}

/// Offers a feasible path in the lanes where it needs the fewest slots, since the search assumed
/// that cost.
fn offer_narrowest(problem: &Problem<'_>, path: &[usize], fit_stage: &mut FitStage) {
    fit_stage.offers.clear();
    for lane in problem.placement_lanes() {
        fit_stage.offers.add_by_sub_band(problem, lane, path);
    }
    let fewest = fit_stage.offers.all().iter().map(|offer| offer.width).min();
    fit_stage.offers.retain(|offer| Some(offer.width) == fewest);
}

impl PairOracle {
    /// What is wrong with the pair that the search `found`, given the one that brute force
    /// `expected`.
    fn fault(
        &self,
        layers: &[Query<'_>],
        found: Option<&Pair>,
        expected: Option<&Pair>,
        hit_limit: bool,
    ) -> Option<String> {
        let cost = |path: &Vec<usize>| {
            let feasible = layers.iter().filter_map(|layer| {
                let mut starts = SlotSet::default();
                layer.spectrum.starts(
                    path,
                    layer.widths.at(layer.graph.path_length(path))?,
                    &mut starts,
                );
                starts.first().and(layer.slots_on(path))
            });
            u128::from(layers[0].cost(Metric::Length, path)) * feasible.min().unwrap_or(0) as u128
        };
        if let Some([working, backup]) = found
            && !self.risks.are_apart(&layers[0], [working, backup])
        {
            return Some(format!("the paths {working:?} and {backup:?} share a link"));
        }
        let costs =
            [found, expected].map(|pair| pair.map(|pair| pair.iter().map(cost).sum::<u128>()));
        (!hit_limit && costs[0] != costs[1]).then(|| {
            let [found, expected] = costs.map(|cost| match cost {
                Some(cost) => format!("a pair of {} km × slots", cost as f64 / 1e6),
                None => "no pair".to_owned(),
            });
            format!("the policy found {found}, but brute force found {expected}")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use eonsim_routing::{Graph, Length, Spectrum, Widths};

    #[test]
    fn a_shared_link_a_dearer_pair_and_a_missed_pair_are_faults() {
        let graph = Graph::new(2, [1.0, 2.0, 4.0].map(|km| (0, 1, Length::from_km(km))));
        let (mut spectrum, widths) = (Spectrum::new(4), Widths::fixed(2));
        let links: Vec<_> = (0..3).map(|_| spectrum.add_edge(&SlotSet::full(4))).collect();
        let brute_force = BruteForce::new(&graph, Metric::Length).unwrap();
        let oracle = PairOracle { brute_force, risks: Risks::new(&links), decides: false };
        let fault = |edges: &[usize]| {
            let found = edges.first_chunk().map(|pair: &[usize; 2]| pair.map(|edge| vec![edge]));
            let request = Query::new(&graph, &spectrum, 0, 1, &widths);
            oracle
                .fault(&[request], found.as_ref(), Some(&[vec![0], vec![1]]), false)
                .unwrap_or_default()
        };
        assert_eq!(fault(&[0, 1]), "");
        assert!(fault(&[0, 0]).ends_with("share a link"));
        assert!(fault(&[0, 2]).contains("10 km × slots, but brute force found a pair of 6 km"));
        assert!(fault(&[]).contains("found no pair, but"));
    }
}
