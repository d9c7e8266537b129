//! The paper's form against the enumeration of all paths.

mod common;

use common::{Case, random_case};
use eonsim_routing::{Cost, Graph, Interval, Length, SlotSet, Spectrum, efficient_paths};
use std::{cmp::Reverse, fmt::Debug};

/// Checks eq. 21 at every node, and returns how many labels there were.
fn check_tree<C: Cost + Debug>(case: &Case, edge_cost: impl Fn(usize) -> C) -> usize {
    let tree = efficient_paths(&case.graph, &case.spectrum, case.source, &edge_cost);
    let cost_of = |path: &[usize]| {
        path.iter().fold(C::identity(), |cost, &edge| cost.combine(&edge_cost(edge)))
    };
    let mut labels = 0;
    for node in 0..case.graph.nodes() {
        let mut all = Vec::new();
        for path in case.paths_to(node) {
            all.extend(case.intervals(&path).into_iter().map(|slots| (cost_of(&path), slots)));
        }
        all.sort_by_key(|(cost, slots)| (cost.clone(), Reverse(*slots)));
        all.dedup();
        let beaten = |label: &(C, Interval)| {
            all.iter().any(|other| {
                other != label && other.0.no_worse_than(&label.0) && other.1.includes(label.1)
            })
        };
        let efficient: Vec<_> = all.iter().filter(|label| !beaten(label)).cloned().collect();
        let found: Vec<_> =
            tree.labels(node).iter().map(|label| (label.cost().clone(), label.slots())).collect();
        assert_eq!(found, efficient);

        for label in tree.labels(node) {
            let path = tree.path(label);
            assert_eq!(case.nodes_of(&path).last(), Some(&node));
            assert_eq!(&cost_of(&path), label.cost());
            assert!(case.intervals(&path).contains(&label.slots()));
        }
        labels += found.len();
    }
    labels
}

#[test]
fn label_sets_are_minimal_and_complete_for_every_cost() {
    let mut labels = 0;
    for case in (0..1500).map(random_case) {
        labels += check_tree(&case, |edge| case.graph.length(edge));
        check_tree(&case, |_| 1u64);
        check_tree(&case, |edge| (1u64, case.graph.length(edge)));
    }
    assert!(labels > 10_000, "the cases are too thin: {labels} labels");
}

/// A product of which more is better, in 64ths an edge so that it is exact.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Availability(Reverse<u128>);

const CERTAIN: u128 = 1 << 60;

impl Cost for Availability {
    fn identity() -> Self {
        Self(Reverse(CERTAIN))
    }

    fn combine(&self, edge: &Self) -> Self {
        Self(Reverse(self.0.0 * edge.0.0 / CERTAIN))
    }
}

#[test]
fn label_sets_are_minimal_and_complete_for_a_product() {
    for case in (0..1500).map(random_case) {
        check_tree(&case, |edge| {
            let lost = u128::from(case.graph.length(edge).mm() / 100_000);
            Availability(Reverse(CERTAIN / 64 * (64 - lost)))
        });
    }
}

#[test]
fn no_node_exceeds_the_bound_on_labels() {
    for case in (0..3000).map(random_case) {
        let tree = efficient_paths(&case.graph, &case.spectrum, case.source, |edge| {
            case.graph.length(edge)
        });
        let slots = case.spectrum.slots();
        assert!(
            (0..case.graph.nodes()).all(|node| tree.labels(node).len() <= slots * (slots + 1) / 2)
        );
    }
}

#[test]
fn one_link_for_each_interval_reaches_the_bound() {
    for slots in [1, 3, 10, 66] {
        let intervals: Vec<_> = (0..slots)
            .flat_map(|start| (start + 1..=slots).map(move |end| Interval::new(start, end)))
            .collect();
        let graph = Graph::new(
            2,
            intervals.iter().map(|free| (0, 1, Length::from_km(free.width() as f64))),
        );
        let mut spectrum = Spectrum::new(slots);
        for &free in &intervals {
            spectrum.add_edge(&SlotSet::from_iter([free]));
        }
        let tree = efficient_paths(&graph, &spectrum, 0, |edge| graph.length(edge));
        assert_eq!(tree.labels(1).len(), slots * (slots + 1) / 2);
    }
}
