//! A policy that routes as usual, and puts chosen requests to all three methods.

use eonsim_routing::{
    FilteredGraphs, GenericDijkstra, Length, Metric, PathTree, Query, Search, efficient_paths,
};
use eonsim_sim::{Placement, Policy};
use std::{collections::VecDeque, sync::mpsc::Sender, time::Instant};

pub const METHODS: [&str; 3] = ["paper's form", "tuned form", "filtered graphs"];

/// What one method spent on one request.
#[derive(Clone, Copy)]
pub struct Work {
    pub microseconds: f64,
    pub labels: f64,
    pub bytes: f64,
}

pub struct Sample {
    /// In the order of [`METHODS`].
    pub work: [Work; 3],
    /// The most labels at one node, in the paper's form.
    pub fullest_node: f64,
}

/// The length and first slot of the path found.
type Answer = Option<(Length, usize)>;

pub struct Probe {
    tuned: GenericDijkstra,
    filtered: FilteredGraphs,
    path: Vec<usize>,
    seen: usize,
    wanted: VecDeque<usize>,
    samples: Sender<Result<Sample, String>>,
}

impl Probe {
    /// Samples the requests whose numbers are `wanted`, which must rise.
    pub fn new(
        wanted: impl Iterator<Item = usize>,
        samples: Sender<Result<Sample, String>>,
    ) -> Self {
        Self {
            tuned: GenericDijkstra::new(Metric::Length),
            filtered: FilteredGraphs::new(Metric::Length),
            path: Vec::new(),
            seen: 0,
            wanted: wanted.collect(),
            samples,
        }
    }

    fn sample(&mut self, query: &Query<'_>) -> Result<Sample, String> {
        // The target's static distances are made once in a run, so they are no part of a search.
        // Another source makes them without rehearsing this search for the branch predictor.
        let &Query { graph, spectrum, source, target, widths, .. } = query;
        let other = (0..graph.nodes()).find(|node| ![source, target].contains(node));
        self.tuned.search(&Query::new(graph, spectrum, other.unwrap_or(source), target, widths));

        let tuned = point_to_point(&mut self.tuned, GenericDijkstra::new, query, &mut self.path);
        let filtered =
            point_to_point(&mut self.filtered, FilteredGraphs::new, query, &mut self.path);
        let (paper, fullest_node) = whole_tree(query);
        let answers = [paper.0, tuned.0, filtered.0];
        if answers != [paper.0; 3] {
            return Err(format!("on request {}, {METHODS:?} found {answers:?}", self.seen));
        }
        Ok(Sample { work: [paper.1, tuned.1, filtered.1], fullest_node })
    }
}

impl Policy for Probe {
    fn place(&mut self, request: &Query<'_>, placement: &mut Placement) {
        if self.wanted.pop_front_if(|next| *next == self.seen).is_some() {
            let sample = self.sample(request);
            self.samples.send(sample).expect("the study outlives its run");
        }
        self.seen += 1;
        if let Some((_, start)) = first_fit(&mut self.tuned, request, &mut self.path) {
            placement.add(&self.path, start);
        }
    }
}

fn first_fit(search: &mut impl Search, query: &Query<'_>, path: &mut Vec<usize>) -> Answer {
    let start = search.search(query).first()?;
    search.trace(query, start, path);
    Some((query.graph.path_length(path), start))
}

/// Time is that of the `reused` search, as in a simulation. Memory is that of a `new` one.
fn point_to_point<S: Search>(
    reused: &mut S,
    new: fn(Metric) -> S,
    query: &Query<'_>,
    path: &mut Vec<usize>,
) -> (Answer, Work) {
    let began = Instant::now();
    let answer = first_fit(reused, query, path);
    let microseconds = began.elapsed().as_secs_f64() * 1e6;
    let mut labels = 0.0;
    let heap = allocation_counter::measure(|| {
        let mut search = new(Metric::Length);
        search.search(query);
        labels = search.labels() as f64;
    });
    (answer, Work { microseconds, labels, bytes: heap.bytes_max as f64 })
}

/// The paper's form, and the labels at its fullest node.
fn whole_tree(query: &Query<'_>) -> ((Answer, Work), f64) {
    let graph = query.graph;
    let (began, mut tree) = (Instant::now(), None::<PathTree<'_, Length>>);
    let heap = allocation_counter::measure(|| {
        tree =
            Some(efficient_paths(graph, query.spectrum, query.source, |edge| graph.length(edge)));
    });
    let microseconds = began.elapsed().as_secs_f64() * 1e6;
    let tree = tree.expect("the search has run");

    let wide = tree.labels(query.target).iter().filter(|label| {
        query.widths.at(*label.cost()).is_some_and(|width| width <= label.slots().width())
    });
    let answer = wide.map(|label| (*label.cost(), label.slots().start())).min();
    let counts = (0..graph.nodes()).map(|node| tree.labels(node).len() as f64);
    let work = Work { microseconds, labels: counts.clone().sum(), bytes: heap.bytes_max as f64 };
    ((answer, work), counts.fold(0.0, f64::max))
}
