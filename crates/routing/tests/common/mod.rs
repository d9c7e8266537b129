//! Random multigraphs, and an oracle that shares no code with the crate's searches.
#![allow(dead_code)]

use eonsim_routing::{Graph, Interval, Length, SlotSet, Spectrum, Widths};
use rand::{RngExt, SeedableRng};
pub use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use std::ops::Range;

pub struct Case {
    pub graph: Graph,
    pub spectrum: Spectrum,
    /// The link of each edge; opposite edges may share one.
    pub links: Vec<usize>,
    pub widths: Widths,
    pub source: usize,
    pub target: usize,
}

/// Parallel edges, loops, zero lengths, many ties, tenths of a km, and intervals across words.
pub fn random_case(seed: u64) -> Case {
    random_case_of(2..8, seed)
}

pub fn random_case_of(nodes: Range<usize>, seed: u64) -> Case {
    let rng = &mut Rng::seed_from_u64(seed);
    let nodes = rng.random_range(nodes);
    let slots = match seed % 50 {
        0 => [700, 1500, 2560, 8192][rng.random_range(0..4)],
        _ => [1, 3, 8, 20, 64, 70, 128, 150, 320, 400][rng.random_range(0..10)],
    };
    let longest = [1, 3, 30][rng.random_range(0..3)];
    let (mut edges, mut links, mut spectrum) = (Vec::new(), Vec::new(), Spectrum::new(slots));
    for link in 0..rng.random_range(nodes..=2 * nodes + 3) {
        let (from, to) = (rng.random_range(0..nodes), rng.random_range(0..nodes));
        let length = Length::from_km(0.1 * f64::from(rng.random_range(0..=longest)));
        let edge = spectrum.add_edge(&random_slots(rng, slots));
        edges.push((from, to, length));
        links.push(link);
        match rng.random_range(0..4) {
            0 => continue,
            1 => spectrum.add_edge(&random_slots(rng, slots)),
            _ => spectrum.add_edge_sharing(edge),
        };
        edges.push((to, from, length));
        links.push(link);
    }
    let widest = 1 + slots / [2, 3, 6][rng.random_range(0..3)];
    let choices = (0..rng.random_range(1..6)).map(|_| {
        (
            Length::from_km(0.1 * f64::from(rng.random_range(0..=5 * longest))),
            rng.random_range(widest.div_ceil(3)..=widest),
        )
    });
    let widths = Widths::new(choices.collect::<Vec<_>>());
    let widths =
        if rng.random_bool(0.2) { Widths::fixed(rng.random_range(1..=widest)) } else { widths };
    let source = rng.random_range(0..nodes);
    let target = (source + rng.random_range(1..nodes)) % nodes;
    Case { graph: Graph::new(nodes, edges), spectrum, links, widths, source, target }
}

fn random_slots(rng: &mut Rng, slots: usize) -> SlotSet {
    let (mut free, mut start) = (SlotSet::default(), rng.random_range(0..=slots / 8));
    let longest = [slots.div_ceil(4), slots.div_ceil(2), slots][rng.random_range(0..3)];
    while start < slots {
        let end = slots.min(start + rng.random_range(1..=longest));
        free.insert(Interval::new(start, end));
        start = end + rng.random_range(1..=slots.div_ceil(8));
    }
    free
}

impl Case {
    /// Every loop-free path from the source to `node`.
    pub fn paths_to(&self, node: usize) -> Vec<Vec<usize>> {
        let mut paths = vec![Vec::new()];
        let mut done = 0;
        while let Some(path) = paths.get(done).cloned() {
            let visited = self.nodes_of(&path);
            for edge in 0..self.graph.edges() {
                if self.graph.source(edge) == visited[path.len()]
                    && !visited.contains(&self.graph.target(edge))
                {
                    paths.push([&path[..], &[edge]].concat());
                }
            }
            done += 1;
        }
        paths.retain(|path| self.nodes_of(path)[path.len()] == node);
        paths
    }

    /// The nodes that `path` visits, once it is known to be unbroken from the source.
    pub fn nodes_of(&self, path: &[usize]) -> Vec<usize> {
        let mut nodes = vec![self.source];
        for &edge in path {
            assert_eq!(Some(&self.graph.source(edge)), nodes.last());
            nodes.push(self.graph.target(edge));
        }
        nodes
    }

    /// The maximal intervals that are free all along `path`.
    pub fn intervals(&self, path: &[usize]) -> Vec<Interval> {
        let mut common = SlotSet::full(self.spectrum.slots());
        path.iter().for_each(|&edge| common.intersect_with(&self.spectrum.free(edge)));
        common.intervals().collect()
    }

    /// The starts at which `path` is feasible.
    pub fn starts(&self, path: &[usize]) -> SlotSet {
        let Some(width) = self.widths.at(self.graph.path_length(path)) else {
            return SlotSet::default();
        };
        self.intervals(path)
            .into_iter()
            .filter(|run| run.width() >= width)
            .map(|run| Interval::new(run.start(), run.end() + 1 - width))
            .collect()
    }
}
