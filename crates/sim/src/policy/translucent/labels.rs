//! Generic Dijkstra with regenerators and converters.
//!
//! A label is a run of slots that is free along the present piece of a route. It starts afresh, with
//! all slots, at a free regenerator and at a converter. Only a regenerator also clears its impairment.
//! The search does not look at whether two pieces of one route take the same slots of a fibre.
//!
//! Labels become permanent in order of cost. After one reaches the target, the search goes on among
//! those with fewer regenerators. So its last route has the fewest, and then the least cost.

use super::{
    Regeneration,
    least_costs::{LeastCosts, UNREACHABLE},
    route::{Ban, Piece, PieceName, Route, RouteCost},
};
use crate::state::Problem;
use eonsim_routing::{Graph, Interval, Length, Metric, SlotSet};
use std::{cmp::Reverse, collections::BinaryHeap};

/// The search, with its buffers.
#[derive(Clone)]
pub(super) struct LabelSearch {
    metric: Metric,
    regeneration: Regeneration,
    least_costs: LeastCosts,
    tree: Tree,
    /// The labels that all searches have made permanent, since this was last set to 0.
    pub labels: usize,
}

/// What one search looks for.
struct Goal<'a> {
    problem: &'a Problem<'a>,
    bans: &'a [Ban],
    /// A graph whose lengths are the costs of the edges.
    costs: &'a Graph,
    /// The least cost from each node to the target.
    remaining: &'a [u64],
    /// Whether that cost also bounds the impairment that is still to come.
    cost_is_impairment: bool,
    most_regenerators: u32,
}

/// The permanent labels, and the edges that they may still be extended over.
#[derive(Clone, Default)]
struct Tree {
    bundles: Vec<Bundle>,
    labels: Vec<Label>,
    /// For each node, the bundles that are extended from it.
    at_node: Vec<Vec<usize>>,
    tentative: BinaryHeap<Reverse<Tentative>>,
    /// A buffer for the runs of the labels that dominate a new bundle.
    dominating: Vec<Interval>,
    /// A buffer for the free slots of an edge without the banned ones.
    allowed: SlotSet,
}

/// The labels that have come over the same edges, and differ only in their slots.
#[derive(Clone, Copy)]
struct Bundle {
    node: usize,
    /// The last edge, unless a piece begins here.
    edge: Option<usize>,
    /// One of the problem's placement lanes.
    lane: usize,
    cost: RouteCost,
    /// The length or the noise since the piece's origin.
    impairment: Length,
    /// The most slots that the earlier pieces since that origin have room for.
    most_slots: usize,
    piece: PieceName,
    /// Whether a ban names a piece of that origin.
    has_bans: bool,
    first_label: usize,
    end_label: usize,
}

/// A run of free slots.
#[derive(Clone, Copy)]
struct Label {
    slots: Interval,
    /// The lane on the last edge.
    lane: usize,
    bundle: usize,
    parent: Option<usize>,
}

/// A bundle and an edge that leaves its node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Tentative {
    /// The least cost of a route to the target that begins so.
    estimate: u64,
    regenerators: u32,
    bundle: u32,
    edge: u32,
}

impl LabelSearch {
    pub fn new(graph: &Graph, metric: Metric, regeneration: Regeneration) -> Self {
        let least_costs = LeastCosts::new(graph, metric);
        Self { metric, regeneration, least_costs, tree: Tree::default(), labels: 0 }
    }

    /// The best route that keeps `bans`. The caller knows that none has fewer than `least_regenerators`.
    pub fn search(
        &mut self,
        problem: &Problem<'_>,
        bans: &[Ban],
        least_regenerators: u32,
    ) -> Option<Route> {
        let (request, model, tree) = (problem.request, problem.model, &mut self.tree);
        let (costs, remaining) = self.least_costs.to(request.target);
        let cost_is_impairment = self.metric == Metric::Length && model.noise_graph(0).is_none();
        let is_opaque = self.regeneration == Regeneration::Everywhere;
        let most_regenerators = if self.regeneration == Regeneration::None { 0 } else { u32::MAX };
        let mut goal =
            Goal { problem, bans, costs, remaining, cost_is_impairment, most_regenerators };
        tree.clear(costs.nodes());
        tree.generate(&goal, request.source, RouteCost { regenerators: 0, cost: 0 }, None);
        let mut best = None;
        while let Some(Reverse(next)) = tree.tentative.pop() {
            let Some(bundle) = tree.extend(&goal, next) else { continue };
            let Bundle { node, cost, .. } = bundle;
            let widest = tree.widest_label(&bundle);
            if node == request.target {
                best = Some(widest);
                if cost.regenerators <= least_regenerators {
                    break;
                }
                goal.most_regenerators = cost.regenerators - 1;
                continue;
            }
            if model.equipment.converts_at(node) && !is_opaque {
                tree.convert(&goal, bundle, widest);
            } else if !is_opaque {
                tree.go_on_from_last(&goal);
            }
            if cost.regenerators < goal.most_regenerators
                && problem.free_regenerators(node) > 0
                && !bans.contains(&Ban::Regenerator(node))
            {
                // An opaque route cannot save regenerators, so only its cost counts.
                let regenerators = cost.regenerators + u32::from(!is_opaque);
                tree.generate(&goal, node, RouteCost { regenerators, ..cost }, Some(widest));
            }
        }
        self.labels += tree.labels.len();
        best.map(|label| tree.trace(problem, label))
    }
}

