//! Branch and bound on the links that two paths share.
//!
//! A node of the search tree is a pair of [`Detours`]. The node stands for all disjoint pairs whose
//! paths avoid the same risks as the two detours, and its cost is a lower bound on theirs. If the
//! two detours share a link, each disjoint pair leaves that link out of one path or the other. So
//! the node gets two children, and in each child one detour avoids that link too.

use super::{
    cost::{IMPOSSIBLE, cost},
    detours::{DetourId, Detours},
    risks::Risks,
    suurballe::{Suurballe, least_cost},
};
use crate::{Query, SlotSet};
use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashSet},
};

/// When the search may stop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// The pair of least cost.
    Cheapest,
    /// The first feasible pair, to learn whether there is one.
    Any,
}

/// The state and buffers of the exact search for a disjoint pair.
#[derive(Clone, Debug)]
pub(super) struct BranchAndBound {
    limit: usize,
    detours: Detours,
    suurballe: Suurballe,
    /// The tree nodes still to branch on: cost, serial number and pair. The cheapest leaves first.
    /// Among equal costs the latest leaves first, since it has the fewest shared links left.
    open: BinaryHeap<(Reverse<u128>, usize, [DetourId; 2])>,
    seen: HashSet<[DetourId; 2]>,
    best: [Vec<usize>; 2],
    /// The cost of `best`, or [`IMPOSSIBLE`] while there is none.
    best_cost: u128,
    /// A buffer for the result of [`Detours::shared`].
    shared: Vec<[usize; 2]>,
    starts: SlotSet,
}

impl BranchAndBound {
    pub fn new(risks: Risks, limit: usize) -> Self {
        Self {
            limit,
            detours: Detours::new(risks),
            suurballe: Suurballe::default(),
            open: BinaryHeap::new(),
            seen: HashSet::new(),
            best: Default::default(),
            best_cost: IMPOSSIBLE,
            shared: Vec::new(),
            starts: SlotSet::default(),
        }
    }

    pub fn best(&self) -> Option<&[Vec<usize>; 2]> {
        (self.best_cost < IMPOSSIBLE).then_some(&self.best)
    }

    pub fn steps(&self) -> usize {
        self.detours.len() + self.seen.len()
    }

    /// Whether any two paths share no link, whatever their slots and lengths.
    pub fn has_disjoint_paths(&mut self, query: &Query<'_>) -> bool {
        self.best_cost = IMPOSSIBLE;
        self.suurballe.search(query, |_| true, &mut self.best)
    }

    /// Searches for a pair, which [`best`](Self::best) then gives. Returns whether the search
    /// finished within the limit.
    pub fn search(&mut self, layers: &[Query<'_>], goal: Goal) -> bool {
        self.best_cost = IMPOSSIBLE;
        self.open.clear();
        self.seen.clear();
        let root = self.detours.restart(layers);
        let Some(bound) = self.try_suurballe(layers, root) else { return true };
        let enough = if goal == Goal::Any { IMPOSSIBLE - 1 } else { bound };
        if self.best_cost > enough {
            let avoiding_all_of = self.detours.avoiding_all_of(layers, root);
            self.consider([root, avoiding_all_of]);
            self.consider([root, root]);
        }
        let finished = loop {
            match self.open.pop() {
                Some((Reverse(cost), _, pair)) if self.best_cost > cost.max(enough) => {
                    if self.steps() >= self.limit {
                        break false;
                    }
                    self.branch(layers, pair);
                }
                _ => break true,
            }
        };
        self.best.sort_by_key(|path| layers[0].cost_graph().path_length(path));
        finished
    }

    /// Tries Suurballe's pair over the edges with room. Gives a lower bound, if a pair may exist.
    fn try_suurballe(&mut self, layers: &[Query<'_>], root: DetourId) -> Option<u128> {
        let [query @ Query { costs: None, slots_per_window: 1, .. }] = layers else {
            let may_exist =
                self.detours.cost(root) < IMPOSSIBLE && self.has_disjoint_paths(&layers[0]);
            return may_exist.then(|| 2 * self.detours.cost(root));
        };
        let Query { graph, spectrum, widths, .. } = *query;
        let shortest = graph.path_length(self.detours.path(root));
        let narrowest = widths.at(shortest).filter(|_| self.detours.cost(root) < IMPOSSIBLE)?;
        let has_room = |edge| spectrum.free(edge).intervals().any(|run| run.width() >= narrowest);
        if !self.suurballe.search(query, has_room, &mut self.best) {
            return None;
        }
        let lengths = self.best.each_ref().map(|path| graph.path_length(path));
        let fits = self.best.iter().zip(lengths).all(|(path, length)| {
            widths.at(length).is_some_and(|width| {
                spectrum.starts(path, width, &mut self.starts);
                !self.starts.is_empty()
            })
        });
        let pair = self.best.each_ref().map(Vec::as_slice);
        if fits && self.detours.exclusion.risks.are_apart(query, pair) {
            self.best_cost = lengths.map(|length| cost(widths, length)).iter().sum();
        }
        Some(least_cost(widths, shortest, lengths[0] + lengths[1]))
            .filter(|&bound| bound < IMPOSSIBLE)
    }

    /// Branches on the shared link that raises the cost most, which keeps the tree small.
    fn branch(&mut self, layers: &[Query<'_>], [one, other]: [DetourId; 2]) {
        self.shared.clear();
        self.shared.extend(self.detours.shared([one, other]));
        let mut chosen = None;
        for index in 0..self.shared.len() {
            let [here, there] = self.shared[index];
            let children = [
                [self.detours.avoiding_also(layers, one, here), other],
                [one, self.detours.avoiding_also(layers, other, there)],
            ];
            let [first, second] = children.map(|pair| self.cost(pair).min(self.best_cost));
            let rise = (first.min(second), first.max(second));
            // If one child is pruned, this branch does not widen the tree, so no other is better.
            let is_forced = rise.1 == self.best_cost;
            if is_forced || chosen.is_none_or(|(most, _)| rise > most) {
                chosen = Some((rise, children));
            }
            if is_forced {
                break;
            }
        }
        let (_, children) = chosen.expect("an open pair shares a link");
        children.into_iter().for_each(|pair| self.consider(pair));
    }

    /// Prunes `pair`, queues it for branching, or records it as the best disjoint pair so far.
    fn consider(&mut self, mut pair: [DetourId; 2]) {
        pair.sort_unstable();
        let cost = self.cost(pair);
        if cost >= self.best_cost || !self.seen.insert(pair) {
            return;
        }
        if self.detours.shared(pair).next().is_some() {
            return self.open.push((Reverse(cost), self.seen.len(), pair));
        }
        self.best_cost = cost;
        for (path, detour) in self.best.iter_mut().zip(pair) {
            self.detours.path(detour).clone_into(path);
        }
    }

    fn cost(&self, [one, other]: [DetourId; 2]) -> u128 {
        self.detours.cost(one) + self.detours.cost(other)
    }
}
