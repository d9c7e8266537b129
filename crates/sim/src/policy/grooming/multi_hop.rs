//! Multi-hop grooming: a search over the existing lightpaths and new ones together.
//!
//! It goes in rounds. Round n reaches the nodes that need n new lightpaths, and then rides on from
//! them. So a request gets as few new lightpaths as the search can find, and then few in all.

use crate::{
    policy::algorithm::Algorithm,
    state::{
        Begins, GroomedLightpath, Grooming, LightpathSpec, Placement, Problem, SegmentOptions,
        holding,
    },
    traffic::{Request, Rng},
};
use eonsim_routing::Spectrum;

/// The search, with its buffers.
#[derive(Clone, Default)]
pub(super) struct MultiHop {
    /// The most new lightpaths that are routed for one request.
    limit: usize,
    from_source: Tree,
    /// The nodes from which existing lightpaths lead to the target.
    to_target: Tree,
    new_lightpaths: Vec<LightpathSpec>,
    /// The spectrum with the new lightpaths on the way to one node.
    lanes: Vec<Spectrum>,
    trial: Placement,
}

/// The nodes that a breadth-first search has reached.
#[derive(Clone, Default)]
struct Tree {
    by_node: Vec<Option<Reached>>,
    order: Vec<usize>,
}

/// How a node was reached.
#[derive(Clone, Copy)]
struct Reached {
    /// The number of lightpaths between it and the root.
    depth: usize,
    /// The next node towards the root, and the lightpath between the two.
    parent: Option<(usize, Hop)>,
}

/// One lightpath of a chain.
#[derive(Clone, Copy)]
enum Hop {
    Existing {
        id: u64,
    },
    /// An index into `new_lightpaths`.
    New {
        index: usize,
    },
}

impl Tree {
    fn restart(&mut self, nodes: usize, root: usize) {
        self.by_node.resize(nodes, None);
        self.order.drain(..).for_each(|node| self.by_node[node] = None);
        self.by_node[root] = Some(Reached { depth: 0, parent: None });
        self.order.push(root);
    }

    fn has(&self, node: usize) -> bool {
        self.by_node[node].is_some()
    }

    fn depth(&self, node: usize) -> usize {
        self.by_node[node].map_or(0, |it| it.depth)
    }

    fn add(&mut self, node: usize, parent: usize, hop: Hop) {
        self.by_node[node] =
            Some(Reached { depth: self.depth(parent) + 1, parent: Some((parent, hop)) });
        self.order.push(node);
    }

    /// The lightpaths from `node` to the root.
    fn hops(&self, mut node: usize) -> impl Iterator<Item = Hop> + '_ {
        std::iter::from_fn(move || {
            let (parent, hop) = self.by_node[node]?.parent?;
            node = parent;
            Some(hop)
        })
    }

    /// Follows the existing lightpaths with room from the nodes of `order[next..]`, until the other
    /// end of the request is reached. `is_backward` follows them against their direction.
    fn ride_on(&mut self, problem: &Problem<'_>, mut next: usize, is_backward: bool) {
        let (Some(equipment), request) = (problem.equipment, problem.request) else { return };
        let goal = if is_backward { request.source } else { request.target };
        while let Some(&node) = self.order.get(next).filter(|_| !self.has(goal)) {
            let mut visit = |(other, lightpath): (usize, &GroomedLightpath)| {
                if !self.has(other) && lightpath.has_room(request.size) {
                    self.add(other, node, Hop::Existing { id: lightpath.id() });
                }
            };
            match is_backward {
                true => equipment.groomed.arriving(node).for_each(&mut visit),
                false => equipment.groomed.leaving(node).for_each(&mut visit),
            }
            next += 1;
        }
    }
}

impl MultiHop {
    pub fn new(limit: usize) -> Self {
        Self { limit, ..Self::default() }
    }

    /// Places the request on the fewest existing lightpaths, and says whether it could.
    pub fn ride_existing(&mut self, problem: &Problem<'_>, placement: &mut Placement) -> bool {
        let Request { source, target, .. } = *problem.request;
        self.from_source.restart(problem.model.network.graph().nodes(), source);
        self.from_source.ride_on(problem, 0, false);
        if self.from_source.has(target) {
            self.write(target, target, placement);
        }
        !placement.is_empty()
    }

