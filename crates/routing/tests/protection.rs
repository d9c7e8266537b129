//! The searches for disjoint pairs, against a list of all pairs.

mod common;

use common::{Case, Rng, random_case_of};
use eonsim_routing::*;
use rand::{RngExt, SeedableRng};

/// A ladder with diagonals: many crossing paths, and so many traps, with a quarter of zero length.
fn ladder(seed: u64) -> Case {
    let rng = &mut Rng::seed_from_u64(seed);
    let (nodes, slots) = (rng.random_range(4..11), rng.random_range(1..10));
    let (mut edges, mut links, mut spectrum) = (Vec::new(), Vec::new(), Spectrum::new(slots));
    let ends = (0..nodes).flat_map(|from| [(from, from + 1), (from, from + 2)]);
    let free_share = [0.7, 0.9, 1.0][rng.random_range(0..3)];
    for (link, (from, to)) in ends.filter(|&(_, to)| to < nodes).enumerate() {
        let km = rng.random_range(0..4) * if to == from + 1 { 1 } else { 3 };
        for (from, to) in [(from, to), (to, from)] {
            let free = (0..slots).filter(|_| rng.random_bool(free_share));
            spectrum.add_edge(&free.map(|slot| Interval::new(slot, slot + 1)).collect::<SlotSet>());
            edges.push((from, to, Length::from_km(km.into())));
            links.push(link);
        }
    }
    let widths = Widths::new(
        (1..4).map(|slots| (Length::from_km(rng.random_range(0..8 * slots as u32).into()), slots)),
    );
    Case { graph: Graph::new(nodes, edges), spectrum, links, widths, source: 0, target: nodes - 1 }
}

fn cases(count: u64) -> impl Iterator<Item = (u64, Case)> {
    (0..count).flat_map(|seed| [(seed, random_case_of(2..9, seed)), (seed, ladder(seed))])
}

impl Case {
    fn query(&self) -> Query<'_> {
        Query::new(&self.graph, &self.spectrum, self.source, self.target, &self.widths)
    }

    fn are_disjoint(&self, one: &[usize], other: &[usize]) -> bool {
        one.iter().all(|&ours| other.iter().all(|&theirs| self.links[ours] != self.links[theirs]))
    }

    fn cost(&self, path: &[usize]) -> u64 {
        let length = self.graph.path_length(path);
        length.mm() * self.widths.at(length).unwrap() as u64
    }

    /// What keeps `path` from carrying the demand, if anything does.
    fn obstacle(&self, path: &[usize]) -> Option<Obstacle> {
        match self.widths.at(self.graph.path_length(path)) {
            None => Some(Obstacle::Reach),
            Some(width) if path.iter().any(|&edge| self.spectrum.free(edge).len() < width) => {
                Some(Obstacle::Capacity)
            }
            Some(_) => self.starts(path).is_empty().then_some(Obstacle::Fragmentation),
        }
    }

    /// The least cost of a pair, or else the obstacle of the pair that comes closest.
    fn expected(&self, paths: &[Vec<usize>]) -> Result<u64, Obstacle> {
        let judged: Vec<_> = paths.iter().map(|path| (path, self.obstacle(path))).collect();
        let (mut costs, mut closest) = (Vec::new(), Obstacle::Unreachable);
        for (index, &(one, first)) in judged.iter().enumerate() {
            for &(other, second) in &judged[..index] {
                if self.are_disjoint(one, other) {
                    match first.into_iter().chain(second).min() {
                        Some(obstacle) => closest = closest.max(obstacle),
                        None => costs.push(self.cost(one) + self.cost(other)),
                    }
                }
            }
        }
        costs.into_iter().min().ok_or(closest)
    }

    /// The cost of a pair, once it is known to be legal.
    fn checked(&self, paths: &[Vec<usize>], [working, backup]: &[Vec<usize>; 2]) -> u64 {
        for path in [working, backup] {
            assert!(paths.contains(path) && self.obstacle(path).is_none(), "{path:?}");
        }
        assert!(self.are_disjoint(working, backup));
        assert!(self.graph.path_length(working) <= self.graph.path_length(backup));
        self.cost(working) + self.cost(backup)
    }
}

