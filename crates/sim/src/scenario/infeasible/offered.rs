//! How the requests divide among the pairs of nodes.

use crate::{model::Model, traffic::Matrix};

/// Requests between two nodes.
#[derive(Clone, Copy)]
pub(super) struct PairDemand {
    pub source: usize,
    pub target: usize,
    pub weight: f64,
    /// An index into the demand's sizes, or `None` if the requests follow the distribution of sizes.
    pub size: Option<usize>,
}

/// The offered traffic, by pair of nodes.
pub(super) enum Offered {
    /// All ordered pairs of these nodes alike.
    Uniform(Vec<usize>),
    /// In the order of their sources, and then of their targets.
    Listed(Vec<PairDemand>),
}

impl Offered {
    pub fn new(model: &Model) -> Self {
        Self::of(model, model.traffic.matrix.as_ref(), None)
    }

    pub fn of_class(model: &Model, class: usize) -> Self {
        let matrix = model.traffic.classes.offered.get(class).and_then(|it| it.matrix.as_ref());
        Self::of(model, matrix, Some(class))
    }

    /// The requests of a trace, in one class or in all, or else those of `matrix`.
    fn of(model: &Model, matrix: Option<&Matrix>, class: Option<usize>) -> Self {
        let traffic = &model.traffic;
        let mut demands: Vec<_> = if let Some(trace) = &traffic.trace {
            let pair_demand = |one: &crate::traffic::Arrival| PairDemand {
                source: one.source,
                target: one.target,
                weight: 1.0,
                size: Some(one.size_index.0),
            };
            let kept = trace
                .iter()
                .filter(|one| class.is_none_or(|class| class == usize::from(one.class)));
            kept.map(pair_demand).collect()
        } else if let Some(matrix) = matrix {
            (matrix.pairs.iter().zip(&matrix.weights.probabilities))
                .map(|(&(source, target), &weight)| PairDemand {
                    source,
                    target,
                    weight,
                    size: None,
                })
                .collect()
        } else {
            let all = || (0..model.network.graph().nodes()).collect();
            return Self::Uniform(traffic.endpoints.clone().unwrap_or_else(all));
        };
        demands.sort_by_key(|pair_demand| (pair_demand.source, pair_demand.target));
        Self::Listed(demands)
    }

    /// Visits the demands of each source, or of a sample of `most` sources. Returns whether it
    /// visited all.
    pub fn by_source(&self, most: usize, mut visit: impl FnMut(&[PairDemand])) -> bool {
        match self {
            Self::Uniform(nodes) => {
                for &source in evenly_spaced(nodes, most) {
                    let targets = nodes.iter().filter(|&&target| target != source);
                    let pair_demand =
                        |&target| PairDemand { source, target, weight: 1.0, size: None };
                    visit(&targets.map(pair_demand).collect::<Vec<_>>());
                }
                nodes.len() <= most
            }
            Self::Listed(demands) => {
                let groups: Vec<_> = demands.chunk_by(|a, b| a.source == b.source).collect();
                if groups.len() <= most {
                    groups.into_iter().for_each(visit);
                    return true;
                }
                // Sources are picked in proportion to their traffic, so a heavy one is never missed.
                let step = total(demands) / most as f64;
                let mut passed = step / 2.0;
                for group in groups {
                    let weight = total(group);
                    let picks = ((passed + weight) / step).floor() - (passed / step).floor();
                    passed += weight;
                    if picks > 0.0 {
                        let scaled = |pair_demand: &PairDemand| PairDemand {
                            weight: pair_demand.weight * picks / weight,
                            ..*pair_demand
                        };
                        visit(&group.iter().map(scaled).collect::<Vec<_>>());
                    }
                }
                false
            }
        }
    }
}

pub(super) fn total(demands: &[PairDemand]) -> f64 {
    demands.iter().map(|pair_demand| pair_demand.weight).sum()
}

/// At most `most` of the items, evenly spaced.
pub(super) fn evenly_spaced<T>(items: &[T], most: usize) -> impl Iterator<Item = &T> {
    let count = items.len().min(most);
    (0..count).map(move |index| &items[(2 * index + 1) * items.len() / (2 * count)])
}

/// A smaller fraction of the requests gets no warning. It comes from the far tail of the sizes.
pub(super) const NOTICEABLE: f64 = 1e-9;