    /// Goes on after [`ride_existing`](Self::ride_existing) and one direct lightpath have both failed.
    /// `algorithm` routes the new lightpaths.
    pub fn add_new(
        &mut self,
        algorithm: &mut dyn Algorithm,
        problem: &Problem<'_>,
        rng: &mut Rng,
        placement: &mut Placement,
    ) {
        let (nodes, Request { source, target, .. }) =
            (problem.model.network.graph().nodes(), *problem.request);
        self.to_target.restart(nodes, target);
        self.to_target.ride_on(problem, 0, true);
        self.new_lightpaths.clear();
        let has_transponder = |node: &usize| problem.free_transponders(*node) > 0;
        let last_ends: Vec<_> =
            self.to_target.order.iter().copied().filter(has_transponder).collect();
        let (mut done, mut searches) = (0, 0);
        while done < self.from_source.order.len() && !last_ends.is_empty() {
            let starts: Vec<_> =
                self.from_source.order[done..].iter().copied().filter(has_transponder).collect();
            done = self.from_source.order.len();
            // A lightpath that completes the chain is tried first, and the shortest chain first.
            let mut ends: Vec<_> = last_ends
                .iter()
                .flat_map(|&end| starts.iter().map(move |&start| (start, end)))
                .collect();
            ends.retain(|&pair| pair != (source, target));
            ends.sort_by_key(|&(start, end)| {
                self.from_source.depth(start) + self.to_target.depth(end)
            });
            let inner: Vec<_> = (0..nodes)
                .filter(|node| has_transponder(node) && !self.to_target.has(*node))
                .collect();
            let others =
                starts.iter().flat_map(|&start| inner.iter().map(move |&end| (start, end)));
            for (start, end) in ends.into_iter().chain(others) {
                if self.from_source.has(end) {
                    continue;
                } else if searches == self.limit {
                    placement.hit_limit = true;
                    return;
                }
                searches += 1;
                if self.connect(algorithm, problem, start, end, rng) && self.to_target.has(end) {
                    placement.cause = None;
                    return self.write(end, target, placement);
                }
            }
            self.from_source.ride_on(problem, done, false);
        }
    }

    /// Routes a new lightpath from the reached node `start` to `end`, and says whether there is one.
    fn connect(
        &mut self,
        algorithm: &mut dyn Algorithm,
        problem: &Problem<'_>,
        start: usize,
        end: usize,
        rng: &mut Rng,
    ) -> bool {
        let Self { from_source, new_lightpaths, lanes, trial, .. } = self;
        let arrives_on_new = matches!(from_source.hops(start).next(), Some(Hop::New { .. }));
        if arrives_on_new && problem.free_transponders(start) < 2 {
            return false;
        }
        let (network, mut has_earlier) = (&problem.model.network, false);
        for hop in from_source.hops(start) {
            let Hop::New { index } = hop else { continue };
            if !std::mem::replace(&mut has_earlier, true) {
                problem.lanes.clone_into(lanes);
            }
            let LightpathSpec { path, first_slot, .. } = &new_lightpaths[index];
            let slots = problem.query(network.locate(*first_slot).lane).slots_on(path);
            holding::hold_window(network, lanes, path, *first_slot, slots.expect("it is in reach"));
        }
        let request = &Request { source: start, target: end, ..*problem.request };
        let lanes = if has_earlier { lanes } else { problem.lanes };
        trial.clear();
        algorithm.propose(&Problem { request, lanes, ..*problem }, rng, trial);
        let [spec] = trial.specs() else { return false };
        from_source.add(end, start, Hop::New { index: new_lightpaths.len() });
        new_lightpaths.push(spec.clone());
        true
    }

    /// Writes the chain from the source to `middle`, and from there over existing lightpaths to `target`.
    fn write(&self, middle: usize, target: usize, placement: &mut Placement) {
        let mut hops: Vec<_> = self.from_source.hops(middle).collect();
        hops.reverse();
        if middle != target {
            hops.extend(self.to_target.hops(middle));
        }
        for hop in hops {
            let begins = if placement.is_empty() { Begins::Part } else { Begins::Lightpath };
            match hop {
                Hop::Existing { id } => placement.add_ride(begins, id),
                Hop::New { index } => {
                    placement.add_spec(&self.new_lightpaths[index]);
                    placement.last_mut().segment =
                        Some(SegmentOptions { grooming: Grooming::New, ..begins.into() });
                }
            }
        }
    }
}
