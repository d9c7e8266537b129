//! The fewest slots that a request can take between two nodes, on any path and in any lane.

use crate::model::Model;
use eonsim_routing::{Graph, Interval, Length};
use std::collections::{BTreeMap, HashMap};

/// With more reaches than this, lengths are rounded down, which can only loosen a limit.
const MOST_REACHES: usize = 4096;

/// The requests of those pairs of nodes that are equally far apart, as the formats see it.
pub(super) struct Mix {
    /// Each least width with its share of the requests. Those that nothing can carry are left out.
    pub widths: Vec<(usize, f64)>,
    /// The sums of share × width⁰, width¹ and width².
    pub moments: [f64; 3],
    /// The share that nothing can carry.
    pub lost: f64,
}

/// Lanes in which every path is equally long.
struct Layer {
    edges: Vec<(usize, usize, Length)>,
    graph: Graph,
    /// Each with the most slots that lie side by side on any of its edges.
    lanes: Vec<(usize, usize)>,
    /// The least length of each stretch in which no width changes.
    stretches: Vec<Length>,
}

pub(super) struct Mixes<'a> {
    model: &'a Model,
    layers: Vec<Layer>,
    /// By the stretch in each layer that has a path.
    known: HashMap<Vec<Option<Length>>, u32>,
    pub all: Vec<Mix>,
}

impl<'a> Mixes<'a> {
    pub fn new(model: &'a Model) -> Self {
        let (network, mut layers) = (&model.network, Vec::<Layer>::new());
        let cores = if network.layout.core_change { network.layout.cores } else { 1 };
        for lane in 0..network.lanes().len() {
            let graph = model.noise_graph(lane).unwrap_or(network.graph());
            let room = |edge| {
                let spectra = network.spectra()[lane - lane % cores..][..cores].iter();
                let widest =
                    spectra.filter_map(|it| it.usable(edge).intervals().map(Interval::width).max());
                widest.max().unwrap_or(0)
            };
            let rooms: Vec<_> = (0..graph.edges()).map(room).collect();
            let edges: Vec<_> = (0..graph.edges())
                .filter(|&edge| rooms[edge] > 0)
                .map(|edge| (graph.source(edge), graph.target(edge), graph.length(edge)))
                .collect();
            let at = layers.iter().position(|layer| layer.edges == edges).unwrap_or_else(|| {
                let graph = Graph::new(graph.nodes(), edges.iter().copied());
                layers.push(Layer { edges, graph, lanes: Vec::new(), stretches: Vec::new() });
                layers.len() - 1
            });
            layers[at].lanes.push((lane, rooms.into_iter().max().unwrap_or(0)));
        }
        for layer in &mut layers {
            layer.stretches = stretches(model, &layer.lanes);
        }
        Self { model, layers, known: HashMap::new(), all: Vec::new() }
    }

    /// The number of the mix from `source` to each of `targets`.
    pub fn between(&mut self, source: usize, targets: impl Iterator<Item = usize>) -> Vec<u32> {
        let paths: Vec<_> = self.layers.iter().map(|it| it.graph.shortest_from(source)).collect();
        let mut lengths = Vec::new();
        let number = |target: usize| {
            lengths.clear();
            lengths.extend(self.layers.iter().zip(&paths).map(|(layer, paths)| {
                let (length, _) = paths[target]?;
                Some(layer.stretches[layer.stretches.partition_point(|&from| from <= length) - 1])
            }));
            self.known.get(&lengths).copied().unwrap_or_else(|| {
                let number = self.all.len() as u32;
                self.all.push(self.mix(&lengths));
                self.known.insert(lengths.clone(), number);
                number
            })
        };
        targets.map(number).collect()
    }

    fn mix(&self, lengths: &[Option<Length>]) -> Mix {
        let (mut shares, mut lost) = (BTreeMap::new(), 0.0);
        for (size, share) in self.model.traffic.demand.weights.shares.iter().enumerate() {
            let in_lanes = self.layers.iter().zip(lengths).flat_map(|(layer, &length)| {
                layer.lanes.iter().filter_map(move |&(lane, room)| {
                    self.model
                        .format_table(size, lane)
                        .widths
                        .at(length?)
                        .filter(|&width| width <= room)
                })
            });
            *in_lanes.min().map_or(&mut lost, |width| shares.entry(width).or_insert(0.0)) += share;
        }
        let widths: Vec<(usize, f64)> = shares.into_iter().collect();
        let moment =
            |power| widths.iter().map(|&(width, share)| share * width.pow(power) as f64).sum();
        Mix { moments: [0, 1, 2].map(moment), widths, lost }
    }
}

fn stretches(model: &Model, lanes: &[(usize, usize)]) -> Vec<Length> {
    let mut starts = vec![Length::ZERO];
    for &(lane, _) in lanes {
        for size in 0..model.traffic.demand.sizes.len() {
            let steps = model.format_table(size, lane).widths.steps();
            starts.extend(steps.map(|(reach, _)| Length::from_mm(reach.mm().saturating_add(1))));
        }
        starts.sort_unstable();
        starts.dedup();
    }
    starts.iter().copied().step_by(starts.len().div_ceil(MOST_REACHES)).collect()
}
