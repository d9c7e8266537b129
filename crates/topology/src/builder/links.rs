//! Edges to links: drops self-loops, pairs opposite arcs, and fills in great-circle lengths.

use std::collections::{HashMap, HashSet};

use eonsim_input::InputError;

use super::{Builder, Edge, MAX_LINKS};
use crate::{Band, Fibre, Link, Node};

impl Builder<'_> {
    /// Moves the slots, bands and cores that all edges have in common to the network, where a
    /// scenario can override them. This is for the files of simulators that repeat them on every
    /// arc.
    pub fn move_common_spectrum_to_network(&mut self) {
        self.slots = take_common(&mut self.edges, |fibre| &mut fibre.slots).or(self.slots);
        self.cores = take_common(&mut self.edges, |fibre| &mut fibre.cores).or(self.cores);
        self.bands = take_common(&mut self.edges, |fibre| &mut fibre.bands).or(self.bands.take());
        let is_stated = self.slots.is_some() || self.bands.is_some();
        self.arcs_state_slots = is_stated && self.edges.iter().any(|edge| edge.directed);
    }

    /// Warns if an undirected graph lists every link both ways, because each link then counts
    /// twice.
    fn warn_of_mirrored_links(&mut self, edges: &[Edge]) {
        if self.arcs_are_exact || edges.iter().any(|edge| edge.directed) {
            return;
        }
        let listed: HashSet<_> = edges.iter().map(|edge| (edge.from, edge.to)).collect();
        if edges.iter().all(|edge| listed.contains(&(edge.to, edge.from))) {
            self.warnings.push(format!(
                "{}: every link is listed both ways in an undirected graph, so each counts twice; \
                 mark the graph as directed if a pair is one link",
                self.source.name()
            ));
        }
    }

    /// Warns of parallel edges in a graph that declares that it has none. networkx refuses such a
    /// file.
    fn warn_of_repeats_in_simple_graph(&mut self, edges: &[Edge]) {
        let mut seen = HashSet::new();
        let repeats = edges.iter().filter(|edge| self.is_simple && !seen.insert(edge.pair()));
        let repeats: Vec<_> = repeats.map(|edge| (edge.span.start, (edge.from, edge.to))).collect();
        self.warn(&repeats, |nodes, &ends| {
            format!(
                "{} is listed again, and is kept as a parallel link although `multigraph` is \
                 false; remove it, or set `multigraph` to true",
                describe(nodes, ends)
            )
        });
    }

    /// Turns the edges into links.
    pub(super) fn links(&mut self) -> Result<Vec<Link>, InputError> {
        let mut edges = std::mem::take(&mut self.edges);
        edges.iter_mut().for_each(|edge| edge.directed |= edge.one_way == Some(true));
        let loops = edges.extract_if(.., |edge| edge.from == edge.to);
        let loops: Vec<_> = loops.map(|edge| (edge.span.start, edge.from)).collect();
        self.warn(&loops, |nodes, &node| {
            format!("the link from `{}` to itself is dropped", nodes[node].name)
        });
        if edges.is_empty() {
            let error = self.source.error("the network has no links between different nodes");
            return Err(match self.demands.len() {
                0 => error,
                _ => error.with_help("the file has demands, so it can be a scenario's `matrix`"),
            });
        }

        self.warn_of_mirrored_links(&edges);
        self.warn_of_repeats_in_simple_graph(&edges);

        let mut links = Vec::new();
        let (mut lone, mut unequal) = (Vec::new(), Vec::new());
        for (index, (edge, opposite)) in edges.iter().zip(opposites(&edges)).enumerate() {
            if opposite.is_some_and(|opposite| opposite < index) {
                continue;
            }
            if links.len() == MAX_LINKS {
                return Err(self.over_limit(edge.span.clone(), MAX_LINKS, "links"));
            }
            let ends = (edge.from, edge.to);
            let mut forward = edge.fibre.clone();
            let mut backward = opposite.map(|opposite| edges[opposite].fibre.clone());
            self.arcs_state_slots |=
                states_slots(&forward) && backward.as_ref().is_some_and(states_slots);
            match &mut backward {
                None if !edge.directed => backward = Some(forward.reversed()),
                _ if self.arcs_are_exact => {}
                None if !edge.one_way.unwrap_or(!self.lone_arcs_are_two_way) => {
                    backward = Some(forward.reversed())
                }
                None => lone.push((edge.span.start, ends)),
                Some(backward) if backward.km != forward.km => {
                    let stated = (forward.km, backward.km);
                    unequal.push((edge.span.start, (ends, stated)));
                    let mean = stated.0.zip(stated.1).map(|(there, back)| there.midpoint(back));
                    forward.km = mean.or(stated.0).or(stated.1);
                    backward.km = forward.km;
                }
                Some(_) => {}
            }
            for fibre in [&mut forward].into_iter().chain(&mut backward) {
                let position = |node: usize| self.nodes[node].position;
                fibre.km =
                    fibre.km.or_else(|| position(edge.from)?.great_circle_km(position(edge.to)?));
            }
            // A link fails in both directions, so it is in the groups of both its arcs.
            let arcs = [edge].into_iter().chain(opposite.map(|opposite| &edges[opposite]));
            let risk_groups =
                arcs.flat_map(|arc| arc.risk_groups.values().flatten().cloned()).collect();
            links.push(Link { from: edge.from, to: edge.to, forward, backward, risk_groups });
        }

        self.warn(&lone, |nodes, &ends| {
            format!("{} has no opposite arc, so it is one-way", describe(nodes, ends))
        });
        // Do not warn of rounding errors, which arise when a program computes each direction
        // separately.
        unequal.retain(|(_, (_, (there, back)))| {
            there.zip(*back).is_none_or(|(there, back)| (there - back).abs() > 1e-9 * there)
        });
        self.warn(&unequal, |nodes, &(ends, stated)| match stated {
            (Some(there), Some(back)) => {
                format!(
                    "{} is {there} km one way and {back} km back, so the mean is used",
                    describe(nodes, ends)
                )
            }
            _ => format!(
                "{} has a length one way only, which is used for both",
                describe(nodes, ends)
            ),
        });
        Ok(links)
    }
}

