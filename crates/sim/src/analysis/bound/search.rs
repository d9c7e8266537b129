//! The search for the tightest cut. An approximate load guides it, and the most promising cuts are
//! evaluated exactly.

use super::{
    cut::{Cut, CutTraffic},
    inputs::CutInputs,
    tightest::{CutLoad, TightestCut},
};
use crate::traffic::{Rng, WeightedChoice};
use eonsim_routing::{Graph, Length};
use rand::{RngExt, SeedableRng};

/// Up to this many nodes, every cut is tried.
pub(super) const EVERY_CUT_NODES: usize = 16;
/// Up to this many nodes, any node may change sides. Above it, only the ends of crossing links may.
const MOVE_ANY_NODE_UP_TO: usize = 64;
/// The moves without a gain after which a pass ends, if it began at the best split of an order.
const PATIENCE_FROM_SPLIT: usize = 60;
/// The same, if the pass began at a single node.
const PATIENCE_FROM_NODE: usize = 6;
const SHORTLIST: usize = 100;

pub(super) fn tightest(inputs: &CutInputs, target: f64, tries_every_cut: bool) -> Option<CutLoad> {
    let (nodes, empty) = (inputs.nodes(), Cut::new(inputs));
    let mut search =
        CutSearch { exact: TightestCut { inputs, target, best: None }, shortlist: Vec::new() };
    for node in 0..nodes {
        let mut cut = empty.clone();
        cut.flip(node);
        search.rank(&cut);
        search.improve(&mut cut, PATIENCE_FROM_NODE);
    }
    let mut rng = Rng::seed_from_u64(0);
    let senders: Vec<f64> =
        inputs.sent.iter().map(|it| it.iter().map(|it| it.fraction).sum()).collect();
    let senders = WeightedChoice::new(&senders)?;
    for _ in 0..(100_000_000 / (nodes * nodes)).clamp(16, 8 * nodes.clamp(2, 32)) {
        let mut cut = search.best_split(&empty, &order(inputs, &senders, &mut rng));
        while search.improve(&mut cut, PATIENCE_FROM_SPLIT) {}
        search.exact.consider(&cut.side, cut.crossing);
    }
    let CutSearch { mut exact, shortlist } = search;
    shortlist.iter().for_each(|cut| exact.consider(&cut.side, cut.crossing));
    if tries_every_cut {
        // In the order of a Gray code, one node changes sides at a time. The last stays outside.
        let mut cut = empty;
        for step in 1..1_u32 << (nodes - 1) {
            cut.flip(step.trailing_zeros() as usize);
            exact.consider(&cut.side, cut.crossing);
        }
    }
    exact.best
}

/// The state of the local search over cuts.
struct CutSearch<'a> {
    exact: TightestCut<'a>,
    /// The cuts with the lowest approximate loads, the lowest first.
    shortlist: Vec<Candidate>,
}

/// A cut that is kept for exact evaluation.
struct Candidate {
    approximate_erlang: f64,
    side: Vec<bool>,
    crossing: CutTraffic,
}

impl<'a> CutSearch<'a> {
    /// Returns the cut's approximate load, and shortlists the cut if it is among the tightest.
    fn rank(&mut self, cut: &Cut<'_>) -> f64 {
        let load = cut.crossing.approximate_erlang(self.exact.target);
        let place = self.shortlist.partition_point(|other| other.approximate_erlang <= load);
        let is_same = |side: &[bool]| {
            side.iter().zip(&cut.side).all(|(a, b)| (a == b) == (side[0] == cut.side[0]))
        };
        if place < SHORTLIST && !self.shortlist.iter().any(|other| is_same(&other.side)) {
            self.shortlist.insert(
                place,
                Candidate {
                    approximate_erlang: load,
                    side: cut.side.clone(),
                    crossing: cut.crossing,
                },
            );
            self.shortlist.truncate(SHORTLIST);
        }
        load
    }

