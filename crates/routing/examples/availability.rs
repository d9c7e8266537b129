//! A cost of your own: availability, which multiplies along a path and of which more is better.

use eonsim_routing::{Cost, Graph, Interval, Length, SlotSet, Spectrum, efficient_paths};
use std::cmp::Ordering;

/// The share of time that a path works, from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Availability(f64);

impl Cost for Availability {
    fn identity() -> Self {
        Self(1.0)
    }

    fn combine(&self, edge: &Self) -> Self {
        Self(self.0 * edge.0)
    }
}

/// The search takes the lesser cost as the better one, so the order is reversed.
impl Ord for Availability {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.total_cmp(&self.0)
    }
}

impl PartialOrd for Availability {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Eq for Availability {}

fn main() {
    // Source, target, availability and free slots.
    let links = [(0, 2, 0.99, 4), (0, 1, 0.999, 2), (1, 2, 0.998, 4), (0, 2, 0.9, 3)];
    let graph = Graph::new(3, links.map(|(from, to, ..)| (from, to, Length::ZERO)));
    let mut spectrum = Spectrum::new(4);
    for (.., free) in links {
        spectrum.add_edge(&SlotSet::full(free));
    }

    let tree = efficient_paths(&graph, &spectrum, 0, |edge| Availability(links[edge].2));
    let labels = tree.labels(2).iter();
    let found: Vec<_> =
        labels.map(|label| (label.cost().0, label.slots(), tree.path(label))).collect();
    for (availability, slots, path) in &found {
        println!("edges {path:?}, slots {slots}, available {availability:.6}");
    }
    // The detour is the most reliable, the first link has the most room, and the last has neither.
    let detour = (0.999 * 0.998, Interval::new(0, 2), vec![1, 2]);
    assert_eq!(found, [detour, (0.99, Interval::new(0, 4), vec![0])]);
}

#[test]
fn runs() {
    main();
}
