//! Shared risk link groups (SRLGs), as a network's file states them.

use std::collections::BTreeMap;

use crate::Topology;

/// Links, and perhaps nodes, that fail together: a shared risk link group (SRLG).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RiskGroup {
    /// What the file calls it.
    pub name: String,
    /// The indices of its links in ascending order, with all links of its nodes.
    pub links: Vec<usize>,
    /// The indices of its nodes, in ascending order.
    pub nodes: Vec<usize>,
}

impl Topology {
    /// The shared risk link groups that the file states, ordered by name. They may overlap.
    pub fn risk_groups(&self) -> Vec<RiskGroup> {
        let mut groups = BTreeMap::<&str, RiskGroup>::new();
        for (index, node) in self.nodes.iter().enumerate() {
            for name in &node.risk_groups {
                groups.entry(name).or_default().nodes.push(index);
            }
        }
        for (index, link) in self.links.iter().enumerate() {
            let of_ends = [link.from, link.to].map(|node| &self.nodes[node].risk_groups);
            for name in of_ends.into_iter().flatten().chain(&link.risk_groups) {
                let links = &mut groups.entry(name).or_default().links;
                links.extend((links.last() != Some(&index)).then_some(index));
            }
        }
        groups.into_iter().map(|(name, group)| RiskGroup { name: name.into(), ..group }).collect()
    }
}
