//! All that a cut depends on: the requests between the nodes, and the slots between them.

use super::widths::{Mix, Mixes};
use crate::model::Model;

/// The requests between a node and one other.
#[derive(Clone, Copy)]
pub(super) struct Flow {
    pub other: u32,
    pub mix: u32,
    /// Of all requests.
    pub share: f64,
}

/// An edge that has slots.
#[derive(Clone, Copy)]
pub(super) struct Pipe {
    pub from: usize,
    pub to: usize,
    /// In all bands and cores.
    pub slots: usize,
    /// Whether the opposite edge has the very same slots.
    pub is_shared: bool,
}

pub(super) struct Flows {
    pub sent: Vec<Vec<Flow>>,
    pub received: Vec<Vec<Flow>>,
    pub mixes: Vec<Mix>,
    /// Those at each node, in both directions.
    pub pipes: Vec<Vec<Pipe>>,
    /// The share of the requests that even an empty network blocks.
    pub lost: f64,
    pub widest: usize,
}

impl Flows {
    pub fn new(model: &Model) -> Self {
        let nodes = model.network.graph().nodes();
        let (mut sent, mut received) = (vec![Vec::new(); nodes], vec![Vec::new(); nodes]);
        let (mut mixes, mut lost) = (Mixes::new(model), 0.0);
        for (source, sent) in sent.iter_mut().enumerate() {
            let targets = targets(model, source);
            let numbers = mixes.between(source, targets.iter().map(|&(target, _)| target));
            for ((target, share), mix) in targets.into_iter().zip(numbers) {
                lost += share * mixes.all[mix as usize].lost;
                sent.push(Flow { other: target as u32, mix, share });
                received[target].push(Flow { other: source as u32, mix, share });
            }
        }
        let widest = mixes.all.iter().filter_map(|mix| Some(mix.widths.last()?.0)).max();
        let (pipes, widest) = (pipes(model), widest.unwrap_or(1));
        Self { sent, received, mixes: mixes.all, pipes, lost, widest }
    }

    pub fn nodes(&self) -> usize {
        self.sent.len()
    }
}

/// Each with its share of all requests.
fn targets(model: &Model, source: usize) -> Vec<(usize, f64)> {
    if let Some(matrix) = &model.traffic.matrix {
        let [first, end] =
            [source, source + 1].map(|node| matrix.pairs.partition_point(|pair| pair.0 < node));
        return (first..end).map(|at| (matrix.pairs[at].1, matrix.weights.shares[at])).collect();
    }
    let all = || (0..model.network.graph().nodes()).collect();
    let ends: Vec<_> = model.traffic.endpoints.clone().unwrap_or_else(all);
    let (share, sends) = (1.0 / (ends.len() * (ends.len() - 1)) as f64, ends.contains(&source));
    ends.into_iter().filter(|&node| sends && node != source).map(|node| (node, share)).collect()
}

fn pipes(model: &Model) -> Vec<Vec<Pipe>> {
    let (graph, spectrum) = (model.network.graph(), model.network.spectrum());
    let mut edges_on = vec![0; spectrum.fibres()];
    (0..graph.edges()).for_each(|edge| edges_on[spectrum.fibre(edge)] += 1);
    let mut pipes = vec![Vec::new(); graph.nodes()];
    for edge in 0..graph.edges() {
        let (from, to) = (graph.source(edge), graph.target(edge));
        let slots = model.network.spectra().iter().map(|lane| lane.usable(edge).len()).sum();
        let pipe = Pipe { from, to, slots, is_shared: edges_on[spectrum.fibre(edge)] > 1 };
        if slots > 0 && from != to {
            pipes[from].push(pipe);
            pipes[to].push(pipe);
        }
    }
    pipes
}