impl Goal<'_> {
    /// The fewest slots that the signal of `bundle` will need, if it can reach anywhere.
    fn slots_needed(&self, bundle: &Bundle) -> Option<usize> {
        let ends_at_target = bundle.cost.regenerators == self.most_regenerators;
        let to_come =
            if ends_at_target && self.cost_is_impairment { self.remaining[bundle.node] } else { 0 };
        let widths = &self.problem.format_table(bundle.lane).widths;
        widths
            .at(bundle.impairment + Length::from_mm(to_come))
            .filter(|&slots| slots <= bundle.most_slots)
    }
}

impl Bundle {
    /// Whether this bundle, which costs no more, can go wherever `other` can in slots that both have.
    fn dominates(&self, other: &Self) -> bool {
        self.lane == other.lane
            && self.cost.regenerators <= other.cost.regenerators
            && self.impairment <= other.impairment
            && self.most_slots >= other.most_slots
            && (!self.has_bans || self.piece == other.piece)
    }
}

impl Tree {
    fn clear(&mut self, nodes: usize) {
        self.bundles.clear();
        self.labels.clear();
        self.tentative.clear();
        self.at_node.resize_with(nodes, Vec::new);
        self.at_node.iter_mut().for_each(Vec::clear);
    }

    /// Starts a new signal at `node`, in every lane.
    fn generate(&mut self, goal: &Goal<'_>, node: usize, cost: RouteCost, parent: Option<usize>) {
        let is_banned = |ban: &Ban| matches!(ban, Ban::Slot { piece, .. } if piece.origin == node);
        for lane in goal.problem.placement_lanes() {
            let bundle = Bundle {
                node,
                edge: None,
                lane,
                cost,
                impairment: Length::ZERO,
                most_slots: usize::MAX,
                piece: PieceName { origin: node, start: node },
                has_bans: goal.bans.iter().any(is_banned),
                first_label: 0,
                end_label: 0,
            };
            self.begin_piece(goal, bundle, parent);
        }
    }

    /// Continues the signal of `arrived` in any slots.
    fn convert(&mut self, goal: &Goal<'_>, arrived: Bundle, widest: usize) {
        // Room for more slots than any format needs is no advantage.
        let steps = goal.problem.format_table(arrived.lane).widths.steps();
        let room =
            self.labels[widest].slots.width().min(steps.last().map_or(0, |(_, slots)| slots));
        let piece = PieceName { start: arrived.node, ..arrived.piece };
        let bundle =
            Bundle { edge: None, most_slots: arrived.most_slots.min(room), piece, ..arrived };
        self.begin_piece(goal, bundle, Some(widest));
    }

    fn begin_piece(&mut self, goal: &Goal<'_>, bundle: Bundle, parent: Option<usize>) {
        let (slots, first_label) =
            (Interval::new(0, goal.problem.lanes[bundle.lane].slots()), self.labels.len());
        self.find_dominating(&bundle);
        if !self.dominating.contains(&slots) && goal.slots_needed(&bundle).is_some() {
            self.labels.push(Label {
                slots,
                lane: bundle.lane,
                bundle: self.bundles.len(),
                parent,
            });
            self.bundles.push(Bundle { first_label, end_label: first_label + 1, ..bundle });
            self.go_on_from_last(goal);
        }
    }

