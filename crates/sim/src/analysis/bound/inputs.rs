//! All that a cut depends on: the requests between the nodes, and the slots between them.

use super::widths::{WidthMix, WidthMixes};
use crate::model::Model;

/// The requests between one node and the node `other`, in one direction.
#[derive(Clone, Copy)]
pub(super) struct PairTraffic {
    pub other: u32,
    /// An index into [`CutInputs::mixes`].
    pub mix: u32,
    /// Their fraction of all requests.
    pub fraction: f64,
}

/// A directed edge with its number of usable slots.
#[derive(Clone, Copy)]
pub(super) struct EdgeSlots {
    pub from: usize,
    pub to: usize,
    /// In all bands and cores.
    pub slots: usize,
    /// Whether the opposite edge uses the same spectrum.
    pub is_shared: bool,
}

/// The traffic and the slots of a network, listed by node.
pub(super) struct CutInputs {
    pub sent: Vec<Vec<PairTraffic>>,
    pub received: Vec<Vec<PairTraffic>>,
    pub mixes: Vec<WidthMix>,
    /// The edges into and out of each node.
    pub edges_at: Vec<Vec<EdgeSlots>>,
    /// The fraction of the requests that even an empty network blocks.
    pub infeasible: f64,
    /// The most slots that any request needs.
    pub widest: usize,
}

impl CutInputs {
    pub fn new(model: &Model) -> Self {
        let nodes = model.network.graph().nodes();
        let (mut sent, mut received) = (vec![Vec::new(); nodes], vec![Vec::new(); nodes]);
        let (mut mixes, mut infeasible) = (WidthMixes::new(model), 0.0);
        for (source, sent) in sent.iter_mut().enumerate() {
            let targets = targets(model, source);
            let numbers = mixes.between(source, targets.iter().map(|&(target, _)| target));
            for ((target, fraction), mix) in targets.into_iter().zip(numbers) {
                infeasible += fraction * mixes.all[mix as usize].infeasible;
                sent.push(PairTraffic { other: target as u32, mix, fraction });
                received[target].push(PairTraffic { other: source as u32, mix, fraction });
            }
        }
        let widest = mixes.all.iter().filter_map(|mix| Some(mix.widths.last()?.0)).max();
        let (edges_at, widest) = (edges_at(model), widest.unwrap_or(1));
        Self { sent, received, mixes: mixes.all, edges_at, infeasible, widest }
    }

    pub fn nodes(&self) -> usize {
        self.sent.len()
    }
}

/// The targets of `source`, each with its fraction of all requests.
fn targets(model: &Model, source: usize) -> Vec<(usize, f64)> {
    if let Some(matrix) = &model.traffic.matrix {
        let [first, end] =
            [source, source + 1].map(|node| matrix.pairs.partition_point(|pair| pair.0 < node));
        return (first..end)
            .map(|at| (matrix.pairs[at].1, matrix.weights.probabilities[at]))
            .collect();
    }
    let all = || (0..model.network.graph().nodes()).collect();
    let ends: Vec<_> = model.traffic.endpoints.clone().unwrap_or_else(all);
    let (fraction, sends) = (1.0 / (ends.len() * (ends.len() - 1)) as f64, ends.contains(&source));
    ends.into_iter().filter(|&node| sends && node != source).map(|node| (node, fraction)).collect()
}

fn edges_at(model: &Model) -> Vec<Vec<EdgeSlots>> {
    let (graph, spectrum) = (model.network.graph(), model.network.spectrum());
    let mut edges_on = vec![0; spectrum.fibres()];
    (0..graph.edges()).for_each(|edge| edges_on[spectrum.fibre(edge)] += 1);
    let mut edges_at = vec![Vec::new(); graph.nodes()];
    for edge in 0..graph.edges() {
        let (from, to) = (graph.source(edge), graph.target(edge));
        let slots = model.network.spectra().iter().map(|lane| lane.usable(edge).len()).sum();
        let edge_slots =
            EdgeSlots { from, to, slots, is_shared: edges_on[spectrum.fibre(edge)] > 1 };
        if slots > 0 && from != to {
            edges_at[from].push(edge_slots);
            edges_at[to].push(edge_slots);
        }
    }
    edges_at
}
