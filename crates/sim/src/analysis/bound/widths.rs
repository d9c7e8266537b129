//! The fewest slots that a request can take between two nodes, on any path and in any lane.

use crate::{model::Model, traffic::SizeIndex};
use eonsim_routing::{Graph, Interval, Length};
use std::collections::{BTreeMap, HashMap};

/// With more reaches than this, lengths are rounded down, which can only loosen the bound.
const MOST_REACHES: usize = 4096;

/// The distribution of request widths between two nodes. Pairs at similar distances have the same
/// one.
pub(super) struct WidthMix {
    /// Each least width with its fraction of the requests. Infeasible requests are left out.
    pub widths: Vec<(usize, f64)>,
    /// The sums of fraction × width⁰, width¹ and width².
    pub moments: [f64; 3],
    /// The fraction of the requests that no path and no format can carry.
    pub infeasible: f64,
}

/// A lane, with the most contiguous slots that it has on any edge.
#[derive(Clone, Copy)]
struct LaneWidth {
    lane: usize,
    widest_block: usize,
}

/// Lanes in which every path is equally long.
struct LaneGroup {
    edges: Vec<(usize, usize, Length)>,
    graph: Graph,
    lanes: Vec<LaneWidth>,
    /// The start of each range of path lengths in which no request's width changes.
    length_classes: Vec<Length>,
}

/// Computes the [`WidthMix`] of each pair of nodes, and stores equal ones once.
pub(super) struct WidthMixes<'a> {
    model: &'a Model,
    groups: Vec<LaneGroup>,
    /// The index in `all`, by the length class of the shortest path in each group of lanes.
    known: HashMap<Vec<Option<Length>>, u32>,
    pub all: Vec<WidthMix>,
}

impl<'a> WidthMixes<'a> {
    pub fn new(model: &'a Model) -> Self {
        let (network, mut groups) = (&model.network, Vec::<LaneGroup>::new());
        let cores = if network.layout.core_change { network.layout.cores } else { 1 };
        for lane in 0..network.lanes().len() {
            let graph = model.noise_graph(lane).unwrap_or(network.graph());
            let widest_block = |edge| {
                let spectra = network.spectra()[lane - lane % cores..][..cores].iter();
                let widest =
                    spectra.filter_map(|it| it.usable(edge).intervals().map(Interval::width).max());
                widest.max().unwrap_or(0)
            };
            let widest_blocks: Vec<_> = (0..graph.edges()).map(widest_block).collect();
            let edges: Vec<_> = (0..graph.edges())
                .filter(|&edge| widest_blocks[edge] > 0)
                .map(|edge| (graph.source(edge), graph.target(edge), graph.length(edge)))
                .collect();
            let at = groups.iter().position(|group| group.edges == edges).unwrap_or_else(|| {
                let graph = Graph::new(graph.nodes(), edges.iter().copied());
                groups.push(LaneGroup {
                    edges,
                    graph,
                    lanes: Vec::new(),
                    length_classes: Vec::new(),
                });
                groups.len() - 1
            });
            groups[at].lanes.push(LaneWidth {
                lane,
                widest_block: widest_blocks.into_iter().max().unwrap_or(0),
            });
        }
        for group in &mut groups {
            group.length_classes = length_classes(model, &group.lanes);
        }
        Self { model, groups, known: HashMap::new(), all: Vec::new() }
    }

    /// The number of the mix from `source` to each of `targets`.
    pub fn between(&mut self, source: usize, targets: impl Iterator<Item = usize>) -> Vec<u32> {
        let paths: Vec<_> = self.groups.iter().map(|it| it.graph.shortest_from(source)).collect();
        let mut lengths = Vec::new();
        let number = |target: usize| {
            lengths.clear();
            lengths.extend(self.groups.iter().zip(&paths).map(|(group, paths)| {
                let (length, _) = paths[target]?;
                Some(
                    group.length_classes
                        [group.length_classes.partition_point(|&from| from <= length) - 1],
                )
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

    fn mix(&self, lengths: &[Option<Length>]) -> WidthMix {
        let (mut fractions, mut infeasible) = (BTreeMap::new(), 0.0);
        for (size_index, fraction) in
            self.model.traffic.demand.weights.probabilities.iter().enumerate()
        {
            let in_lanes = self.groups.iter().zip(lengths).flat_map(|(group, &length)| {
                group.lanes.iter().filter_map(move |&LaneWidth { lane, widest_block }| {
                    self.model
                        .format_table(SizeIndex(size_index), lane)
                        .widths
                        .at(length?)
                        .filter(|&width| width <= widest_block)
                })
            });
            *in_lanes
                .min()
                .map_or(&mut infeasible, |width| fractions.entry(width).or_insert(0.0)) += fraction;
        }
        let widths: Vec<(usize, f64)> = fractions.into_iter().collect();
        let moment = |power| {
            widths.iter().map(|&(width, fraction)| fraction * width.pow(power) as f64).sum()
        };
        WidthMix { moments: [0, 1, 2].map(moment), widths, infeasible }
    }
}

fn length_classes(model: &Model, lanes: &[LaneWidth]) -> Vec<Length> {
    let mut starts = vec![Length::ZERO];
    for &LaneWidth { lane, .. } in lanes {
        for size_index in 0..model.traffic.demand.sizes.len() {
            let steps = model.format_table(SizeIndex(size_index), lane).widths.steps();
            starts.extend(steps.map(|(reach, _)| Length::from_mm(reach.mm().saturating_add(1))));
        }
        starts.sort_unstable();
        starts.dedup();
    }
    starts.iter().copied().step_by(starts.len().div_ceil(MOST_REACHES)).collect()
}
