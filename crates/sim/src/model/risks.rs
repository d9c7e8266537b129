//! What can fail: shared risk link groups (SRLGs), nodes and regions.

use crate::network::Network;
use eonsim_routing::{Graph, Risks};

/// What a [`Risk`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RiskKind {
    /// An SRLG, or a link that is in none. A working path and its backup have no group in common.
    Group,
    /// One link of several groups, which a table of events fails alone.
    Link,
    Node,
    Region,
}

/// The links and nodes that one failure takes down.
#[derive(Clone, Debug)]
pub(crate) struct Risk {
    pub kind: RiskKind,
    /// In ascending order, with all links of the `nodes`.
    pub links: Vec<usize>,
    pub nodes: Vec<usize>,
    /// The `cause` of its rows in the log, where the links alone do not identify it.
    pub label: String,
}

impl Risk {
    /// Whether it is a group with no nodes. Every link is in at least one such group.
    pub fn is_group_of_links(&self) -> bool {
        self.kind == RiskKind::Group && self.nodes.is_empty()
    }
}

/// All risks of a model, which may overlap. The groups of links come first.
#[derive(Debug)]
pub(crate) struct RiskTable {
    pub all: Vec<Risk>,
    of_edge: Vec<Vec<usize>>,
}

impl RiskTable {
    pub fn new(network: &Network, all: Vec<Risk>) -> Self {
        let mut of_link = vec![Vec::new(); network.topology().links().len()];
        for (index, risk) in all.iter().enumerate() {
            risk.links.iter().for_each(|&link| of_link[link].push(index));
        }
        let of_edge = network.link_of_edge().iter().map(|&link| of_link[link].clone()).collect();
        Self { all, of_edge }
    }

    /// The risks that take `edge` down.
    pub fn of_edge(&self, edge: usize) -> &[usize] {
        &self.of_edge[edge]
    }

    /// The risks that cut `path` and spare its end nodes, so that a backup could help. A risk may
    /// come more than once.
    pub fn of_path<'a>(
        &'a self,
        graph: &'a Graph,
        path: &'a [usize],
    ) -> impl Iterator<Item = usize> + 'a {
        let is_end = move |&node: &usize| {
            node == graph.source(path[0]) || node == graph.target(path[path.len() - 1])
        };
        let all = path.iter().flat_map(|&edge| self.of_edge(edge)).copied();
        all.filter(move |&risk| !self.all[risk].nodes.iter().any(is_end))
    }

    /// Whether a working path and its backup have a link or a group in common.
    pub fn share_a_group(&self, graph: &Graph, working: &[usize], backup: &[usize]) -> bool {
        self.of_path(graph, working)
            .filter(|&risk| self.all[risk].kind == RiskKind::Group)
            .any(|group| backup.iter().any(|&edge| self.of_edge(edge).contains(&group)))
    }

    /// The groups, for the searches for disjoint paths.
    pub fn for_protection(&self, network: &Network) -> Risks {
        let groups = self.all.iter().filter(|risk| risk.kind == RiskKind::Group);
        Risks::of_groups(network.link_of_edge(), groups.map(|it| (&it.links[..], &it.nodes[..])))
    }
}
