//! Requests that have no path, none in reach, or none with enough slots.

use super::offered::{NOTICEABLE, Offered};
use crate::model::{Model, Modulation};
use eonsim_routing::{Graph, Interval, Length, Spectrum, Widths};
use std::{cell::OnceCell, collections::HashMap, ops::Range};

/// The nodes and edges that all searches together may visit, which bounds the time to load.
const SEARCH_BUDGET: usize = 4_000_000;
const FEWEST_SOURCES: usize = 8;
const MOST_TIERS: usize = 8;

/// The fractions of the requests that an empty network blocks, by cause.
#[derive(Default)]
pub(super) struct InfeasibleTraffic {
    pub no_path: f64,
    pub out_of_reach: f64,
    pub too_wide: f64,
    /// The longest shortest path that is out of reach.
    pub farthest: Length,
    /// The slots of every fibre, if all have the whole band.
    pub only_band: Option<usize>,
    pub is_exact: bool,
}

/// `None` if it is clear without a search that every request is feasible.
pub(super) fn infeasible_traffic(model: &Model, offered: &Offered) -> Option<InfeasibleTraffic> {
    let (network, demand) = (&model.network, &model.traffic.demand);
    let least_noise_graph = least_noise_graph(model);
    let graph = least_noise_graph.as_ref().unwrap_or(network.graph());
    let widest = |edge| {
        let in_lane = |lane: &Spectrum| lane.usable(edge).intervals().map(Interval::width).max();
        network.spectra().iter().filter_map(in_lane).max().unwrap_or(0)
    };
    let widest_blocks: Vec<_> = (0..graph.edges()).map(widest).collect();
    let narrowest_block = widest_blocks.iter().copied().min()?;
    // The fraction of the requests that have each size or a larger one.
    let mut tails = vec![0.0; demand.sizes.len() + 1];
    for (size, fraction) in demand.weights.probabilities.iter().enumerate().rev() {
        tails[size] = tails[size + 1] + fraction;
    }
    let noticeable = tails.partition_point(|&tail| tail > NOTICEABLE);
    let best_widths = |size, longest: &dyn Fn() -> Length| {
        // The best of all lanes, so that the infeasible traffic is never overstated.
        let each = (0..network.lanes().len())
            .map(|lane| model.format_table_in(lane, size, longest).widths);
        Widths::new(each.flat_map(|widths| widths.steps().collect::<Vec<_>>()))
    };
    let (mut ranges, mut most_slots) = (Vec::new(), 0);
    for sizes in size_ranges(model).into_iter().filter(|sizes| sizes.start < noticeable) {
        let largest = demand.sizes[sizes.end.min(noticeable) - 1];
        let (reach, slots) =
            best_widths(largest, &|| Length::from_km(1e6)).steps().last().unwrap_or_default();
        most_slots = most_slots.max(slots);
        ranges.push((sizes, reach));
    }
    let least_reach = ranges.iter().map(|(_, reach)| *reach).min()?;
    let is_logarithmic = matches!(model.modulation, Modulation::Logarithmic);
    let all_edges: Length = (0..graph.edges()).map(|edge| graph.length(edge)).sum();
    let topology = network.topology();
    if most_slots <= narrowest_block
        && (is_logarithmic || least_reach >= all_edges)
        && topology.links().iter().all(|link| link.backward().is_some())
        && topology.components() == 1
    {
        return None;
    }

    let tiers = tiers(graph, &widest_blocks, most_slots);
    let sources = SEARCH_BUDGET / ((graph.nodes() + graph.edges()) * (tiers.len() + 1));
    let sources = sources.max(FEWEST_SOURCES);
    let longest = OnceCell::new();
    let longest = || {
        *longest.get_or_init(|| {
            if graph.nodes() <= sources {
                network.shortest_paths().longest
            } else {
                approximate_diameter(graph)
            }
        })
    };
    let mut widths = HashMap::<usize, Widths>::new();
    let only_band = Some(network.spectrum().slots()).filter(|&band| band == narrowest_block);
    let (mut infeasible, mut total) =
        (InfeasibleTraffic { only_band, ..InfeasibleTraffic::default() }, 0.0);
    infeasible.is_exact = offered.by_source(sources, |demands| {
        let shortest = graph.shortest_from(demands[0].source);
        let by_tier: Vec<_> = (tiers.iter())
            .map(|(block, graph)| {
                (*block, graph.as_ref().map(|it| it.shortest_from(demands[0].source)))
            })
            .collect();
        let mut slots = |size: usize, length| {
            widths
                .entry(size)
                .or_insert_with(|| best_widths(demand.sizes[size], &longest))
                .at(length)
        };
        for pair_demand in demands {
            total += pair_demand.weight;
            let Some((length, _)) = shortest[pair_demand.target] else {
                infeasible.no_path += pair_demand.weight;
                continue;
            };
            let mut fits = |size| {
                by_tier.iter().any(|(block, paths)| {
                    let path = paths.as_ref().unwrap_or(&shortest)[pair_demand.target];
                    path.and_then(|(length, _)| slots(size, length)).is_some_and(|it| it <= *block)
                })
            };
            for (sizes, reach) in &ranges {
                let fraction = match pair_demand.size {
                    Some(size) if sizes.contains(&size) => 1.0,
                    Some(_) => continue,
                    None => tails[sizes.start] - tails[sizes.end],
                };
                if !is_logarithmic && length > *reach {
                    infeasible.out_of_reach += pair_demand.weight * fraction;
                    infeasible.farthest = infeasible.farthest.max(length);
                    continue;
                }
                infeasible.too_wide += pair_demand.weight
                    * match pair_demand.size {
                        Some(size) => f64::from(!fits(size)),
                        None => tails[first_too_wide(sizes.clone(), &mut fits)] - tails[sizes.end],
                    };
            }
        }
    });
    for fraction in
        [&mut infeasible.no_path, &mut infeasible.out_of_reach, &mut infeasible.too_wide]
    {
        *fraction /= total;
    }
    Some(infeasible)
}

