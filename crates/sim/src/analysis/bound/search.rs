//! Which cuts to try. A rough load guides the search, and the most promising cuts get an exact one.

use super::{
    cut::{Crossing, Cut},
    flows::Flows,
    tightest::{Found, Tightest},
};
use crate::traffic::{Rng, Weighted};
use eonsim_routing::{Graph, Length};
use rand::{RngExt, SeedableRng};

pub(super) const EVERY_CUT_NODES: usize = 16;
/// Up to here any node may change sides in a step, and beyond only one at a crossing link.
const ANY_NODE: usize = 64;
/// The steps without a gain after which a pass ends, from a sweep and from a single node.
const PATIENCE: [usize; 2] = [60, 6];
const SHORTLIST: usize = 100;

pub(super) fn tightest(flows: &Flows, target: f64, tries_every_cut: bool) -> Option<Found> {
    let (nodes, empty) = (flows.nodes(), Cut::new(flows));
    let mut search =
        Search { exact: Tightest { flows, target, found: None }, shortlist: Vec::new() };
    for node in 0..nodes {
        let mut cut = empty.clone();
        cut.flip(node);
        search.note(&cut);
        search.pass(&mut cut, PATIENCE[1]);
    }
    let mut rng = Rng::seed_from_u64(0);
    let senders: Vec<f64> =
        flows.sent.iter().map(|it| it.iter().map(|it| it.share).sum()).collect();
    let senders = Weighted::new(&senders)?;
    for _ in 0..(100_000_000 / (nodes * nodes)).clamp(16, 8 * nodes.clamp(2, 32)) {
        let mut cut = search.sweep(&empty, &order(flows, &senders, &mut rng));
        while search.pass(&mut cut, PATIENCE[0]) {}
        search.exact.consider(&cut.side, cut.crossing);
    }
    let Search { mut exact, shortlist } = search;
    shortlist.iter().for_each(|(_, side, crossing)| exact.consider(side, *crossing));
    if tries_every_cut {
        // In the order of a Gray code, one node changes sides at a time. The last stays outside.
        let mut cut = empty;
        for step in 1..1_u32 << (nodes - 1) {
            cut.flip(step.trailing_zeros() as usize);
            exact.consider(&cut.side, cut.crossing);
        }
    }
    exact.found
}

struct Search<'a> {
    exact: Tightest<'a>,
    /// The cuts of the least rough loads, the least first.
    shortlist: Vec<(f64, Vec<bool>, Crossing)>,
}

impl<'a> Search<'a> {
    /// Gives the cut's rough load.
    fn note(&mut self, cut: &Cut<'_>) -> f64 {
        let load = cut.crossing.rough_erlang(self.exact.target);
        let place = self.shortlist.partition_point(|(other, ..)| *other <= load);
        let is_same = |side: &[bool]| {
            side.iter().zip(&cut.side).all(|(a, b)| (a == b) == (side[0] == cut.side[0]))
        };
        if place < SHORTLIST && !self.shortlist.iter().any(|(_, side, _)| is_same(side)) {
            self.shortlist.insert(place, (load, cut.side.clone(), cut.crossing));
            self.shortlist.truncate(SHORTLIST);
        }
        load
    }

    /// The best of the cuts that split `order` in two.
    fn sweep(&mut self, empty: &Cut<'a>, order: &[usize]) -> Cut<'a> {
        let (mut cut, mut best) = (empty.clone(), (f64::INFINITY, 1));
        for (count, &node) in (1..order.len()).zip(order) {
            cut.flip(node);
            let load = self.note(&cut);
            if load < best.0 {
                best = (load, count);
            }
        }
        cut.clone_from(empty);
        order[..best.1].iter().for_each(|&node| cut.flip(node));
        cut
    }

    /// Moves one node after another, always the best and each only once, and goes back to the best
    /// cut on the way, as Fiduccia and Mattheyses do. Says whether that is a better one.
    fn pass(&mut self, cut: &mut Cut<'_>, patience: usize) -> bool {
        let (nodes, target) = (cut.side.len(), self.exact.target);
        let (mut least, mut kept) = (cut.crossing.rough_erlang(target), 0);
        let (mut moved, mut has_moved) = (Vec::new(), vec![false; nodes]);
        while moved.len() < (kept + patience).min(4 * patience) {
            let free =
                (0..nodes).filter(|&it| !has_moved[it] && (nodes <= ANY_NODE || cut.touches(it)));
            let loads = free.map(|node| (cut.after(node).rough_erlang(target), node));
            let Some((_, node)) = loads.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            cut.flip(node);
            moved.push(node);
            has_moved[node] = true;
            let load = self.note(cut);
            if load < least * (1.0 - 1e-6) {
                (least, kept) = (load, moved.len());
            }
        }
        moved[kept..].iter().for_each(|&node| cut.flip(node));
        kept > 0
    }
}

/// The nodes from the source of a random request to its target. Links with few slots count as long,
/// so the order tends to break there.
fn order(flows: &Flows, senders: &Weighted, rng: &mut Rng) -> Vec<usize> {
    let source = senders.draw(rng);
    let shares: Vec<_> = flows.sent[source].iter().map(|flow| flow.share).collect();
    let target =
        Weighted::new(&shares).map_or(0, |it| flows.sent[source][it.draw(rng)].other as usize);
    let mut edges = Vec::new();
    for (node, pipes) in flows.pipes.iter().enumerate() {
        for pipe in pipes.iter().filter(|pipe| pipe.from == node) {
            let length =
                Length::from_mm(rng.random_range(1 << 30..1_u64 << 32) / pipe.slots as u64);
            edges.extend([(pipe.from, pipe.to, length), (pipe.to, pipe.from, length)]);
        }
    }
    let graph = Graph::new(flows.nodes(), edges);
    let ends = [source, target].map(|end| graph.shortest_from(end));
    let far = |end: usize, node: usize| ends[end][node].map_or(1 << 60, |it| it.0.mm() as i64);
    let mut order = Vec::from_iter(0..flows.nodes());
    order.sort_by_key(|&node| (far(0, node) - far(1, node), far(0, node)));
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
            let flows = Flows::new(&scenario.unwrap().model);
            let target = [1e-4, 1e-3, 0.01, 0.05][seed % 4];
            let [searched, all] =
                [false, true].map(|all| tightest(&flows, target, all).unwrap().erlang);
            assert_eq!(searched, all, "seed {seed}");
        }
    }
}