    /// Lets the newest bundle dominate later ones, and queues the edges that leave its node.
    fn go_on_from_last(&mut self, goal: &Goal<'_>) {
        let (index, graph) = (self.bundles.len() - 1, goal.problem.model.network.graph());
        let Bundle { node, cost, edge, .. } = self.bundles[index];
        self.at_node[node].push(index);
        let (source, previous) = (goal.problem.request.source, edge.map(|edge| graph.source(edge)));
        for edge in graph.edges_from(node) {
            let next = graph.target(edge);
            if next != source
                && Some(next) != previous
                && goal.remaining[next] != UNREACHABLE
                && !goal.bans.contains(&Ban::Edge(edge))
            {
                self.tentative.push(Reverse(Tentative {
                    estimate: cost.cost + goal.costs.length(edge).mm() + goal.remaining[next],
                    regenerators: cost.regenerators,
                    bundle: index as u32,
                    edge: edge as u32,
                }));
            }
        }
    }

    /// Relaxes one edge, and makes the labels permanent that no others dominate.
    fn extend(&mut self, goal: &Goal<'_>, next: Tentative) -> Option<Bundle> {
        if next.regenerators > goal.most_regenerators {
            return None;
        }
        let (problem, from, edge) =
            (goal.problem, self.bundles[next.bundle as usize], next.edge as usize);
        let mut bundle = Bundle {
            node: problem.model.network.graph().target(edge),
            edge: Some(edge),
            cost: RouteCost { cost: from.cost.cost + goal.costs.length(edge).mm(), ..from.cost },
            impairment: from.impairment + problem.model.impairment(from.lane, &[edge]),
            first_label: self.labels.len(),
            ..from
        };
        let needed = goal.slots_needed(&bundle)?;
        self.find_dominating(&bundle);
        // Where a lightpath may change its core, each core is like a parallel edge.
        for (lane, spectrum) in (from.lane..).zip(problem.cores(from.lane)) {
            let mut free = spectrum.free(edge);
            if from.has_bans {
                self.allowed.clear();
                self.allowed.union_with(&free);
                for ban in goal.bans {
                    if let Ban::Slot { piece, fibre, lane: banned_lane, slot } = *ban
                        && (piece, fibre, banned_lane) == (from.piece, spectrum.fibre(edge), lane)
                    {
                        self.allowed.remove(Interval::new(slot, slot + 1));
                    }
                }
                free = SlotSet::from_words(self.allowed.words());
            }
            for parent in from.first_label..from.end_label {
                for slots in free.intervals_within(self.labels[parent].slots) {
                    if slots.width() >= needed
                        && !self.dominating.iter().any(|it| it.includes(slots))
                    {
                        self.labels.push(Label {
                            slots,
                            lane,
                            bundle: self.bundles.len(),
                            parent: Some(parent),
                        });
                        self.dominating.extend(problem.changes_cores().then_some(slots));
                    }
                }
            }
        }
        bundle.end_label = self.labels.len();
        (bundle.end_label > bundle.first_label).then(|| {
            self.bundles.push(bundle);
            bundle
        })
    }

    fn find_dominating(&mut self, new: &Bundle) {
        self.dominating.clear();
        for old in self.at_node[new.node].iter().map(|&index| &self.bundles[index]) {
            if old.dominates(new) {
                self.dominating
                    .extend(self.labels[old.first_label..old.end_label].iter().map(|it| it.slots));
            }
        }
    }

    fn widest_label(&self, bundle: &Bundle) -> usize {
        let labels = (bundle.first_label..bundle.end_label).rev();
        labels.max_by_key(|&label| self.labels[label].slots.width()).expect("a bundle has a label")
    }

    /// The route that ends in `last`. Each piece takes the lowest of its free slots.
    fn trace(&self, problem: &Problem<'_>, last: usize) -> Route {
        let (mut pieces, mut next, mut width) = (Vec::<Piece>::new(), Some(last), 0);
        while let Some(end) = next.map(|index| self.labels[index]) {
            let bundle = &self.bundles[end.bundle];
            if !pieces.last().is_some_and(Piece::is_converted) {
                let widths = &problem.format_table(bundle.lane).widths;
                width = widths.at(bundle.impairment).expect("the label is in reach");
            }
            let (mut path, mut lanes, mut label) = (Vec::new(), Vec::new(), end);
            while let Some(edge) = self.bundles[label.bundle].edge {
                path.push(edge);
                lanes.push(label.lane);
                label = self.labels[label.parent.expect("an edge leads from another label")];
            }
            path.reverse();
            lanes.reverse();
            let slots = Interval::new(end.slots.start(), end.slots.start() + width);
            pieces.push(Piece { name: bundle.piece, path, lanes, free: end.slots, slots });
            next = label.parent;
        }
        pieces.reverse();
        Route { pieces, cost: self.bundles[self.labels[last].bundle].cost }
    }
}
