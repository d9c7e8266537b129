use super::options::TopologyOptions;
use crate::{
    error::{CommandError, Outcome},
    output::{TableOrJson, columns, json_number, print, print_json, warn},
    reservation::CALENDAR_MARK,
};
use eonsim_study::fronts::{may_draw_over, network_map};
use eonsim_topology::{Band, ExportFormat, Fibre, Link, ReadOptions, Source, Topology};
use serde_json::Value;
use std::{
    collections::HashSet,
    fs,
    path::{Path, PathBuf},
};

/// The arguments of `eonsim topology`.
#[derive(clap::Args)]
pub struct TopologyCommand {
    #[command(flatten)]
    topology: TopologyOptions,
    /// How to print the description
    #[arg(long, value_enum, ignore_case = true, default_value = "table")]
    format: TableOrJson,
    /// Also write the network as .toml, .dot or .json, or draw it as .svg, .png or .pdf
    #[arg(long, value_name = "FILE")]
    export: Option<PathBuf>,
}

impl TopologyCommand {
    pub fn execute(self) -> Outcome {
        let topology = self.topology.load()?;
        if let Some(path) = &self.export {
            export(&topology, path)?;
        }
        let properties = properties(&topology);
        match self.format {
            TableOrJson::Json => print_json(&properties.into_iter().collect()),
            TableOrJson::Table => {
                let known = properties.into_iter().filter(|(_, value)| !value.is_null());
                let row = |(key, value): (&str, Value)| {
                    let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
                    vec![key.replace('_', " "), text]
                };
                print(&columns(&known.map(row).collect::<Vec<_>>(), |_| true))
            }
        }
    }
}

fn properties(topology: &Topology) -> Vec<(&'static str, Value)> {
    let (nodes, links) = (topology.nodes(), topology.links());
    // To the millimetre, which hides the rounding errors of a sum.
    let km = |km: Option<f64>| km.map(|km| json_number((km * 1e6).round() / 1e6)).into();
    let lengths = || links.iter().filter_map(Link::km);
    let pairs: HashSet<_> =
        links.iter().map(|link| (link.from().min(link.to()), link.from().max(link.to()))).collect();
    let unplaced = nodes.iter().filter(|node| node.position().is_none()).count();
    let fibres = || links.iter().flat_map(Link::fibres);
    let having = |has: fn(&Fibre) -> bool| {
        Some(links.iter().filter(|link| link.fibres().any(has)).count()).filter(|&count| count > 0)
    };
    let mut properties = vec![
        ("name", topology.name().into()),
        ("nodes", nodes.len().into()),
        ("links", links.len().into()),
        ("components", topology.components().into()),
        ("total_km", km(Some(topology.total_km()))),
        ("shortest_link_km", km(lengths().reduce(f64::min))),
        ("longest_link_km", km(lengths().reduce(f64::max))),
        ("links_without_km", topology.links_without_km().into()),
        ("one_way_links", links.iter().filter(|link| link.backward().is_none()).count().into()),
        ("parallel_links", (links.len() - pairs.len()).into()),
        ("nodes_without_position", unplaced.into()),
        ("slots", topology.slots().into()),
        ("demands", topology.demands().len().into()),
        ("credit", topology.credit().into()),
    ];
    let optical: [(_, Value); 5] = [
        ("bands", bands(topology).into()),
        ("cores", fibres().filter_map(Fibre::cores).chain(topology.cores()).max().into()),
        ("links_with_own_bands", having(|fibre| fibre.bands().is_some()).into()),
        ("links_with_own_cores", having(|fibre| fibre.cores().is_some()).into()),
        ("links_with_spans", having(|fibre| fibre.spans().is_some()).into()),
    ];
    let last_two = properties.len() - 2;
    properties
        .splice(last_two..last_two, optical.into_iter().filter(|(_, value)| !value.is_null()));
    properties
}

/// The network's bands, and then the names that only links give.
fn bands(topology: &Topology) -> Option<String> {
    let fibres = topology.links().iter().flat_map(Link::fibres);
    let common = topology.bands().unwrap_or_default();
    let mut seen: HashSet<_> = common.iter().map(|band| band.name().to_lowercase()).collect();
    let own = fibres.filter_map(Fibre::bands).flatten().map(Band::name);
    let own = own.filter(|name| seen.insert(name.to_lowercase())).map(str::to_owned);
    let all: Vec<_> = common.iter().map(Band::to_string).chain(own).collect();
    (!all.is_empty()).then(|| all.join("+"))
}

fn export(topology: &Topology, path: &Path) -> Outcome {
    let refuse = |cause, help| CommandError::input(path.display(), cause, help);
    let input = fs::canonicalize(topology.name());
    if input.is_ok_and(|input| fs::canonicalize(path).is_ok_and(|output| input == output)) {
        return Err(refuse("this is the file being read", "export to another name"));
    }
    if let Some(cause) = reason_to_keep(path) {
        return Err(refuse(cause, "export to another name, or remove the file first"));
    }
    let bytes = if let Some(format) = eonsim_figure::Format::from_path(path) {
        let title = Path::new(topology.name()).file_stem().unwrap_or_default().to_string_lossy();
        let map = network_map(topology, |_| None).title(title);
        map.render(format).map_err(CommandError::cannot("draw", path))?
    } else if let Some(format) = ExportFormat::from_path(path) {
        let (text, losses) = topology.export(format)?;
        let warning = |loss| format!("{}: this format cannot keep {loss}", path.display());
        warn(&losses.into_iter().map(warning).collect::<Vec<_>>());
        text.into_bytes()
    } else {
        return Err(refuse(
            "the extension names no format to export",
            "end the name in .toml, .dot, .json, .svg, .png or .pdf",
        ));
    };
    fs::write(path, bytes).map_err(CommandError::cannot("write", path))
}

/// Why the file that is already at `path` may not be replaced.
fn reason_to_keep(path: &Path) -> Option<&'static str> {
    // A device or a pipe loses nothing.
    fs::metadata(path).ok().filter(|old| old.is_file() && old.len() > 0)?;
    if let Some(format) = eonsim_figure::Format::from_path(path) {
        let is_ours = may_draw_over(path, format).unwrap_or(false);
        return (!is_ours).then_some("this file is not a figure from eonsim, so it is kept");
    }
    ExportFormat::from_path(path)?;
    let source = Source::read(path).ok().filter(|source| source.sheet_name().is_none());
    let is_network =
        |source: &Source| Topology::from_source(source, &ReadOptions::default()).is_ok();
    let real = fs::canonicalize(path).unwrap_or(path.to_owned());
    match source.filter(is_network) {
        None => Some("this file is not a network, so it is kept"),
        Some(source) if source.text().starts_with(CALENDAR_MARK) => {
            Some("this file is a calendar with bookings, so it is kept")
        }
        Some(_) if real.ends_with("network.toml") && real.with_file_name("study.json").exists() => {
            Some("this file belongs to stored results, so it is kept")
        }
        Some(_) => None,
    }
}
