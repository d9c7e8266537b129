//! The rules and limits that all file formats share.
//!
//! A reader gives a [`Builder`] the nodes, [`Edge`]s and attributes of its file.
//! [`Builder::finish`] then chooses the attribute that holds the lengths (`lengths`), pairs
//! opposite arcs into links (`links`), and returns the [`Topology`].
//!
//! An attribute that is understood becomes a [`LinkProperty`] or one of the [`NodeProperties`]. Any
//! other goes to `unused`, which warns of it unless it cannot affect a result.

mod declarations;
mod demands;
mod harmless;
mod length_names;
mod lengths;
mod links;
mod lookalikes;
mod messages;
mod positions;
mod properties;
mod risk_groups;
mod sites;
mod topics;
mod units;
mod unused;
mod unused_lists;

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use eonsim_input::{InputError, Source};

pub(crate) use length_names::{is_length_name, normalized_chars};
pub(crate) use lengths::Length;
use lengths::LengthCandidates;
pub(crate) use lookalikes::{float_id, spelling_key};
use messages::bad_number;
pub(crate) use messages::{core_count, is_slot_count};
pub(crate) use properties::{LinkProperty, NodeProperties, flag};
pub(crate) use topics::Owner;
pub(crate) use units::{LengthUnit, words};
use unused::UnusedKey;
pub(crate) use unused_lists::UnusedCategory;
use unused_lists::UnusedList;

use crate::node_table::NodeTable;
use crate::topology::NodesWithLabel;
use crate::{Band, Fibre, Node, ReadOptions, Topology};

pub(crate) const MAX_NODES: usize = 100_000;
/// Enough for the largest Gabriel graph, yet few enough that a larger file is refused at once.
pub(crate) const MAX_LINKS: usize = 250_000;
pub(crate) const MAX_SLOTS: usize = 8192;
pub(crate) const MAX_CORES: usize = 64;
/// The deepest nesting in a file.
pub(crate) const MAX_DEPTH: usize = 64;
const MAX_KM: f64 = 1e6;

/// A range of bytes in the file's text, for messages. A span of fibre is a [`crate::Span`].
pub(crate) type TextSpan = Range<usize>;

/// An undirected edge or an arc, as the file lists it. Two opposite arcs later become one link.
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    pub directed: bool,
    /// Whether the edge's own attributes say that it is one-way. This overrides the format's
    /// default.
    pub one_way: Option<bool>,
    pub fibre: Fibre,
    /// The shared risk link groups that each of its attributes names.
    risk_groups: BTreeMap<String, Vec<String>>,
    pub span: TextSpan,
}

impl Edge {
    pub fn new([from, to]: [usize; 2], directed: bool, fibre: Fibre, span: TextSpan) -> Self {
        Self { from, to, directed, one_way: None, fibre, risk_groups: BTreeMap::new(), span }
    }
}

/// Collects what a reader finds in a file, with the warnings about it, and makes a [`Topology`].
pub(crate) struct Builder<'a> {
    pub source: &'a Source,
    pub slots: Option<usize>,
    pub bands: Option<Box<[Band]>>,
    pub cores: Option<usize>,
    pub credit: Option<String>,
    /// Whether every arc is kept as written, with no averaged length and no warning. This is set
    /// for eonsim's own format.
    pub arcs_are_exact: bool,
    /// Whether an arc with no opposite arc is a two-way link, as in a plain edge list.
    pub lone_arcs_are_two_way: bool,
    /// Whether a file of demands in this format may refer to a network's nodes by their order.
    pub nodes_are_ordered: bool,
    /// Other ids for nodes, such as those of GNPy's transceivers. An id of several nodes maps to
    /// `None`.
    pub aliases: HashMap<String, Option<usize>>,
    /// Whether opposite arcs each state their slots.
    pub arcs_state_slots: bool,
    pub is_amplified_for_one_band: bool,
    /// Whether the settings of GNPy's elements are read elsewhere, with an equipment library.
    pub has_library: bool,
    /// Whether the file declares that it has no parallel edges.
    pub is_simple: bool,
    pub node_table: Option<NodeTable<'a>>,
    nodes: Vec<Node>,
    by_name: HashMap<String, usize>,
    /// Nodes that a link or a demand has named but that are not declared yet, with their first
    /// mention.
    undeclared: BTreeMap<usize, TextSpan>,
    edges: Vec<Edge>,
    demands: Vec<(usize, usize, f64)>,
    /// The arcs counted against the limit so far. An undirected edge counts as two.
    arc_count: usize,
    lengths: LengthCandidates<'a>,
    warnings: Vec<String>,
    /// The text of each warning from [`Self::warn_once`], with the offsets at which it applies.
    pending_warnings: BTreeMap<&'static str, Vec<(usize, ())>>,
    unused: Vec<UnusedKey>,
    unused_lists: Vec<UnusedList>,
    /// The longitudes and latitudes that are out of range.
    off_globe: Vec<TextSpan>,
    /// The capacity of the first link, for [`Self::check_equal_capacity`].
    first_capacity: Option<f64>,
}

impl<'a> Builder<'a> {
    pub fn new(source: &'a Source, options: &'a ReadOptions) -> Self {
        Self {
            source,
            slots: None,
            bands: None,
            cores: None,
            credit: None,
            demands: Vec::new(),
            arcs_are_exact: false,
            lone_arcs_are_two_way: false,
            nodes_are_ordered: false,
            aliases: HashMap::new(),
            arcs_state_slots: false,
            is_amplified_for_one_band: false,
            has_library: options.has_library,
            is_simple: false,
            node_table: None,
            nodes: Vec::new(),
            by_name: HashMap::new(),
            undeclared: BTreeMap::new(),
            edges: Vec::new(),
            arc_count: 0,
            lengths: LengthCandidates::new(options.length_attribute.as_deref()),
            warnings: source.warnings().to_vec(),
            pending_warnings: BTreeMap::new(),
            unused: Vec::new(),
            unused_lists: Vec::new(),
            off_globe: Vec::new(),
            first_capacity: None,
        }
    }