#[test]
fn the_exact_search_agrees_with_a_list_of_all_pairs() {
    let (mut traps, mut branched, mut costless) = (0, 0, 0);
    let mut outcomes = std::collections::BTreeMap::new();
    for (seed, case) in cases(10_000) {
        let (query, paths) = (case.query(), case.paths_to(case.target));
        let expected = case.expected(&paths);
        let mut search = DisjointPair::new(&case.links, DisjointPair::DEFAULT_LIMIT);
        let found = search.search(&query).map(|pair| case.checked(&paths, pair));
        branched += usize::from(search.steps() > 10);
        assert_eq!(found.ok_or_else(|| search.obstacle(&query)), expected, "seed {seed}");
        assert!(!search.hit_limit());

        let brute_force = BruteForce::new(&case.graph, Metric::Length).unwrap();
        let listed = brute_force.disjoint_pair(&query, &case.links);
        assert_eq!(listed.map(|pair| case.checked(&paths, &pair)), expected.ok(), "seed {seed}");

        let feasible = || paths.iter().filter(|path| case.obstacle(path).is_none());
        let shortest = feasible().min_by_key(|path| case.cost(path));
        let is_alone = |path: &Vec<_>| !feasible().any(|other| case.are_disjoint(path, other));
        traps += usize::from(expected.is_ok() && shortest.is_some_and(is_alone));
        costless += usize::from(expected == Ok(0));
        *outcomes.entry(expected.err()).or_insert(0) += 1;
    }
    let kinds = format!("{traps} traps, {branched} branched, {costless} costless, {outcomes:?}");
    println!("{kinds}");
    assert!(traps > 500 && branched > 500 && costless > 100, "{kinds}");
    assert!(outcomes.len() == 5 && outcomes.values().all(|&count| count > 300), "{kinds}");
}

#[test]
fn a_search_that_is_cut_short_says_so_and_stays_legal() {
    let mut wrong = 0;
    for (seed, case) in cases(1500) {
        let (query, paths) = (case.query(), case.paths_to(case.target));
        let mut search = DisjointPair::new(&case.links, 1 + seed as usize % 8);
        let found = search.search(&query).map(|pair| case.checked(&paths, pair));
        if found.ok_or_else(|| search.obstacle(&query)) != case.expected(&paths) {
            assert!(search.hit_limit(), "seed {seed}");
            wrong += 1;
        }
    }
    assert!(wrong > 20, "{wrong}");
}

#[test]
fn edge_exclusion_finds_the_shortest_backup_or_its_obstacle() {
    for (seed, case) in cases(2000) {
        let paths = case.paths_to(case.target);
        let Some(working) = paths.get(seed as usize % paths.len().max(1)) else { continue };
        let others = || paths.iter().filter(|path| case.are_disjoint(working, path));
        let feasible = others().filter(|path| case.obstacle(path).is_none());
        let closest = others().filter_map(|path| case.obstacle(path)).max();
        let expected = feasible.map(|path| case.cost(path)).min();

        let mut exclusion = EdgeExclusion::new(&case.links);
        let (mut search, mut backup) = (GenericDijkstra::new(Metric::Length), Vec::new());
        let query = exclusion.without(&case.query(), working);
        let found = search.search(&query).first().map(|start| {
            search.trace(&query, start, &mut backup);
            assert!(case.are_disjoint(working, &backup));
            case.cost(&backup)
        });
        assert_eq!(
            found.ok_or_else(|| exclusion.obstacle(&case.query(), working)),
            expected.ok_or(closest.unwrap_or(Obstacle::Unreachable)),
            "seed {seed}"
        );
    }
}

