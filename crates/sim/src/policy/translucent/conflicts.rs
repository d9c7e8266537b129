//! Branch and bound on the conflicts of one route, or of a working route and its backup.
//!
//! Two pieces of a route conflict if they need the same slot of a fibre. Two routes conflict if they
//! share a risk, or need the last regenerator of a node. In any legal answer one side of the conflict
//! gives way. So a candidate gets two children, each with a ban for one side, and the cost of a
//! candidate is a lower bound on the cost of all below it.

use super::{
    labels::LabelSearch,
    route::{Ban, Route, RouteCost},
};
use crate::state::Problem;
use eonsim_routing::Risks;
use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet, BinaryHeap},
};

const IMPOSSIBLE: RouteCost = RouteCost { regenerators: u32::MAX, cost: u64::MAX };

/// The best route that keeps some bans.
struct Detour {
    bans: Vec<Ban>,
    route: Route,
    /// The two ways to resolve a collision of its own pieces, if it has one.
    collision: Option<[Ban; 2]>,
}

/// One route or two, as indices of detours.
type Candidate = Vec<usize>;

/// One side of a conflict: the position of a route in a candidate, and the bans that it gains.
type Concession = (usize, Vec<Ban>);

/// One search for the best legal routes.
pub(super) struct BranchAndBound<'a> {
    search: &'a mut LabelSearch,
    problem: &'a Problem<'a>,
    limit: usize,
    /// Whether the search ran out of steps, so that its answer may not be the best.
    pub hit_limit: bool,
    detours: Vec<Detour>,
    by_bans: BTreeMap<Vec<Ban>, Option<usize>>,
    seen: BTreeSet<Candidate>,
    /// The cheapest leaves first, and among equal costs the latest, which has the fewest conflicts left.
    open: BinaryHeap<(Reverse<RouteCost>, usize, Candidate)>,
    best: Option<Candidate>,
}

impl<'a> BranchAndBound<'a> {
    pub fn new(search: &'a mut LabelSearch, problem: &'a Problem<'a>, limit: usize) -> Self {
        let (detours, by_bans, seen, open) = Default::default();
        Self { search, problem, limit, hit_limit: false, detours, by_bans, seen, open, best: None }
    }

    /// The best route that keeps `bans`. None has fewer than `least_regenerators`.
    pub fn one_route(&mut self, bans: Vec<Ban>, least_regenerators: u32) -> Option<Route> {
        let mut route = self.search.search(self.problem, &bans, least_regenerators)?;
        let Some(collision) = route.separate(self.problem) else { return Some(route) };
        self.detours.push(Detour { bans, route, collision: Some(collision) });
        self.consider(vec![self.detours.len() - 1], None);
        self.finish(None).pop()
    }

    /// The best two routes that share none of `risks`, the better one first. It is empty if there are none.
    pub fn disjoint_pair(&mut self, risks: &Risks) -> Vec<Route> {
        let Some(root) = self.detour(Vec::new()) else { return Vec::new() };
        // The two-step answer gives a first upper bound.
        if let Some(apart) = self.detour(self.bans_beside(&self.detours[root].route, risks)) {
            self.consider(vec![root, apart], Some(risks));
        }
        self.consider(vec![root, root], Some(risks));
        self.finish(Some(risks))
    }

    /// All that a backup of `working` may not use.
    pub fn bans_beside(&self, working: &Route, risks: &Risks) -> Vec<Ban> {
        let (query, edges) = (self.problem.query(0), working.edges());
        let mut bans: Vec<_> = self.last_regenerators(working).map(Ban::Regenerator).collect();
        for risk in risks.of(&query, &edges) {
            risks.each_edge(&query, risk, |edge| bans.push(Ban::Edge(edge)));
        }
        bans
    }

    /// The nodes at which `route` takes the last free regenerator.
    fn last_regenerators<'b>(&'b self, route: &'b Route) -> impl Iterator<Item = usize> + 'b {
        route.regenerators().filter(|&node| self.problem.free_regenerators(node) == 1)
    }