    /// The index of the node with this id, and whether this is its first mention.
    pub fn node(&mut self, name: &str, span: TextSpan) -> Result<(usize, bool), InputError> {
        if let Some(&index) = self.by_name.get(name) {
            return Ok((index, false));
        }
        let index = self.nodes.len();
        if index == MAX_NODES {
            return Err(self.over_limit(span, MAX_NODES, "nodes"));
        }
        self.by_name.insert(name.to_owned(), index);
        self.nodes.push(Node::named(name));
        Ok((index, true))
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn set_label(&mut self, node: usize, label: &str) {
        self.nodes[node].label = (!label.is_empty()).then(|| label.to_owned());
    }

    /// Adds an edge and returns its index.
    pub fn edge(&mut self, edge: Edge) -> Result<usize, InputError> {
        self.count_edge(edge.directed, &edge.span)?;
        self.edges.push(edge);
        Ok(self.edges.len() - 1)
    }

    /// Adds an edge of which only the ends are known so far.
    pub fn plain_edge(
        &mut self,
        ends: [usize; 2],
        directed: bool,
        span: TextSpan,
    ) -> Result<usize, InputError> {
        self.edge(Edge::new(ends, directed, Fibre::UNSTATED, span))
    }

    /// Refuses a list of edges that is too long before any is read.
    pub fn expect_edges(
        &self,
        mut spans: impl Iterator<Item = TextSpan>,
        directed: bool,
    ) -> Result<(), InputError> {
        let excess = spans.nth(if directed { 2 * MAX_LINKS } else { MAX_LINKS });
        excess.map_or(Ok(()), |span| Err(self.over_limit(span, MAX_LINKS, "links")))
    }

    /// Counts an edge against the limit. An arc may yet prove to be half of a link.
    pub fn count_edge(&mut self, directed: bool, span: &TextSpan) -> Result<(), InputError> {
        self.arc_count += if directed { 1 } else { 2 };
        if self.arc_count > 2 * MAX_LINKS {
            return Err(self.over_limit(span.clone(), MAX_LINKS, "links"));
        }
        Ok(())
    }

    pub fn edge_mut(&mut self, edge: usize) -> &mut Edge {
        &mut self.edges[edge]
    }

    /// Takes note of an edge attribute, and returns it if it could be the length.
    /// `value` is NaN if it is no number.
    pub fn length(&mut self, attribute: &str, value: f64, span: TextSpan) -> Option<Length> {
        self.lengths.candidate(attribute, value, span)
    }

    /// Gives an edge a possible length, replacing any under the same attribute.
    pub fn set_length(&mut self, edge: usize, length: Length) {
        self.lengths.set(edge, length);
    }

    /// Gives an edge an attribute, which counts only if it could be the length.
    pub fn offer_length(&mut self, edge: usize, attribute: &str, value: f64, span: TextSpan) {
        if let Some(length) = self.length(attribute, value, span) {
            self.set_length(edge, length);
        }
    }

    pub fn could_be_length(&self, attribute: &str) -> bool {
        self.lengths.meaning(attribute).is_some()
    }

    pub fn finish(mut self) -> Result<Topology, InputError> {
        self.check_declared()?;
        self.resolve_positions()?;
        self.apply_node_table()?;
        self.warn_of_lookalikes();
        for (text, cases) in std::mem::take(&mut self.pending_warnings) {
            self.warn(&cases, |_, ()| text.to_owned());
        }
        self.warn_of_unused();
        if self.nodes.len() > 1 && self.nodes.iter().filter(|node| node.endpoint).count() < 2 {
            self.nodes.iter_mut().for_each(|node| node.endpoint = true);
            self.warnings.push(format!(
                "{}: fewer than two nodes are endpoints, so all of them send and receive",
                self.source.name()
            ));
        }
        let length_warnings = self.lengths.apply(self.source, &self.nodes, &mut self.edges)?;
        self.warnings.extend(length_warnings);
        self.warn_of_lengths_off_globe();
        let links = self.links()?;
        self.warn_of_unused_lists();
        let mut by_label = HashMap::new();
        for (index, node) in self.nodes.iter().enumerate() {
            if let Some(label) = node.label.clone() {
                let NodesWithLabel { first, second } =
                    by_label.entry(label).or_insert(NodesWithLabel { first: index, second: None });
                *second = second.or((*first != index).then_some(index));
            }
        }
        let mut topology = Topology {
            name: self.source.name().to_owned(),
            credit: self.credit,
            nodes: self.nodes,
            links,
            slots: self.slots,
            bands: self.bands,
            cores: self.cores,
            arcs_state_slots: self.arcs_state_slots,
            is_amplified_for_one_band: self.is_amplified_for_one_band,
            demands: self.demands,
            warnings: self.warnings,
            by_name: self.by_name,
            by_label,
            aliases: self.aliases,
            by_loose_name: Default::default(),
        };
        if let parts @ 2.. = topology.components() {
            topology.warnings.push(format!(
                "{}: the network is in {parts} disconnected parts, so requests between them are blocked",
                topology.name
            ));
        }
        Ok(topology)
    }
}
