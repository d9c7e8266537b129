//! The exact part of the priced search, against the enumeration of all paths.

mod common;

use common::{Case, random_case};
use eonsim_routing::*;

/// A random case with some slots in use, and a search that has seen them long enough to price them.
fn warmed(seed: u64) -> (Case, Priced) {
    let mut case = random_case(seed);
    let mut busy = case.spectrum.clone();
    for edge in 0..case.graph.edges() {
        let runs: Vec<_> = busy.free(edge).intervals().collect();
        for run in runs.into_iter().skip((seed as usize + edge) % 3) {
            busy.allocate(&[edge], run).unwrap();
        }
    }
    let mut pricing = Pricing::default();
    (pricing.congestion, pricing.exponent) = ([0.0, 1.0, 20.0][seed as usize % 3], 1.0);
    let mut search = Priced::new(pricing);
    search.search(&Query::new(&case.graph, &busy, case.source, case.target, &case.widths));
    if seed.is_multiple_of(5) {
        case.spectrum = busy;
    }
    (case, search)
}

#[test]
fn the_candidates_are_the_cheapest_efficient_paths() {
    let (mut several, mut blocked, mut path) = (0, 0, Vec::new());
    for seed in 0..6000 {
        let (case, mut search) = warmed(seed);
        let query = Query::new(&case.graph, &case.spectrum, case.source, case.target, &case.widths);
        let offered = search.search(&query).clone();
        let mut feasible = case.paths_to(case.target);
        feasible.retain(|path| !case.starts(path).is_empty());
        assert_eq!(offered.len(), feasible.len().min(1), "seed {seed}");
        let Some(start) = offered.first() else {
            blocked += 1;
            continue;
        };

        let price =
            |path: &[usize]| path.iter().map(|&edge| search.prices()[edge] as usize).sum::<usize>();
        let width = |path: &[usize]| case.widths.at(case.graph.path_length(path)).unwrap();
        let cost = |path: &Vec<usize>| price(path) * width(path);
        let found = search.candidates();
        assert!(found.iter().all(|path| feasible.contains(path)), "seed {seed}");
        assert!(found.is_sorted_by_key(cost), "seed {seed}");
        let least = feasible.iter().map(cost).min().unwrap();
        assert_eq!(cost(&found[0]), least, "seed {seed}");
        assert!(found.iter().all(|path| cost(path) <= least + least / 4), "seed {seed}");

        // No path within the bounds offers an interval that a candidate does not offer as cheaply.
        let ceiling = found.get(7).map_or(least + least / 4, |last| cost(last) - 1);
        for path in feasible.iter().filter(|path| cost(path) <= ceiling) {
            for run in case.intervals(path).into_iter().filter(|run| run.width() >= width(path)) {
                let covers = |other: &Vec<usize>| {
                    price(other) <= price(path)
                        && width(other) <= width(path)
                        && other.iter().all(|&edge| case.spectrum.free(edge).includes(run))
                };
                assert!(found.iter().any(covers), "seed {seed}: {path:?} {run}");
            }
        }
        several += usize::from(found.len() > 1);

        search.trace(&query, start, &mut path);
        assert!(search.candidates().contains(&path), "seed {seed}");
        assert!(case.starts(&path).includes(Interval::new(start, start + 1)), "seed {seed}");
    }
    assert!(several > 300 && blocked > 300, "{several} with a choice, {blocked} blocked");
}

/// Two links in a row, 0 → 1 → 2, with these free ranges.
fn line(free: [&[(usize, usize)]; 2]) -> (Graph, Spectrum) {
    let mut spectrum = Spectrum::new(80);
    for ranges in free {
        spectrum.add_edge(
            &ranges.iter().map(|&(from, to)| Interval::new(from, to)).collect::<SlotSet>(),
        );
    }
    (Graph::new(3, [0, 1].map(|node| (node, node + 1, Length::from_km(1.0)))), spectrum)
}

#[test]
fn contact_prefers_the_gap_that_fits_exactly() {
    let ((graph, spectrum), widths) = (line([&[(0, 9), (12, 14)], &[]]), Widths::fixed(2));
    let starts = [0.0, 0.2].map(|contact| {
        let mut pricing = Pricing::default();
        pricing.contact = contact;
        Priced::new(pricing).search(&Query::new(&graph, &spectrum, 0, 1, &widths)).first()
    });
    assert_eq!(starts, [Some(0), Some(12)]);
}

#[test]
fn a_short_route_leaves_alone_the_slot_that_long_ones_need() {
    let ((graph, spectrum), widths) = (line([&[(0, 1), (5, 6)], &[(0, 1)]]), Widths::fixed(1));
    let [short, long] = [1, 2].map(|target| Query::new(&graph, &spectrum, 0, target, &widths));
    let mut search = Priced::default();
    assert_eq!(search.search(&short).first(), Some(0));
    for _ in 0..40 {
        assert_eq!(search.search(&long).first(), Some(0));
        search.trace(&long, 0, &mut Vec::new());
    }
    assert_eq!(search.search(&short).first(), Some(5));
}

#[test]
fn the_price_follows_the_share_in_use() {
    let ((graph, mut spectrum), widths) = (line([&[(0, 80)], &[(0, 80)]]), Widths::fixed(1));
    spectrum.allocate(&[1], Interval::new(0, 41)).unwrap();
    let mut search = Priced::default();
    for _ in 0..20_000 {
        search.search(&Query::new(&graph, &spectrum, 0, 1, &widths));
    }
    let Pricing { congestion, exponent, .. } = Pricing::default();
    let expected = 32.0 * (1.0 + congestion * (41.0_f64 / 80.0).powf(exponent));
    assert_eq!(search.prices(), [32, expected as u32]);
}
