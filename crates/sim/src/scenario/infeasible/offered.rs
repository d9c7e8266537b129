//! How the requests divide among the pairs of nodes.

use crate::model::Model;

/// Requests between two nodes.
#[derive(Clone, Copy)]
pub(super) struct Flow {
    pub source: usize,
    pub target: usize,
    pub weight: f64,
    /// An index into the demand's sizes, unless they have all of them.
    pub size: Option<usize>,
}

pub(super) enum Offered {
    /// All ordered pairs of these nodes alike.
    Uniform(Vec<usize>),
    /// In the order of their sources, and then of their targets.
    Listed(Vec<Flow>),
}

impl Offered {
    pub fn new(model: &Model) -> Self {
        let traffic = &model.traffic;
        let mut flows: Vec<_> = if let Some(trace) = &traffic.trace {
            let flow = |one: &crate::traffic::Arrival| Flow {
                source: one.source,
                target: one.target,
                weight: 1.0,
                size: Some(one.size),
            };
            trace.iter().map(flow).collect()
        } else if let Some(matrix) = &traffic.matrix {
            (matrix.pairs.iter().zip(&matrix.weights.shares))
                .map(|(&(source, target), &weight)| Flow { source, target, weight, size: None })
                .collect()
        } else {
            let all = || (0..model.network.graph().nodes()).collect();
            return Self::Uniform(traffic.endpoints.clone().unwrap_or_else(all));
        };
        flows.sort_by_key(|flow| (flow.source, flow.target));
        Self::Listed(flows)
    }

    /// Visits the flows of each source, or of `most` sources that stand for all. Says which it did.
    pub fn by_source(&self, most: usize, mut visit: impl FnMut(&[Flow])) -> bool {
        match self {
            Self::Uniform(nodes) => {
                for &source in spread(nodes, most) {
                    let targets = nodes.iter().filter(|&&target| target != source);
                    let flow = |&target| Flow { source, target, weight: 1.0, size: None };
                    visit(&targets.map(flow).collect::<Vec<_>>());
                }
                nodes.len() <= most
            }
            Self::Listed(flows) => {
                let groups: Vec<_> = flows.chunk_by(|a, b| a.source == b.source).collect();
                if groups.len() <= most {
                    groups.into_iter().for_each(visit);
                    return true;
                }
                // Sources are picked in proportion to their traffic, so a heavy one is never missed.
                let step = total(flows) / most as f64;
                let mut passed = step / 2.0;
                for group in groups {
                    let weight = total(group);
                    let picks = ((passed + weight) / step).floor() - (passed / step).floor();
                    passed += weight;
                    if picks > 0.0 {
                        let scaled =
                            |flow: &Flow| Flow { weight: flow.weight * picks / weight, ..*flow };
                        visit(&group.iter().map(scaled).collect::<Vec<_>>());
                    }
                }
                false
            }
        }
    }
}

pub(super) fn total(flows: &[Flow]) -> f64 {
    flows.iter().map(|flow| flow.weight).sum()
}

/// At most `most` of the items, evenly spaced.
pub(super) fn spread<T>(items: &[T], most: usize) -> impl Iterator<Item = &T> {
    let count = items.len().min(most);
    (0..count).map(move |index| &items[(2 * index + 1) * items.len() / (2 * count)])
}

/// Smaller shares are the far tails of demand sizes.
pub(super) const NOTICEABLE: f64 = 1e-9;
