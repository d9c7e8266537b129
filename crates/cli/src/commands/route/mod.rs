//! `eonsim route`: one search of generic Dijkstra, or for a disjoint pair. `path_row` prints the paths.

mod path_row;

use super::options::{TopologyOptions, node};
use crate::{
    error::{CommandError, Outcome},
    output::{TableOrJson, json_number, print_json, warn},
};
use eonsim_routing::{DisjointPair, Length, Query, Risks, SlotSet, Widths, efficient_paths};
use eonsim_sim::Network;
use eonsim_topology::Band;
use path_row::{PathRow, print_rows};
use serde_json::json;

/// The slots of a network whose file gives no number: the C band in slots of 12.5 GHz.
const DEFAULT_SLOTS: usize = 320;

/// The arguments of `eonsim route`.
#[derive(clap::Args)]
pub struct RouteCommand {
    #[command(flatten)]
    topology: TopologyOptions,
    /// The source node
    #[arg(long, value_name = "NODE")]
    from: String,
    /// Show only the paths to this node
    #[arg(long, value_name = "NODE")]
    to: Option<String>,
    /// Show only paths with at least this many contiguous free slots
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    slots: u32,
    /// Show the pair of disjoint paths of least total length, each with --slots free slots
    #[arg(long, requires = "to")]
    protect: bool,
    /// Whether the paths of --protect are link-disjoint or node-disjoint
    #[arg(long, value_enum, ignore_case = true, requires = "protect", default_value = "link")]
    disjoint: Disjoint,
    /// The maximum number of search steps for --protect
    #[arg(long, value_name = "N", requires = "protect", default_value_t = DisjointPair::DEFAULT_LIMIT as u32, value_parser = clap::value_parser!(u32).range(1..=10_000_000))]
    search_limit: u32,
    /// The frequency slots on each link [default: the file's, or else 320]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=8192))]
    band: Option<u16>,
    /// The bands in their order, such as C:320,L:480, or by name alone [default: the file's]
    #[arg(long, value_name = "BANDS", value_delimiter = ',', conflicts_with = "band")]
    bands: Vec<Band>,
    /// The cores on each link [default: the file's, or else 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=64))]
    cores: Option<u8>,
    /// The length of links that have none
    #[arg(long, value_name = "KM")]
    default_km: Option<f64>,
    /// How to print the paths
    #[arg(long, value_enum, ignore_case = true, default_value = "table")]
    format: TableOrJson,
}

/// Whether two paths must be link-disjoint or node-disjoint.
#[derive(Clone, Copy, clap::ValueEnum)]
enum Disjoint {
    Link,
    Node,
}

impl RouteCommand {
    pub fn execute(self) -> Outcome {
        let network = self.network()?;
        let (topology, graph) = (network.topology(), network.graph());
        let finder = topology.node_finder([&self.from].into_iter().chain(&self.to), None);
        warn(finder.doubt().map(str::to_owned).as_slice());
        let source = node(&finder, "--from", &self.from)?;
        let target = self.to.as_ref().map(|name| node(&finder, "--to", name)).transpose()?;
        if let (true, Some(target)) = (self.protect, target) {
            return self.show_pair(&network, source, target);
        }

        let search = |lane| efficient_paths(graph, lane, source, |edge| graph.length(edge));
        let trees: Vec<_> = network.spectra().iter().map(search).collect();
        let mut shown = Vec::new();
        for node in target.map_or(0..graph.nodes(), |target| target..target + 1) {
            let before = shown.len();
            for (lane, tree) in trees.iter().enumerate() {
                let labels = tree.labels(node).iter();
                let wide = labels.filter(|label| label.slots().width() >= self.slots as usize);
                shown.extend(
                    wide.map(|it| PathRow::new(&network, source, &tree.path(it), lane, it.slots())),
                );
            }
            shown[before..].sort_by(|a, b| a.km.total_cmp(&b.km));
        }
        match self.format {
            TableOrJson::Json => print_json(
                &json!({ "labels": shown.iter().map(PathRow::json).collect::<Vec<_>>() }),
            ),
            TableOrJson::Table => print_rows(&shown, "No path has room."),
        }
    }

    fn show_pair(&self, network: &Network, source: usize, target: usize) -> Outcome {
        if source == target {
            let help = "give --to another node than --from";
            return Err(CommandError::input(
                "--protect",
                "two paths need two different ends",
                help,
            ));
        }
        let (graph, lanes, width) = (network.graph(), network.spectra(), self.slots as usize);
        let (widths, groups) = (Widths::fixed(width), network.topology().risk_groups());
        let groups = groups.iter().map(|group| (&group.links[..], &group.nodes[..]));
        let risks = Risks::of_groups(network.link_of_edge(), groups);
        let risks = match self.disjoint {
            Disjoint::Link => risks,
            Disjoint::Node => risks.with_nodes(),
        };
        let mut search = DisjointPair::avoiding(risks, self.search_limit as usize);
        let layers: Vec<_> =
            lanes.iter().map(|lane| Query::new(graph, lane, source, target, &widths)).collect();
        let pair = search.search_among(&layers);
        let total =
            pair.map(|pair| pair.iter().map(|path| graph.path_length(path)).sum::<Length>().km());
        let show = |path: &Vec<usize>| {
            let in_lane = |lane: usize| {
                let mut free = SlotSet::default();
                lanes[lane].starts(path, 1, &mut free);
                let slots = free.intervals().find(|run| run.width() >= width)?;
                Some(PathRow::new(network, source, path, lane, slots))
            };
            (0..lanes.len()).find_map(in_lane).expect("the path has room")
        };
        let shown: Vec<_> = pair.into_iter().flatten().map(show).collect();
        let paths: Vec<_> = shown.iter().map(PathRow::json).collect();
        let mut answer = json!({ "cost": total.map(json_number), "paths": paths });
        if search.hit_limit() {
            warn(&["the search hit --search-limit, so it may have missed a pair or a shorter one"
                .to_owned()]);
            answer["hit_search_limit"] = true.into();
        }
        match self.format {
            TableOrJson::Json => print_json(&answer),
            TableOrJson::Table => print_rows(&shown, "Found no two disjoint paths with room."),
        }
    }

    fn network(&self) -> Outcome<Network> {
        let topology = self.topology.load()?;
        let build = |slots| {
            let cores = self.cores.map(usize::from);
            Network::with_lanes(topology.clone(), slots, &self.bands, cores, self.default_km)
        };
        let (network, warnings) = match build(self.band.map(usize::from)) {
            // If this builds, a number of slots was all that was missing.
            Err(_) if self.band.is_none() => {
                let built = build(Some(DEFAULT_SLOTS))?;
                warn(&[format!(
                    "{} does not say how many slots its links have; taking {DEFAULT_SLOTS} (see --band)",
                    topology.name()
                )]);
                built
            }
            built => built?,
        };
        warn(&warnings);
        Ok(network)
    }
}
