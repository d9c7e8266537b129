//! Requests that have no path, none in reach, or none with enough slots.

use super::offered::{NOTICEABLE, Offered};
use crate::model::{Model, Modulation};
use eonsim_routing::{Graph, Interval, Length, Spectrum, Widths};
use std::{cell::OnceCell, collections::HashMap, ops::Range};

/// The nodes and edges that all searches together may visit, which bounds the time to load.
const STEPS: usize = 4_000_000;
const FEWEST_SOURCES: usize = 8;
const MOST_TIERS: usize = 8;

/// Shares of the requests.
#[derive(Default)]
pub(super) struct Losses {
    pub no_path: f64,
    pub out_of_reach: f64,
    pub too_wide: f64,
    /// The longest shortest path that is out of reach.
    pub farthest: Length,
    /// The slots of every fibre, if all have the whole band.
    pub only_band: Option<usize>,
    pub is_exact: bool,
}

/// Nothing, where it is plain without a search that there are none.
pub(super) fn losses(model: &Model, offered: &Offered) -> Option<Losses> {
    let (network, demand) = (&model.network, &model.traffic.demand);
    let quietest = quietest(model);
    let graph = quietest.as_ref().unwrap_or(network.graph());
    let widest = |edge| {
        let in_lane = |lane: &Spectrum| lane.usable(edge).intervals().map(Interval::width).max();
        network.spectra().iter().filter_map(in_lane).max().unwrap_or(0)
    };
    let rooms: Vec<_> = (0..graph.edges()).map(widest).collect();
    let least_room = rooms.iter().copied().min()?;
    // The share of the requests that have each size or a larger one.
    let mut tails = vec![0.0; demand.sizes.len() + 1];
    for (size, share) in demand.weights.shares.iter().enumerate().rev() {
        tails[size] = tails[size + 1] + share;
    }
    let noticeable = tails.partition_point(|&tail| tail > NOTICEABLE);
    let stairs = |size, longest: &dyn Fn() -> Length| {
        // The best of all lanes, so that no loss is overstated.
        let each = (0..network.lanes().len())
            .map(|lane| model.format_table_in(lane, size, longest).widths);
        Widths::new(each.flat_map(|widths| widths.steps().collect::<Vec<_>>()))
    };
    let (mut runs, mut most_slots) = (Vec::new(), 0);
    for sizes in runs_of_sizes(model).into_iter().filter(|sizes| sizes.start < noticeable) {
        let largest = demand.sizes[sizes.end.min(noticeable) - 1];
        let (reach, slots) =
            stairs(largest, &|| Length::from_km(1e6)).steps().last().unwrap_or_default();
        most_slots = most_slots.max(slots);
        runs.push((sizes, reach));
    }
    let least_reach = runs.iter().map(|(_, reach)| *reach).min()?;
    let is_logarithmic = matches!(model.modulation, Modulation::Logarithmic);
    let all_edges: Length = (0..graph.edges()).map(|edge| graph.length(edge)).sum();
    let topology = network.topology();
    if most_slots <= least_room
        && (is_logarithmic || least_reach >= all_edges)
        && topology.links().iter().all(|link| link.backward().is_some())
        && topology.components() == 1
    {
        return None;
    }

    let tiers = tiers(graph, &rooms, most_slots);
    let sources = STEPS / ((graph.nodes() + graph.edges()) * (tiers.len() + 1));
    let sources = sources.max(FEWEST_SOURCES);
    let longest = OnceCell::new();
    let longest = || {
        *longest.get_or_init(|| {
            if graph.nodes() <= sources {
                network.shortest_paths().longest
            } else {
                far_apart(graph)
            }
        })
    };
    let mut widths = HashMap::<usize, Widths>::new();
    let only_band = Some(network.spectrum().slots()).filter(|&band| band == least_room);
    let (mut lost, mut total) = (Losses { only_band, ..Losses::default() }, 0.0);
    lost.is_exact = offered.by_source(sources, |flows| {
        let shortest = graph.shortest_from(flows[0].source);
        let by_tier: Vec<_> = (tiers.iter())
            .map(|(room, graph)| {
                (*room, graph.as_ref().map(|it| it.shortest_from(flows[0].source)))
            })
            .collect();
        let mut slots = |size: usize, length| {
            widths.entry(size).or_insert_with(|| stairs(demand.sizes[size], &longest)).at(length)
        };
        for flow in flows {
            total += flow.weight;
            let Some((length, _)) = shortest[flow.target] else {
                lost.no_path += flow.weight;
                continue;
            };
            let mut fits = |size| {
                by_tier.iter().any(|(room, paths)| {
                    let path = paths.as_ref().unwrap_or(&shortest)[flow.target];
                    path.and_then(|(length, _)| slots(size, length)).is_some_and(|it| it <= *room)
                })
            };
            for (sizes, reach) in &runs {
                let share = match flow.size {
                    Some(size) if sizes.contains(&size) => 1.0,
                    Some(_) => continue,
                    None => tails[sizes.start] - tails[sizes.end],
                };
                if !is_logarithmic && length > *reach {
                    lost.out_of_reach += flow.weight * share;
                    lost.farthest = lost.farthest.max(length);
                    continue;
                }
                lost.too_wide += flow.weight
                    * match flow.size {
                        Some(size) => f64::from(!fits(size)),
                        None => tails[first_misfit(sizes.clone(), &mut fits)] - tails[sizes.end],
                    };
            }
        }
    });
    for share in [&mut lost.no_path, &mut lost.out_of_reach, &mut lost.too_wide] {
        *share /= total;
    }
    Some(lost)
}

