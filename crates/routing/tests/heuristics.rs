//! The k shortest paths and the causes of blocking, against the enumeration of all paths.

mod common;

use common::{Case, random_case};
use eonsim_routing::*;
use std::sync::Arc;

fn first_paths(case: &Case, metric: Metric, k: usize) -> Vec<Vec<usize>> {
    let mut paths = case.paths_to(case.target);
    paths.sort_by_key(|path| {
        let (length, hops) = (case.graph.path_length(path).mm(), path.len() as u64);
        let walk: Vec<_> = path.iter().map(|&edge| (case.graph.target(edge), edge)).collect();
        (if metric == Metric::Hops { (hops, length) } else { (length, hops) }, walk)
    });
    paths.truncate(k);
    paths
}

fn obstacle(case: &Case, paths: &[Vec<usize>]) -> Obstacle {
    let on_each = paths.iter().map(|path| match case.widths.at(case.graph.path_length(path)) {
        None => Obstacle::Reach,
        Some(width) if path.iter().all(|&edge| case.spectrum.free(edge).len() >= width) => {
            Obstacle::Fragmentation
        }
        Some(_) => Obstacle::Capacity,
    });
    on_each.max().unwrap_or(Obstacle::Unreachable)
}

#[test]
fn candidates_come_in_the_documented_order() {
    let mut most = 0;
    for case in (0..3000).map(random_case) {
        for (metric, k) in
            [(Metric::Length, 3), (Metric::Hops, 4), (Metric::Length, 100), (Metric::Hops, 100)]
        {
            let paths = CandidatePaths::new(&case.graph, metric, k).paths(
                &case.graph,
                case.source,
                case.target,
            );
            assert_eq!(paths, first_paths(&case, metric, k));
            most = most.max(paths.len());
        }
    }
    assert!(most > 40, "the cases have at most {most} paths");
}

#[test]
fn the_networkx_order_differs_only_in_ties() {
    for case in (0..2000).map(random_case) {
        let mut found = CandidatePaths::in_networkx_order(&case.graph, Metric::Length, 1000).paths(
            &case.graph,
            case.source,
            case.target,
        );
        assert!(found.is_sorted_by_key(|path| case.graph.path_length(path)));
        let mut all = case.paths_to(case.target);
        found.sort();
        all.sort();
        assert_eq!(found, all);
    }
}

#[test]
fn ties_on_a_grid_come_as_in_networkx() {
    let across = (0..9).filter(|node| node % 3 < 2).map(|node| (node, node + 1));
    let links = across.chain((0..6).map(|node| (node, node + 3)));
    let km = Length::from_km(1.0);
    let graph = Graph::new(9, links.flat_map(|(a, b)| [(a, b, km), (b, a, km)]));
    let candidates = CandidatePaths::in_networkx_order(&graph, Metric::Length, 12);
    let nodes =
        |path: &Vec<usize>| path.iter().map(|&edge| graph.target(edge).to_string()).collect();
    let there = candidates.paths(&graph, 0, 8);
    // From networkx 3.6.1.
    let expected = "1478 3678 1258 1458 3458 3478 367458 125478 143678 341258 36741258 12543678";
    assert_eq!(there.iter().map(nodes).collect::<Vec<String>>().join(" "), expected);
    let mirror = |path: &Vec<usize>| path.iter().rev().map(|edge| edge ^ 1).collect::<Vec<_>>();
    assert_eq!(candidates.paths(&graph, 8, 0), there.iter().map(mirror).collect::<Vec<_>>());
}

#[test]
fn both_heuristics_offer_the_starts_of_their_candidates() {
    let mut path = Vec::new();
    for case in (0..3000).map(random_case) {
        let query = Query::new(&case.graph, &case.spectrum, case.source, case.target, &case.widths);
        let candidates = Arc::new(CandidatePaths::new(&case.graph, Metric::Hops, 4));
        let paths = first_paths(&case, Metric::Hops, 4);
        let feasible: Vec<_> = paths.iter().filter(|path| !case.starts(path).is_empty()).collect();
        for (mut search, used) in
            [(KShortest::first_path(candidates.clone()), 1), (KShortest::all_paths(candidates), 4)]
        {
            let mut starts = SlotSet::default();
            feasible.iter().take(used).for_each(|path| starts.union_with(&case.starts(path)));
            assert_eq!(search.search(&query), &starts);
            for start in starts.intervals().map(|run| run.end() - 1) {
                search.trace(&query, start, &mut path);
                assert_eq!(
                    Some(&&path),
                    feasible
                        .iter()
                        .find(|path| case.starts(path).includes(Interval::new(start, start + 1)))
                );
            }
            if starts.is_empty() {
                assert_eq!(search.obstacle(&query), obstacle(&case, &paths));
            }
        }
    }
}

#[test]
fn the_obstacle_is_the_nearest_miss_over_all_paths() {
    let mut seen = std::collections::BTreeSet::new();
    for case in (0..6000).map(random_case) {
        let query = Query::new(&case.graph, &case.spectrum, case.source, case.target, &case.widths);
        let expected = obstacle(&case, &case.paths_to(case.target));
        assert_eq!(Obstacle::on_all_paths(&query), expected);
        seen.insert(expected);
    }
    assert_eq!(seen.len(), 4);
}