    fn finish(&mut self, risks: Option<&Risks>) -> Vec<Route> {
        while let Some((Reverse(cost), _, candidate)) = self.open.pop() {
            if cost >= self.cost(self.best.as_ref()) {
                break;
            } else if self.by_bans.len() + self.seen.len() >= self.limit {
                self.hit_limit = true;
                break;
            }
            self.branch(&candidate, risks);
        }
        self.open.clear();
        self.seen.clear();
        let best = self.best.take().into_iter().flatten();
        let mut routes: Vec<_> = best.map(|index| self.detours[index].route.clone()).collect();
        routes.sort_by_key(|route| route.cost);
        routes
    }

    /// Branches on the conflict that raises the cost most, which keeps the tree small.
    fn branch(&mut self, candidate: &Candidate, risks: Option<&Risks>) {
        let (best_cost, mut chosen) = (self.cost(self.best.as_ref()), None);
        for conflict in self.conflicts(candidate, risks) {
            let children = conflict.map(|(position, more)| {
                let mut child = candidate.clone();
                child[position] =
                    self.detour([&self.detours[child[position]].bans[..], &more].concat())?;
                Some(child)
            });
            let [one, other] =
                children.each_ref().map(|child| self.cost(child.as_ref()).min(best_cost));
            let rise = (one.min(other), one.max(other));
            // If one child is pruned, this branch does not widen the tree, so no other is better.
            let is_forced = rise.1 == best_cost;
            if is_forced || chosen.as_ref().is_none_or(|(most, _)| rise > *most) {
                chosen = Some((rise, children));
            }
            if is_forced {
                break;
            }
        }
        let (_, children) = chosen.expect("an open candidate has a conflict");
        children.into_iter().flatten().for_each(|child| self.consider(child, risks));
    }

    fn conflicts(&self, candidate: &Candidate, risks: Option<&Risks>) -> Vec<[Concession; 2]> {
        let mut conflicts = Vec::new();
        if let (&[one, other], Some(risks)) = (&candidate[..], risks) {
            let [one, other] = [one, other].map(|index| &self.detours[index].route);
            let (query, ours, theirs) = (self.problem.query(0), one.edges(), other.edges());
            for risk in risks
                .of(&query, &ours)
                .filter(|&risk| risks.of(&query, &theirs).any(|it| it == risk))
            {
                let mut bans = Vec::new();
                risks.each_edge(&query, risk, |edge| bans.push(Ban::Edge(edge)));
                conflicts.push([(0, bans.clone()), (1, bans)]);
            }
            for node in self
                .last_regenerators(one)
                .filter(|&node| other.regenerators().any(|it| it == node))
            {
                conflicts.push([0, 1].map(|position| (position, vec![Ban::Regenerator(node)])));
            }
        }
        for (position, &index) in candidate.iter().enumerate() {
            conflicts.extend(
                self.detours[index].collision.map(|bans| bans.map(|ban| (position, vec![ban]))),
            );
        }
        conflicts
    }

    /// Prunes `candidate`, queues it for branching, or records it as the best legal one so far.
    fn consider(&mut self, mut candidate: Candidate, risks: Option<&Risks>) {
        candidate.sort_unstable();
        let cost = self.cost(Some(&candidate));
        if cost >= self.cost(self.best.as_ref()) || !self.seen.insert(candidate.clone()) {
            return;
        }
        if self.conflicts(&candidate, risks).is_empty() {
            self.best = Some(candidate);
        } else {
            self.open.push((Reverse(cost), self.seen.len(), candidate));
        }
    }

    /// The index of the best route that keeps `bans`, if there is a route.
    fn detour(&mut self, mut bans: Vec<Ban>) -> Option<usize> {
        bans.sort_unstable();
        bans.dedup();
        if let Some(&known) = self.by_bans.get(&bans) {
            return known;
        }
        let found = self.search.search(self.problem, &bans, 0).map(|mut route| {
            let collision = route.separate(self.problem);
            self.detours.push(Detour { bans: bans.clone(), route, collision });
            self.detours.len() - 1
        });
        self.by_bans.insert(bans, found);
        found
    }

    fn cost(&self, candidate: Option<&Candidate>) -> RouteCost {
        let Some(candidate) = candidate else { return IMPOSSIBLE };
        let each = candidate.iter().map(|&index| self.detours[index].route.cost);
        RouteCost {
            regenerators: each.clone().map(|it| it.regenerators).sum(),
            cost: each.map(|it| it.cost).sum(),
        }
    }
}