/// Under a model of noise, the graph whose lengths are the least noise that each edge has in any lane.
fn least_noise_graph(model: &Model) -> Option<Graph> {
    let (graph, lanes) = (model.noise_graph(0)?, model.network.spectra());
    let least = |edge| {
        let present = (0..lanes.len()).filter(|&lane| !lanes[lane].usable(edge).is_empty());
        present
            .filter_map(|lane| Some(model.noise_graph(lane)?.length(edge)))
            .min()
            .unwrap_or_default()
    };
    Some(Graph::new(
        graph.nodes(),
        (0..graph.edges()).map(|edge| (graph.source(edge), graph.target(edge), least(edge))),
    ))
}

/// Groups the edges into tiers by their widest block of slots. Each tier has a width, and the graph
/// of the edges that are so wide, or `None` if all are. If there are many widths, they are rounded
/// up, so that the infeasible traffic is never overstated.
fn tiers(graph: &Graph, widest_blocks: &[usize], most_slots: usize) -> Vec<(usize, Option<Graph>)> {
    let mut widths: Vec<_> = widest_blocks.to_vec();
    widths.sort_unstable();
    widths.dedup_by(|later, earlier| later == earlier || *earlier >= most_slots);
    let widest = widest_blocks.iter().copied().max().unwrap_or(0);
    let tier = |group: &[usize]| {
        let edges = (0..graph.edges()).filter(|&edge| widest_blocks[edge] >= group[0]);
        let edges = edges.map(|edge| (graph.source(edge), graph.target(edge), graph.length(edge)));
        let block = group[group.len() - 1];
        (
            if block >= most_slots { widest } else { block },
            (group[0] > widths[0]).then(|| Graph::new(graph.nodes(), edges)),
        )
    };
    widths.chunks(widths.len().div_ceil(MOST_TIERS)).map(tier).collect()
}

/// Ranges of the demand's sizes that have the same formats. Within one, all sizes have the same
/// reach, and a larger size never needs fewer slots. A size that a format lists is a range by
/// itself.
fn size_ranges(model: &Model) -> Vec<Range<usize>> {
    let listed = model.modulation.formats().iter().flat_map(|format| &format.slots);
    let is_listed = |size: &f64| listed.clone().any(|(gbps, _)| gbps == size);
    let ranges = model.traffic.demand.sizes.chunk_by(|a, b| !is_listed(a) && !is_listed(b));
    ranges.scan(0, |end, range| Some(std::mem::replace(end, *end + range.len())..*end)).collect()
}

/// The first of `sizes` that does not fit, or else the end of the range.
fn first_too_wide(sizes: Range<usize>, mut fits: impl FnMut(usize) -> bool) -> usize {
    if fits(sizes.end - 1) {
        return sizes.end;
    }
    let (mut low, mut high) = (sizes.start, sizes.end - 1);
    while low < high {
        let middle = low.midpoint(high);
        if fits(middle) { low = middle + 1 } else { high = middle }
    }
    low
}

/// Nearly the longest shortest path, from a few searches that each start where the last one ended.
fn approximate_diameter(graph: &Graph) -> Length {
    let farthest = |&(_, node): &(Length, usize)| {
        let paths = graph.shortest_from(node).into_iter().enumerate();
        paths.filter_map(|(node, path)| Some((path?.0, node))).max()
    };
    let ends = std::iter::successors(Some((Length::ZERO, 0)), farthest).take(5);
    ends.map(|(length, _)| length).max().unwrap_or_default()
}
