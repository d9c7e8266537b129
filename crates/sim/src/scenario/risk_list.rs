//! Collects what can fail, from the network's file and from `[failures]`, with the names that a
//! table of events may use.

use super::syntax::{Field, Kind};
use crate::{
    limits,
    model::{Risk, RiskKind},
    network::Network,
};
use eonsim_input::InputError;
use std::collections::HashMap;

/// The risks of a scenario that is being read.
pub(crate) struct RiskList {
    pub all: Vec<Risk>,
    pub group_names: Names,
    pub region_names: Names,
    /// A link that is in several of the scenario's own groups.
    pub overlap: Option<usize>,
}

/// The risk that each name stands for. A name of several risks maps to `None`.
#[derive(Default)]
pub(crate) struct Names(HashMap<String, Option<usize>>);

impl Names {
    pub fn insert(&mut self, name: String, risk: usize) {
        self.0.entry(name).or_insert(Some(risk)).take_if(|first| *first != risk);
    }

    /// `kind` is what the messages call the risk.
    pub fn find(&self, kind: &str, name: &str) -> Result<usize, String> {
        match self.0.get(name) {
            Some(&Some(risk)) => Ok(risk),
            Some(None) => Err(format!("several {kind}s are called `{name}`")),
            None => Err(format!(
                "no {kind} is called `{name}`; give its name, or its number in `failures.{kind}s`, counted from 0"
            )),
        }
    }
}

impl RiskList {
    /// The SRLGs of `failures.groups` and of the network's file. Any other link is a group by itself.
    pub fn of_groups(field: Option<Field<'_>>, network: &Network) -> Result<Self, InputError> {
        let group = |links, nodes, label| Risk { kind: RiskKind::Group, links, nodes, label };
        let listed = field.map_or(Ok(Vec::new()), |field| field.list(limits::RISK_GROUPS))?;
        let listed: Vec<_> =
            listed.iter().map(|it| links_of(it, network)).collect::<Result<_, _>>()?;
        let mut is_grouped = vec![false; network.topology().links().len()];
        let mut overlap = None;
        for &link in listed.iter().flatten() {
            overlap = overlap.or(std::mem::replace(&mut is_grouped[link], true).then_some(link));
        }
        let (mut groups, mut restated) = (Vec::new(), HashMap::new());
        for (number, links) in listed.iter().enumerate() {
            let label = overlap.map_or(String::new(), |_| format!("group {number}"));
            groups.push((group(links.clone(), Vec::new(), label), vec![number.to_string()]));
            restated.insert(links, number);
        }
        for own in network.topology().risk_groups() {
            if own.nodes.is_empty() {
                own.links.iter().for_each(|&link| is_grouped[link] = true);
                // A scenario that repeats a group of the file does not make it fail twice as often.
                if let Some(number) = restated.remove(&own.links) {
                    groups[number].1.push(own.name);
                    continue;
                }
            }
            groups
                .push((group(own.links, own.nodes, format!("group {}", own.name)), vec![own.name]));
        }
        let alone = (0..is_grouped.len()).filter(|&link| !is_grouped[link]);
        groups.extend(alone.map(|link| (group(vec![link], Vec::new(), String::new()), Vec::new())));
        // The random failures are drawn in this order, so it must not depend on any name.
        groups.sort_by(|(a, _), (b, _)| (&a.nodes, &a.links).cmp(&(&b.nodes, &b.links)));
        let (mut all, mut group_names) = (Vec::new(), Names::default());
        for (group, names) in groups {
            names.into_iter().for_each(|name| group_names.insert(name, all.len()));
            all.push(group);
        }
        Ok(Self { all, group_names, region_names: Names::default(), overlap })
    }

    /// Adds a risk, and returns its index.
    pub fn add(&mut self, risk: Risk) -> usize {
        self.all.push(risk);
        self.all.len() - 1
    }

    /// Makes every node a risk, and returns the index of the first.
    pub fn add_nodes(&mut self, network: &Network) -> usize {
        let (topology, first) = (network.topology(), self.all.len());
        self.all.extend(topology.nodes().iter().enumerate().map(|(index, node)| Risk {
            kind: RiskKind::Node,
            links: Vec::new(),
            nodes: vec![index],
            label: format!("node {}", node.name()),
        }));
        for (index, link) in topology.links().iter().enumerate() {
            for node in [link.from(), link.to()] {
                self.all[first + node].links.push(index);
            }
        }
        first
    }
}

/// The links of one of `failures.groups`, in ascending order.
fn links_of(group: &Field<'_>, network: &Network) -> Result<Vec<usize>, InputError> {
    if !matches!(group.item.kind, Kind::List(_)) {
        return Err(group.error("must be a list of lists, as in [[0, 1], [\"a > b\", \"a > c\"]]"));
    }
    let (count, mut links) = (network.topology().links().len(), std::collections::BTreeSet::new());
    for member in group.list(count)? {
        let link = match member.text().map(|text| text.split_once('>')) {
            Ok(Some((from, to))) => link_between(network, [from.trim(), to.trim()])
                .map_err(|cause| member.error(format!("names no link: {cause}")))?,
            _ => member
                .whole(0..=count as u64 - 1)
                .map_err(|error| error.with_help("or name its ends, as in \"a > b\""))?
                as usize,
        };
        if !links.insert(link) {
            return Err(member.error(format!("has link {link} twice in one group")));
        }
    }
    Ok(links.into_iter().collect())
}

/// The one link between two nodes, whichever way it runs.
pub(crate) fn link_between(network: &Network, names: [&str; 2]) -> Result<usize, String> {
    let (topology, graph) = (network.topology(), network.graph());
    let (from, to) = (topology.find_node(names[0])?, topology.find_node(names[1])?);
    let edges = [(from, to), (to, from)].into_iter().flat_map(|(from, to)| {
        graph.edges_from(from).filter(move |&edge| graph.target(edge) == to)
    });
    let links =
        std::collections::BTreeSet::from_iter(edges.map(|edge| network.link_of_edge()[edge]));
    match Vec::from_iter(links)[..] {
        [link] => Ok(link),
        [] => Err(format!("none joins `{}` and `{}`", names[0], names[1])),
        ref links => Err(format!(
            "the links {links:?} all join `{}` and `{}`, so give its number",
            names[0], names[1]
        )),
    }
}
