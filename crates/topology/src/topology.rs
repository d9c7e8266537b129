//! A network, whether it was read, built in or generated.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::OnceLock;

use eonsim_input::nearest;
use unicode_normalization::UnicodeNormalization;

use crate::builder::MAX_SLOTS;
use crate::{Band, Link, Node};

/// Nodes and at least one link, in the order of their file.
#[derive(Clone, Debug)]
pub struct Topology {
    pub(crate) name: String,
    pub(crate) credit: Option<String>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) links: Vec<Link>,
    pub(crate) slots: Option<usize>,
    pub(crate) bands: Option<Box<[Band]>>,
    pub(crate) cores: Option<usize>,
    pub(crate) arcs_state_slots: bool,
    pub(crate) is_amplified_for_one_band: bool,
    pub(crate) demands: Vec<(usize, usize, f64)>,
    pub(crate) warnings: Vec<String>,
    pub(crate) by_name: HashMap<String, usize>,
    pub(crate) by_label: HashMap<String, NodesWithLabel>,
    /// The ids of GNPy's transceivers, each with its ROADM if it has only one.
    pub(crate) aliases: HashMap<String, Option<usize>>,
    /// For each [`loose`] id or label, its node if it has only one.
    pub(crate) by_loose_name: OnceLock<HashMap<String, Option<usize>>>,
}

/// The first node with some label, and a second one if the label is ambiguous.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NodesWithLabel {
    pub first: usize,
    pub second: Option<usize>,
}

/// A name without what spreadsheets and file systems change: letter case, the way accents are
/// encoded, and a `.0` after a whole number.
pub(crate) fn loose(name: &str) -> String {
    let whole = name.strip_suffix(".0").filter(|digits| digits.parse::<u64>().is_ok());
    whole.unwrap_or(name).to_lowercase().nfc().collect()
}

impl Topology {
    /// The name of the file or the built-in network, for messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The source of the network's data, such as a paper.
    pub fn credit(&self) -> Option<&str> {
        self.credit.as_deref()
    }

    /// The nodes. Links and demands refer to them by index.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The links. Two opposite arcs are one link, in the place of the first.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// The number of slots that the file gives for links without their own.
    pub fn slots(&self) -> Option<usize> {
        self.slots
    }

    /// The bands that the file gives for links without their own.
    pub fn bands(&self) -> Option<&[Band]> {
        self.bands.as_deref()
    }

    /// The number of cores that the file gives for links without their own.
    pub fn cores(&self) -> Option<usize> {
        self.cores
    }

    /// Whether the file gives the directions of a link their slots separately, as simulators with a
    /// spectrum for each direction do.
    pub fn states_slots_per_direction(&self) -> bool {
        self.arcs_state_slots
    }

    /// Whether the file lists amplifiers, and each of them serves a single band.
    pub fn is_amplified_for_one_band(&self) -> bool {
        self.is_amplified_for_one_band
    }

    /// What the user should know about how the file was read, each naming its place.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Source, target and weight of each demand, if the format has demands.
    pub fn demands(&self) -> &[(usize, usize, f64)] {
        &self.demands
    }

    /// The same network with other [free slots](crate::Fibre::free). `free` has an item for each
    /// of the [fibres](Link::fibres) of each link, in order.
    ///
    /// # Panics
    /// If there are too few items, or a fibre's ranges are empty, touch, descend or leave its
    /// slots.
    #[must_use]
    pub fn with_free(mut self, free: impl IntoIterator<Item = Vec<Range<usize>>>) -> Self {
        let mut free = free.into_iter();
        for link in &mut self.links {
            for fibre in [&mut link.forward].into_iter().chain(&mut link.backward) {
                let ranges = free.next().expect("each fibre has an item");
                let ends = ranges.iter().flat_map(|range| [range.start, range.end]);
                let beyond = fibre.slots.unwrap_or(MAX_SLOTS) + 1;
                assert!(ends.chain([beyond]).is_sorted_by(|a, b| a < b), "bad free ranges");
                fibre.free = Some(ranges.into());
            }
        }
        self
    }

    /// The number of connected parts, ignoring direction. An isolated node is one.
    pub fn components(&self) -> usize {
        let mut parents: Vec<usize> = (0..self.nodes.len()).collect();
        let mut count = parents.len();
        for link in &self.links {
            let [from, to] = [link.from, link.to].map(|mut node| {
                while parents[node] != node {
                    parents[node] = parents[parents[node]];
                    node = parents[node];
                }
                node
            });
            count -= usize::from(from != to);
            parents[from.max(to)] = from.min(to);
        }
        count
    }

    /// The sum of [`Link::km`] over the links that have a length.
    pub fn total_km(&self) -> f64 {
        // `sum` would give -0 when no link has a length.
        self.links.iter().filter_map(Link::km).fold(0.0, |sum, km| sum + km)
    }

    /// The number of links that lack a length in some direction.
    pub fn links_without_km(&self) -> usize {
        self.links.iter().filter(|link| link.km().is_none()).count()
    }

    /// The index of the node with this name, or else of the only node with this label, or else
    /// of the only one that matches in another letter case. A GNPy transceiver stands for its
    /// ROADM. Success takes amortized constant time.
    ///
    /// # Errors
    /// A sentence that says why there is no such node, and suggests the nearest.
    pub fn find_node(&self, name: &str) -> Result<usize, String> {
        if let Some(&index) = self.by_name.get(name) {
            return Ok(index);
        }
        match self.by_label.get(name) {
            Some(&NodesWithLabel { first, second: None }) => Ok(first),
            Some(&NodesWithLabel { first, second: Some(second) }) => Err(format!(
                "several nodes of {} have the label `{name}`; use an id, such as `{}` or `{}`",
                self.name, self.nodes[first].name, self.nodes[second].name
            )),
            None => {
                let by_alias = || *self.aliases.get(name)?;
                if let Some(index) = self.find_loosely(name).or_else(by_alias) {
                    return Ok(index);
                }
                let labels = self.nodes.iter().filter_map(Node::label);
                let known: Vec<_> = self.nodes.iter().map(Node::name).chain(labels).collect();
                let advice = match nearest(name, &known) {
                    Some(near) => format!("did you mean `{near}`?"),
                    None => format!("its first nodes are `{}` and `{}`", known[0], known[1]),
                };
                Err(format!("{} has no node `{name}`; {advice}", self.name))
            }
        }
    }

    fn find_loosely(&self, name: &str) -> Option<usize> {
        let index = self.by_loose_name.get_or_init(|| {
            let mut index = HashMap::new();
            for (number, node) in self.nodes.iter().enumerate() {
                for name in node.label().into_iter().chain([node.name()]) {
                    index
                        .entry(loose(name))
                        .or_insert(Some(number))
                        .take_if(|first| *first != number);
                }
            }
            index
        });
        *index.get(&loose(name))?
    }
}