#[test]
fn pairs_that_share_no_node_or_group_agree_with_a_list_of_all_pairs() {
    let (mut dearer, mut lost) = (0, 0);
    for (seed, case) in cases(4000) {
        let (query, mut paths) = (case.query(), case.paths_to(case.target));
        paths.retain(|path| case.obstacle(path).is_none());
        // Every other case also has its links in groups of two.
        let groups: Vec<_> = case.links.iter().map(|link| link / (1 + seed as usize % 2)).collect();
        let inner = |path: &[usize]| case.nodes_of(path)[1..path.len()].to_vec();
        let are_apart = |one: &[usize], other: &[usize]| {
            one.iter().all(|&ours| other.iter().all(|&theirs| groups[ours] != groups[theirs]))
                && inner(one).iter().all(|node| !inner(other).contains(node))
        };
        let pairs = paths.iter().flat_map(|one| paths.iter().map(move |other| (one, other)));
        let apart = pairs.filter(|(one, other)| are_apart(one, other));
        let expected = apart.map(|(one, other)| case.cost(one) + case.cost(other)).min();

        let risks = Risks::new(&groups).with_nodes();
        let mut search = DisjointPair::avoiding(risks.clone(), DisjointPair::DEFAULT_LIMIT);
        let brute_force = BruteForce::new(&case.graph, Metric::Length).unwrap();
        for pair in
            [search.search(&query).cloned(), brute_force.disjoint_pair_among(&[query], &risks)]
        {
            assert!(pair.iter().all(|[one, other]| are_apart(one, other)), "seed {seed}");
            assert_eq!(pair.map(|pair| case.checked(&paths, &pair)), expected, "seed {seed}");
        }
        let by_links = case.expected(&paths).ok();
        dearer += usize::from(expected > by_links);
        lost += usize::from(expected.is_none() && by_links.is_some());
    }
    assert!(dearer > 50 && lost > 50, "the cases are too easy: {dearer} dearer, {lost} lost");
}

#[test]
fn pairs_that_avoid_overlapping_groups_agree_with_a_list_of_all_pairs() {
    let (mut dearer, mut lost) = (0, 0);
    for (seed, case) in cases(4000) {
        let (query, mut paths) = (case.query(), case.paths_to(case.target));
        paths.retain(|path| case.obstacle(path).is_none());
        let rng = &mut Rng::seed_from_u64(!seed);
        let mut random_group = || {
            let node = rng.random_bool(0.3).then(|| rng.random_range(0..case.graph.nodes()));
            let touches =
                |edge| [case.graph.source(edge), case.graph.target(edge)].map(Some).contains(&node);
            let edges = (0..case.links.len()).filter(|&edge| rng.random_bool(0.1) || touches(edge));
            (Vec::from_iter(edges.map(|edge| case.links[edge])), Vec::from_iter(node))
        };
        let groups = Vec::from_iter((0..=seed % 5).map(|_| random_group()));
        let are_apart = |one: &[usize], other: &[usize]| {
            let is_common = |(links, nodes): &(Vec<usize>, Vec<usize>)| {
                let hits =
                    |path: &[usize]| path.iter().any(|&edge| links.contains(&case.links[edge]));
                hits(one)
                    && hits(other)
                    && !nodes.contains(&case.source)
                    && !nodes.contains(&case.target)
            };
            case.are_disjoint(one, other) && !groups.iter().any(is_common)
        };
        let pairs = paths.iter().flat_map(|one| paths.iter().map(move |other| (one, other)));
        let apart = pairs.filter(|(one, other)| are_apart(one, other));
        let expected = apart.map(|(one, other)| case.cost(one) + case.cost(other)).min();

        let risks = Risks::of_groups(&case.links, groups.iter().map(|it| (&it.0[..], &it.1[..])));
        let mut search = DisjointPair::avoiding(risks, DisjointPair::DEFAULT_LIMIT);
        let pair = search.search(&query).cloned();
        assert!(pair.iter().all(|[one, other]| are_apart(one, other)), "seed {seed}");
        assert_eq!(pair.map(|pair| case.checked(&paths, &pair)), expected, "seed {seed}");
        let by_links = case.expected(&paths).ok();
        dearer += usize::from(expected > by_links);
        lost += usize::from(expected.is_none() && by_links.is_some());
    }
    assert!(dearer > 50 && lost > 50, "the cases are too easy: {dearer} dearer, {lost} lost");
}