impl Edge {
    /// The ends, in an order that is the same for all edges that are parallel.
    fn pair(&self) -> (usize, usize) {
        let is_kept = self.directed || self.from < self.to;
        if is_kept { (self.from, self.to) } else { (self.to, self.from) }
    }
}

/// Removes a property from the edges and returns it, if they all state the same value.
fn take_common<T: Clone + PartialEq>(
    edges: &mut [Edge],
    property: fn(&mut Fibre) -> &mut Option<T>,
) -> Option<T> {
    let first = property(&mut edges.first_mut()?.fibre).clone()?;
    edges.iter_mut().all(|edge| property(&mut edge.fibre).as_ref() == Some(&first)).then(|| {
        edges.iter_mut().for_each(|edge| *property(&mut edge.fibre) = None);
        first
    })
}

fn states_slots(fibre: &Fibre) -> bool {
    fibre.slots.or_else(|| fibre.bands()?.iter().find_map(Band::slots)).is_some()
}

fn describe(nodes: &[Node], (from, to): (usize, usize)) -> String {
    format!("the link from `{}` to `{}`", nodes[from].name, nodes[to].name)
}

/// For each arc, the arc that it pairs with. Among parallel arcs, those of equal length pair
/// first, and the rest in file order.
fn opposites(edges: &[Edge]) -> Vec<Option<usize>> {
    let mut opposites = vec![None; edges.len()];
    for by_length in [true, false] {
        let length = |edge: &Edge| edge.fibre.km.filter(|_| by_length).map(f64::to_bits);
        let unpaired = |&index: &usize| edges[index].directed && opposites[index].is_none();
        let arcs: Vec<usize> = (0..edges.len()).filter(unpaired).collect();
        let (rising, falling): (Vec<_>, Vec<_>) =
            arcs.into_iter().partition(|&arc| edges[arc].from < edges[arc].to);
        let mut waiting: HashMap<_, Vec<usize>> = HashMap::new();
        for arc in rising.into_iter().rev() {
            let edge = &edges[arc];
            waiting.entry((edge.from, edge.to, length(edge))).or_default().push(arc);
        }
        for arc in falling {
            let edge = &edges[arc];
            if let Some(other) =
                waiting.get_mut(&(edge.to, edge.from, length(edge))).and_then(Vec::pop)
            {
                (opposites[arc], opposites[other]) = (Some(other), Some(arc));
            }
        }
    }
    opposites
}
