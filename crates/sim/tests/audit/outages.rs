//! A random scenario's failures.

use crate::case::Case;
use rand::{Rng, RngExt, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::collections::BTreeSet;

/// What one failure takes down.
#[derive(Clone)]
pub struct Risk {
    /// The `cause` of its rows in the log.
    pub label: String,
    pub links: Vec<usize>,
    /// Only a group has none.
    pub nodes: Vec<usize>,
}

pub struct Failures {
    groups: Vec<Vec<usize>>,
    /// Whether the network's file has the groups, and not the scenario.
    are_in_file: bool,
    nodes_fail: bool,
    /// The node at the centre of a region. Node i lies on the equator at longitude i.
    centre: Option<usize>,
    /// The groups, the other links, the nodes and the region.
    pub risks: Vec<Risk>,
    /// A list in place of random times.
    pub events: Option<String>,
    /// The time and the risk of each of its rows.
    turns: Vec<(f64, usize)>,
}

impl Failures {
    pub fn random(case: &Case, rng: &mut impl Rng) -> Self {
        let (links, own) = (case.links.len(), &mut Xoshiro256PlusPlus::seed_from_u64(!case.seed));
        let mut groups =
            Vec::from_iter(rng.random_bool(0.4).then(|| vec![0, rng.random_range(1..links)]));
        if !groups.is_empty() && own.random_bool(0.6) {
            groups.push(Vec::from_iter(BTreeSet::from([groups[0][1], own.random_range(1..links)])));
        }
        let mut failures = Self {
            groups,
            are_in_file: own.random_bool(0.4),
            nodes_fail: own.random_bool(0.4),
            centre: own.random_bool(0.3).then(|| own.random_range(0..case.nodes())),
            risks: Vec::new(),
            events: None,
            turns: Vec::new(),
        };
        let cells = failures.list_risks(case);
        if rng.random_bool(0.4) {
            // Whole times, which a trace's arrivals and departures share.
            let start = if case.trace.is_some() { 1000 } else { 0 };
            let mut text = "time,event,link,group,node,region\n".to_owned();
            for time in start..start + 45 {
                let link = rng.random_range(0..links);
                let down = failures.risks_down(time.into());
                let risk = match down.choose(own) {
                    // A table that names one node makes all of them risks.
                    None if failures.nodes_fail && time == start => {
                        failures.risks.iter().position(|it| it.label == "node n0").unwrap()
                    }
                    Some(&risk) if own.random_bool(0.4) => risk,
                    _ if own.random_bool(0.5) => own.random_range(0..cells.len()),
                    _ => failures.risks.iter().position(|it| it.links.contains(&link)).unwrap(),
                };
                let event = if down.contains(&risk) { "repair" } else { "fail" };
                text += &format!("{time},{event},{}\n", cells[risk]);
                failures.turns.push((time.into(), risk));
            }
            failures.events = Some(text);
        }
        failures
    }

    /// Fills `risks`, and returns the cells that name each in a table of events.
    fn list_risks(&mut self, case: &Case) -> Vec<String> {
        let (mut cells, all) = (Vec::new(), 0..case.links.len());
        let mut add = |cell: String, label: String, links: Vec<usize>, nodes: Vec<usize>| {
            cells.push(cell);
            self.risks.push(Risk { label, links, nodes });
        };
        for (number, links) in self.groups.iter().enumerate() {
            let name = format!("{}{number}", if self.are_in_file { "duct" } else { "" });
            let is_named = self.are_in_file || self.groups.len() > 1;
            let label = if is_named { format!("group {name}") } else { String::new() };
            let cell = if is_named { format!(",{name},,") } else { format!("{},,,", links[1]) };
            add(cell, label, links.clone(), Vec::new());
        }
        for link in all.clone().filter(|link| !self.groups.concat().contains(link)) {
            add(format!("{link},,,"), String::new(), vec![link], Vec::new());
        }
        for node in (0..case.nodes()).filter(|_| self.nodes_fail) {
            let links = all.clone().filter(|&link| case.links[link].ends.contains(&node));
            add(format!(",,n{node},"), format!("node n{node}"), links.collect(), vec![node]);
        }
        if let Some(centre) = self.centre {
            // The region reaches no other node, so a link is hit if it ends there or passes by.
            let passes = |[a, b]: [usize; 2]| (a.min(b)..=a.max(b)).contains(&centre);
            let links = all.filter(|&link| passes(case.links[link].ends));
            add(",,,0".into(), "region 0".into(), links.collect(), vec![centre]);
        }
        cells
    }

    fn risks_down(&self, time: f64) -> Vec<usize> {
        let turns = |risk| self.turns.iter().filter(|it| it.0 <= time && it.1 == risk).count();
        (0..self.risks.len()).filter(|&risk| turns(risk) % 2 == 1).collect()
    }

    /// The links that are down after the listed events up to `time`, if there is a list.
    pub fn links_down(&self, time: f64) -> Option<BTreeSet<usize>> {
        self.events.as_ref()?;
        Some(
            self.risks_down(time).iter().flat_map(|&risk| self.risks[risk].links.clone()).collect(),
        )
    }

    /// The network's list of nodes, if a region needs their places.
    pub fn nodes_text(&self, case: &Case) -> Option<String> {
        let node = |node| format!("{{ id = 'n{node}', longitude = {node}, latitude = 0 }},");
        self.centre
            .map(|_| format!("nodes = [{}]\n", (0..case.nodes()).map(node).collect::<String>()))
    }

    /// A link's key in the network's file.
    pub fn link_text(&self, link: usize) -> Option<String> {
        let own = (0..self.groups.len()).filter(|&group| self.groups[group].contains(&link));
        let names = Vec::from_iter(own.map(|group| format!("duct{group}")));
        self.are_in_file.then(|| format!(", srlg = {names:?}"))
    }

    pub fn text(&self) -> String {
        let (mut keys, region_times) = match self.events {
            Some(_) => ("events = 'cuts.csv'".to_owned(), ""),
            None => (
                "time_to_failure = 6, time_to_repair = 0.7".to_owned(),
                ", time_to_failure = 9, time_to_repair = 0.5",
            ),
        };
        if self.nodes_fail && self.events.is_none() {
            keys += ", node_time_to_failure = 12, node_time_to_repair = 0.4";
        }
        if !self.groups.is_empty() && !self.are_in_file {
            keys += &format!(", groups = {:?}", self.groups);
        }
        keys.extend(self.centre.map(|node| {
            format!(", regions = [{{ centre = 'n{node}', radius_km = 50{region_times} }}]")
        }));
        format!("failures = {{ {keys} }}\n")
    }
}
