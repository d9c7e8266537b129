use super::options::ScenarioOptions;
use crate::{error::Outcome, output::print};
use eonsim_sim::{Lane, Network, Plan, Results};
use std::collections::HashSet;

const MAX_VALUES: usize = 8;

/// The arguments of `eonsim check`.
#[derive(clap::Args)]
pub struct CheckCommand {
    #[command(flatten)]
    scenario: ScenarioOptions,
    /// Print the scenario with its includes, settings and defaults filled in
    #[arg(long)]
    resolved: bool,
}

impl CheckCommand {
    pub fn execute(self) -> Outcome {
        let scenario = self.scenario.load()?;
        let plan = scenario.plan();
        if self.resolved {
            return print(plan.resolved_scenario());
        }
        let policies = plan.variants().iter().flat_map(Plan::policies).map(str::to_owned);
        let code = scenario.variants().iter().flat_map(|one| one.python_policies());
        let code = code.map(|(_, policy)| format!("{}:{}", policy.file, policy.entry));
        let loads = plan.variants().iter().flat_map(Plan::loads).map(|load| load.to_string());
        let replications = plan.variants().iter().map(|one| one.replications().to_string());
        let networks = scenario.variants().iter().map(|one| {
            let topology = one.network().topology();
            let (nodes, links) = (topology.nodes().len(), topology.links().len());
            format!("{}: {nodes} nodes, {links} links", topology.name())
        });
        let each = |describe: fn(&Network) -> Option<String>| {
            listed(scenario.variants().iter().filter_map(|one| describe(one.network())), 3, "; ")
        };
        let mut lines = vec![
            ("network", listed(networks, 3, "; ")),
            ("bands", each(bands)),
            ("cores", each(cores)),
            ("policies", listed(policies, usize::MAX, ", ")),
            ("runs code", listed(code, MAX_VALUES, ", ")),
            ("loads", listed(loads, usize::MAX, ", ")),
            ("replications", listed(replications, MAX_VALUES, ", ")),
        ];
        lines.retain(|(_, text)| !text.is_empty());
        for (table, of) in [("vary", Plan::varied as fn(_) -> _), ("average", Plan::averaged)] {
            for (at, (key, _)) in of(plan).into_iter().enumerate() {
                let values = plan.variants().iter().map(|one| of(one)[at].1.to_string());
                lines.push((table, format!("{key} = {}", listed(values, MAX_VALUES, ", "))));
            }
        }
        lines.extend(plan.is_varied().then(|| ("variants", plan.variants().len().to_string())));
        let runs: u64 = Results::new(plan.clone()).missing(1).values().sum();
        let least = if plan.precision().is_some() { "at least " } else { "" };
        lines.push(("runs", format!("{least}{runs}")));
        let line = |(name, text): &(_, String)| {
            format!("  {name:<13} {}\n", text.replace(char::is_control, " "))
        };
        let lines: String = lines.iter().map(line).collect();
        print(&format!("{} is valid\n{lines}", self.scenario.scenario.display()))
    }
}

/// Joins the distinct texts, up to `limit` of them.
fn listed(texts: impl Iterator<Item = String>, limit: usize, between: &str) -> String {
    let mut seen = HashSet::new();
    let mut texts: Vec<_> = texts.filter(|text| seen.insert(text.clone())).collect();
    if texts.len() > limit {
        texts.truncate(limit);
        texts.push(format!("… ({} in all)", seen.len()));
    }
    texts.join(between)
}

fn bands(network: &Network) -> Option<String> {
    let firsts = network.lanes().iter().filter(|lane| lane.core == 0);
    let each = firsts.map(|lane| {
        let extent = extent(network, |other| other.band == lane.band);
        format!("{} ({} slots){extent}", network.band_name(lane.band), lane.slots)
    });
    (!network.band_name(0).is_empty()).then(|| each.collect::<Vec<_>>().join(", "))
}

fn cores(network: &Network) -> Option<String> {
    let last = network.lanes().last()?.core;
    (last > 0).then(|| format!("{}{}", last + 1, extent(network, |lane| lane.core == last)))
}

/// How many links have any of the chosen lanes, unless all do.
fn extent(network: &Network, is_chosen: impl Fn(&Lane) -> bool) -> String {
    let has = |edge: usize| {
        let mut lanes = network.lanes().iter().zip(network.spectra());
        lanes.any(|(lane, spectrum)| is_chosen(lane) && !spectrum.usable(edge).is_empty())
    };
    let edges = network.link_of_edge().iter().enumerate();
    let links: HashSet<_> = edges.filter(|&(edge, _)| has(edge)).map(|(_, link)| link).collect();
    let is_partial = links.len() < network.topology().links().len();
    if is_partial { format!(" on {} of the links", links.len()) } else { String::new() }
}
