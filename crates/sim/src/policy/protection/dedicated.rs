//! A working and a backup path from one exact search, and then a fit for each.

use crate::{
    model::Cause,
    policy::{filtered, rule::Rule, search::Fitting},
    rsa::{Admission, Layers},
    state::{Occupancy, Placement, Problem},
    traffic::Rng,
};
use eonsim_routing::{BruteForce, DisjointPair, Metric, Query, Risks, SlotSet};

#[derive(Clone)]
pub(crate) struct Dedicated {
    search: DisjointPair,
    oracle: Option<Oracle>,
    fitting: Fitting,
    layers: Layers,
}

/// A list of all pairs.
#[derive(Clone)]
pub(crate) struct Oracle {
    pub brute_force: BruteForce,
    pub risks: Risks,
    /// Whether its pair is the one to use, rather than a check on the search's.
    pub decides: bool,
}

type Pair = [Vec<usize>; 2];

impl Dedicated {
    pub fn new(risks: Risks, limit: usize, oracle: Option<Oracle>, fitting: Fitting) -> Self {
        Self {
            search: DisjointPair::avoiding(risks, limit),
            oracle,
            fitting,
            layers: Layers::default(),
        }
    }
}

impl Rule for Dedicated {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        let Self { search, oracle, fitting, layers } = self;
        let mut layers: Vec<_> = layers
            .all(problem, problem.model.noise_graph(0).is_some())
            .into_iter()
            .map(|(_, query)| query)
            .collect();
        if layers.is_empty() {
            layers.push(problem.query(0));
        }
        let listed =
            oracle.as_ref().and_then(|it| it.brute_force.disjoint_pair_among(&layers, &it.risks));
        let is_listed = oracle.as_ref().is_some_and(|oracle| oracle.decides);
        let pair = if is_listed { listed.as_ref() } else { search.search_among(&layers) };
        match pair {
            Some(pair) if problem.signals.is_some() => {
                admit(problem, pair, fitting, rng, placement)
            }
            _ => pair.into_iter().flatten().for_each(|path| {
                offer_narrowest(problem, path, fitting);
                fitting.place(problem, rng, placement);
            }),
        }
        let found = oracle.as_ref().and(pair).cloned();
        if !is_listed {
            placement.labels = search.steps();
            placement.hit_limit = search.hit_limit();
        }
        if let Some(oracle) = oracle {
            placement.fault =
                oracle.fault(&layers, found.as_ref(), listed.as_ref(), placement.hit_limit);
        }
        if placement.is_empty() && placement.cause.is_none() {
            placement.block(problem.model.cause(search.obstacle_among(&layers)));
            placement.hit_limit |= search.hit_limit();
        }
    }
}

/// Under actual loading only this one pair is tried, and the backup is lit too.
fn admit(
    problem: &Problem<'_>,
    [working, backup]: &Pair,
    fitting: &Fitting,
    rng: &mut Rng,
    placement: &mut Placement,
) {
    let (mut admission, mut after) = (Admission::new(fitting.fitter.clone()), Occupancy::default());
    if admission.place(problem, &[working], rng, placement) {
        filtered::hold(problem, placement, &mut after);
        admission.closest = None;
        if admission.place(&after.in_place_of(problem), &[backup], rng, placement) {
            return;
        }
    }
    placement.block(admission.take_cause().unwrap_or(Cause::Noise));
}

/// Offers a feasible path in the lanes where it needs fewest slots, since those are what it costs.
fn offer_narrowest(problem: &Problem<'_>, path: &[usize], fitting: &mut Fitting) {
    let mut fewest = usize::MAX;
    fitting.offers.clear();
    for lane in problem.entries() {
        let Some(width) = problem.query(lane).slots_on(path).filter(|&it| it <= fewest) else {
            continue;
        };
        if fitting.offers.add(path, lane, width, |starts| problem.starts(lane, path, width, starts))
        {
            fewest = width;
        }
    }
    fitting.offers.retain(|offer| offer.width == fewest);
}

impl Oracle {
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
        let oracle = Oracle { brute_force, risks: Risks::new(&links), decides: false };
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
