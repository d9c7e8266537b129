//! A policy that routes as usual, and measures all three search methods on some of the requests.

use cpu_time::ThreadTime;
use eonsim_routing::{
    FilteredGraphs, GenericDijkstra, Length, Metric, Query, Search, Widths, efficient_paths,
};
use eonsim_sim::{Placement, Policy};
use std::{sync::mpsc::Sender, time::Instant};

pub const METHODS: [&str; 3] = ["paper's form", "tuned form", "filtered graphs"];
pub const TUNED: usize = 1;

/// What one method spent on one request.
#[derive(Clone, Copy)]
pub struct SearchCost {
    pub microseconds: f64,
    pub labels: f64,
    pub bytes: f64,
}

/// The measurements on one request.
pub struct Sample {
    /// In the order of [`METHODS`].
    pub work: [Option<SearchCost>; 3],
    /// The most labels at one node, in the paper's form.
    pub fullest_node: Option<f64>,
}

/// The length and first slot of the path found.
type Answer = Option<(Length, usize)>;

/// The measuring policy. It places every request by the tuned form with first fit.
pub struct Probe {
    tuned: GenericDijkstra,
    path: Vec<usize>,
    seen: usize,
    first: usize,
    counts: [usize; 3],
    samples: Sender<Result<Sample, String>>,
}

impl Probe {
    /// Gives each method its count of requests. The tuned form's follow one another from number
    /// `first`, and the others' are spread evenly among them.
    pub fn new(first: usize, counts: [usize; 3], samples: Sender<Result<Sample, String>>) -> Self {
        let tuned = GenericDijkstra::new(Metric::Length);
        Self { tuned, path: Vec::new(), seen: 0, first, counts, samples }
    }

    /// Runs the other methods that are due on this request, and checks them against the tuned form.
    fn sample(&self, query: &Query<'_>, tuned: (Answer, SearchCost)) -> Result<Sample, String> {
        let (number, all) = (self.seen - self.first, self.counts[TUNED]);
        let [has_tree, _, has_filtered] = self.counts.map(|count| number * count % all < count);
        let filtered = has_filtered.then(|| filtered_graphs(query));
        let (paper, fullest_node) = has_tree.then(|| whole_tree(query)).unzip();
        let outcomes = [paper, Some(tuned), filtered];
        for (method, outcome) in METHODS.iter().zip(outcomes) {
            if let Some((answer, _)) = outcome.filter(|&(answer, _)| answer != tuned.0) {
                return Err(format!(
                    "request {}: {method} found {answer:?}, the tuned form {:?}",
                    self.seen, tuned.0
                ));
            }
        }
        Ok(Sample { work: outcomes.map(|outcome| Some(outcome?.1)), fullest_node })
    }

    /// Measures the tuned form. The time is that of a search whose buffers have already grown, as
    /// in a simulation. The memory is that of a new search.
    fn tuned_form(&mut self, query: &Query<'_>) -> (Answer, SearchCost) {
        // The target's static distances are made once in a run, so they are no part of a search.
        // An infeasible demand from another node computes them, without warming up this search.
        let &Query { graph, spectrum, source, target, .. } = query;
        let other = (0..graph.nodes()).find(|node| ![source, target].contains(node));
        let out_of_reach = Widths::new([]);
        self.tuned.search(&Query::new(
            graph,
            spectrum,
            other.unwrap_or(source),
            target,
            &out_of_reach,
        ));

        let (answer, microseconds) = timed(|| first_fit(&mut self.tuned, query, &mut self.path));
        let (_, bytes) =
            with_peak_heap(|| GenericDijkstra::new(Metric::Length).search(query).first());
        (answer, SearchCost { microseconds, labels: self.tuned.labels() as f64, bytes })
    }
}

impl Policy for Probe {
    fn place(&mut self, request: &Query<'_>, placement: &mut Placement) {
        let answer = if (self.first..self.first + self.counts[TUNED]).contains(&self.seen) {
            let tuned = self.tuned_form(request);
            self.samples.send(self.sample(request, tuned)).expect("the study outlives its run");
            tuned.0
        } else {
            first_fit(&mut self.tuned, request, &mut self.path)
        };
        self.seen += 1;
        if let Some((_, start)) = answer {
            placement.add(&self.path, start);
        }
    }
}

fn first_fit(search: &mut impl Search, query: &Query<'_>, path: &mut Vec<usize>) -> Answer {
    let start = search.search(query).first()?;
    search.trace(query, start, path);
    Some((query.graph.path_length(path), start))
}

/// The result of `work` and its time in microseconds, by the lesser of two clocks: the wall clock
/// counts other programs' turns, and the thread's takes longer to read than a quick search lasts.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let (thread, wall) = (ThreadTime::now(), Instant::now());
    let result = work();
    (result, wall.elapsed().min(thread.elapsed()).as_secs_f64() * 1e6)
}

/// The result of `work`, and the most bytes that it had on the heap.
fn with_peak_heap<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let mut result = None;
    let heap = allocation_counter::measure(|| result = Some(work()));
    (result.expect("the work has run"), heap.bytes_max as f64)
}

fn filtered_graphs(query: &Query<'_>) -> (Answer, SearchCost) {
    let (mut search, mut path) = (FilteredGraphs::new(Metric::Length), Vec::new());
    let ((answer, microseconds), bytes) =
        with_peak_heap(|| timed(|| first_fit(&mut search, query, &mut path)));
    (answer, SearchCost { microseconds, labels: search.labels() as f64, bytes })
}

/// The paper's form, and the labels at its fullest node.
fn whole_tree(query: &Query<'_>) -> ((Answer, SearchCost), f64) {
    let graph = query.graph;
    let search = || efficient_paths(graph, query.spectrum, query.source, |edge| graph.length(edge));
    let ((tree, microseconds), bytes) = with_peak_heap(|| timed(search));

    let wide = tree.labels(query.target).iter().filter(|label| {
        query.widths.at(*label.cost()).is_some_and(|width| width <= label.slots().width())
    });
    let answer = wide.map(|label| (*label.cost(), label.slots().start())).min();
    let counts = (0..graph.nodes()).map(|node| tree.labels(node).len() as f64);
    let work = SearchCost { microseconds, labels: counts.clone().sum(), bytes };
    ((answer, work), counts.fold(0.0, f64::max))
}