/// Under a model of noise, the graph whose lengths are the least noise that each edge has in any lane.
fn quietest(model: &Model) -> Option<Graph> {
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

/// For each width, the edges that have room for it, unless all have. Where there are many widths,
/// edges count as having the room of the next tier, so that no loss is overstated.
fn tiers(graph: &Graph, rooms: &[usize], most_slots: usize) -> Vec<(usize, Option<Graph>)> {
    let mut widths: Vec<_> = rooms.to_vec();
    widths.sort_unstable();
    widths.dedup_by(|later, earlier| later == earlier || *earlier >= most_slots);
    let widest = rooms.iter().copied().max().unwrap_or(0);
    let tier = |group: &[usize]| {
        let edges = (0..graph.edges()).filter(|&edge| rooms[edge] >= group[0]);
        let edges = edges.map(|edge| (graph.source(edge), graph.target(edge), graph.length(edge)));
        let room = group[group.len() - 1];
        (
            if room >= most_slots { widest } else { room },
            (group[0] > widths[0]).then(|| Graph::new(graph.nodes(), edges)),
        )
    };
    widths.chunks(widths.len().div_ceil(MOST_TIERS)).map(tier).collect()
}

/// Runs of the demand's sizes that have the same formats. Within one, all sizes have the same reach,
/// and a larger size never needs fewer slots. A size that a format lists is a run by itself.
fn runs_of_sizes(model: &Model) -> Vec<Range<usize>> {
    let listed = model.modulation.formats().iter().flat_map(|format| &format.slots);
    let is_listed = |size: &f64| listed.clone().any(|(gbps, _)| gbps == size);
    let runs = model.traffic.demand.sizes.chunk_by(|a, b| !is_listed(a) && !is_listed(b));
    runs.scan(0, |end, run| Some(std::mem::replace(end, *end + run.len())..*end)).collect()
}

/// The first of a run of sizes that does not fit, or else the run's end.
fn first_misfit(sizes: Range<usize>, mut fits: impl FnMut(usize) -> bool) -> usize {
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
fn far_apart(graph: &Graph) -> Length {
    let farthest = |&(_, node): &(Length, usize)| {
        let paths = graph.shortest_from(node).into_iter().enumerate();
        paths.filter_map(|(node, path)| Some((path?.0, node))).max()
    };
    let ends = std::iter::successors(Some((Length::ZERO, 0)), farthest).take(5);
    ends.map(|(length, _)| length).max().unwrap_or_default()
}