    /// The best of the cuts that split `order` in two.
    fn best_split(&mut self, empty: &Cut<'a>, order: &[usize]) -> Cut<'a> {
        let (mut cut, mut best) = (empty.clone(), (f64::INFINITY, 1));
        for (count, &node) in (1..order.len()).zip(order) {
            cut.flip(node);
            let load = self.rank(&cut);
            if load < best.0 {
                best = (load, count);
            }
        }
        cut.clone_from(empty);
        order[..best.1].iter().for_each(|&node| cut.flip(node));
        cut
    }

    /// One Fiduccia–Mattheyses pass: it moves the best node each time, each node only once, and
    /// then goes back to the best cut that it saw. Returns whether the cut improved.
    fn improve(&mut self, cut: &mut Cut<'_>, patience: usize) -> bool {
        let (nodes, target) = (cut.side.len(), self.exact.target);
        let (mut least, mut kept) = (cut.crossing.approximate_erlang(target), 0);
        let (mut moved, mut has_moved) = (Vec::new(), vec![false; nodes]);
        while moved.len() < (kept + patience).min(4 * patience) {
            let free = (0..nodes)
                .filter(|&it| !has_moved[it] && (nodes <= MOVE_ANY_NODE_UP_TO || cut.touches(it)));
            let loads = free.map(|node| (cut.after_flip(node).approximate_erlang(target), node));
            let Some((_, node)) = loads.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            cut.flip(node);
            moved.push(node);
            has_moved[node] = true;
            let load = self.rank(cut);
            if load < least * (1.0 - 1e-6) {
                (least, kept) = (load, moved.len());
            }
        }
        moved[kept..].iter().for_each(|&node| cut.flip(node));
        kept > 0
    }
}

/// The nodes in order from the source of a random request to its target. Links with few slots count
/// as long, so the best split tends to cut them.
fn order(inputs: &CutInputs, senders: &WeightedChoice, rng: &mut Rng) -> Vec<usize> {
    let source = senders.draw(rng);
    let fractions: Vec<_> = inputs.sent[source].iter().map(|traffic| traffic.fraction).collect();
    let target = WeightedChoice::new(&fractions)
        .map_or(0, |it| inputs.sent[source][it.draw(rng)].other as usize);
    let mut edges = Vec::new();
    for (node, edges_at) in inputs.edges_at.iter().enumerate() {
        for edge_slots in edges_at.iter().filter(|edge_slots| edge_slots.from == node) {
            let length =
                Length::from_mm(rng.random_range(1 << 30..1_u64 << 32) / edge_slots.slots as u64);
            edges.extend([
                (edge_slots.from, edge_slots.to, length),
                (edge_slots.to, edge_slots.from, length),
            ]);
        }
    }
    let graph = Graph::new(inputs.nodes(), edges);
    let ends = [source, target].map(|end| graph.shortest_from(end));
    let distance = |end: usize, node: usize| ends[end][node].map_or(1 << 60, |it| it.0.mm() as i64);
    let mut order = Vec::from_iter(0..inputs.nodes());
    order.sort_by_key(|&node| (distance(0, node) - distance(1, node), distance(0, node)));
    order
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Scenario;

    #[test]
    fn the_search_finds_what_trying_every_cut_does() {
        let models = ["authors", "deeprmsa", "maskrsa", "ptrnet40", "ptrnet80"];
        for seed in 0..60 {
            let (model, nodes) = (models[seed % 5], 12 + seed % 7);
            let matrix = if seed % 2 == 0 { "" } else { ", matrix = 'gravity'" };
            let scenario = Scenario::from_toml(&format!(
                "include = ['{model}']\ntraffic = {{ loads = [1]{matrix} }}
                network.topology.gabriel = {{ nodes = {nodes}, seed = {seed} }}"
            ));
            let inputs = CutInputs::new(&scenario.unwrap().model);
            let target = [1e-4, 1e-3, 0.01, 0.05][seed % 4];
            let [searched, all] =
                [false, true].map(|all| tightest(&inputs, target, all).unwrap().erlang);
            assert_eq!(searched, all, "seed {seed}");
        }
    }
}
