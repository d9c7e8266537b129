//! The rules and limits that all formats share. A reader reports what its file says, and the
//! builder makes a network of it.

mod demands;
mod facts;
mod harmless;
mod length_names;
mod lengths;
mod links;
mod listed;
mod listings;
mod lookalikes;
mod messages;
mod positions;
mod sites;
mod topics;
mod units;
mod unused;

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use eonsim_input::{InputError, Source};

pub(crate) use facts::{LinkFact, NodeFacts, flag};
pub(crate) use length_names::{is_length_name, letters};
pub(crate) use lengths::Length;
use lengths::Lengths;
use listings::Listed;
pub(crate) use listings::Listing;
pub(crate) use lookalikes::{float_id, likeness};
use messages::bad_number;
pub(crate) use messages::{core_count, is_slot_count};
pub(crate) use topics::Owner;
pub(crate) use units::{Unit, words};
use unused::Unused;

use crate::node_table::NodeTable;
use crate::{Band, Fibre, Node, ReadOptions, Topology};

pub(crate) const MAX_NODES: usize = 100_000;
/// Enough for the largest Gabriel graph, yet few enough that a larger file is refused at once.
pub(crate) const MAX_LINKS: usize = 250_000;
pub(crate) const MAX_SLOTS: usize = 8192;
pub(crate) const MAX_CORES: usize = 64;
pub(crate) const MAX_DEPTH: usize = 64;
const MAX_KM: f64 = 1e6;

pub(crate) type Span = Range<usize>;

/// A link or an arc as the file gives it.
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    pub directed: bool,
    /// What the edge's own attributes say, which wins over the format's habit.
    pub one_way: Option<bool>,
    pub fibre: Fibre,
    pub span: Span,
}

pub(crate) struct Builder<'a> {
    pub source: &'a Source,
    pub slots: Option<usize>,
    pub bands: Option<Box<[Band]>>,
    pub cores: Option<usize>,
    pub credit: Option<String>,
    /// Our own format means every arc as written: nothing is averaged or warned about.
    pub arcs_are_exact: bool,
    /// For plain edge lists, which do not declare direction.
    pub lone_arcs_are_two_way: bool,
    /// For formats whose files of demands refer to a network's nodes by their order.
    pub nodes_are_ordered: bool,
    /// Further ids of nodes, each with its node if it has only one.
    pub aliases: HashMap<String, Option<usize>>,
    /// Whether opposite arcs each state their slots.
    pub arcs_state_slots: bool,
    pub is_amplified_for_one_band: bool,
    /// Whether the file says that it is no multigraph.
    pub is_simple: bool,
    pub node_table: Option<NodeTable<'a>>,
    nodes: Vec<Node>,
    by_name: HashMap<String, usize>,
    /// Nodes that links have named but the list of nodes has not, with their first mention.
    awaited: BTreeMap<usize, Span>,
    edges: Vec<Edge>,
    demands: Vec<(usize, usize, f64)>,
    directions: usize,
    lengths: Lengths<'a>,
    warnings: Vec<String>,
    /// The offsets at which each warning applies.
    notes: BTreeMap<&'static str, Vec<(usize, ())>>,
    unused: Vec<Unused>,
    listed: Vec<Listed>,
    /// The longitudes and latitudes that are out of range.
    off_globe: Vec<Span>,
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
            is_simple: false,
            node_table: None,
            nodes: Vec::new(),
            by_name: HashMap::new(),
            awaited: BTreeMap::new(),
            edges: Vec::new(),
            directions: 0,
            lengths: Lengths::new(options.length_attribute.as_deref()),
            warnings: source.warnings().to_vec(),
            notes: BTreeMap::new(),
            unused: Vec::new(),
            listed: Vec::new(),
            off_globe: Vec::new(),
            first_capacity: None,
        }
    }

    /// The index of the node with this id, and whether this is its first mention.
    pub fn node(&mut self, name: &str, span: Span) -> Result<(usize, bool), InputError> {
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
        [from, to]: [usize; 2],
        directed: bool,
        span: Span,
    ) -> Result<usize, InputError> {
        self.edge(Edge { from, to, directed, one_way: None, fibre: Fibre::UNSTATED, span })
    }

    /// Refuses a list of edges that is too long before any is read.
    pub fn expect_edges(
        &self,
        mut spans: impl Iterator<Item = Span>,
        directed: bool,
    ) -> Result<(), InputError> {
        let excess = spans.nth(if directed { 2 * MAX_LINKS } else { MAX_LINKS });
        excess.map_or(Ok(()), |span| Err(self.over_limit(span, MAX_LINKS, "links")))
    }

    /// Counts an edge against the limit. An arc may yet prove to be half of a link.
    pub fn count_edge(&mut self, directed: bool, span: &Span) -> Result<(), InputError> {
        self.directions += if directed { 1 } else { 2 };
        if self.directions > 2 * MAX_LINKS {
            return Err(self.over_limit(span.clone(), MAX_LINKS, "links"));
        }
        Ok(())
    }

    pub fn edge_mut(&mut self, edge: usize) -> &mut Edge {
        &mut self.edges[edge]
    }

    /// Takes note of an edge attribute, and returns it if it could be the length.
    /// `value` is NaN if it is no number.
    pub fn length(&mut self, attribute: &str, value: f64, span: Span) -> Option<Length> {
        self.lengths.candidate(attribute, value, span)
    }

    /// Gives an edge a possible length, replacing any under the same attribute.
    pub fn set_length(&mut self, edge: usize, length: Length) {
        self.lengths.set(edge, length);
    }

    /// Gives an edge an attribute, which counts only if it could be the length.
    pub fn offer_length(&mut self, edge: usize, attribute: &str, value: f64, span: Span) {
        if let Some(length) = self.length(attribute, value, span) {
            self.set_length(edge, length);
        }
    }

    pub fn could_be_length(&self, attribute: &str) -> bool {
        self.lengths.meaning(attribute).is_some()
    }

    pub fn finish(mut self) -> Result<Topology, InputError> {
        self.check_listed()?;
        self.settle_positions()?;
        self.apply_node_table()?;
        self.warn_of_lookalikes();
        for (text, cases) in std::mem::take(&mut self.notes) {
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
        let choice = self.lengths.apply(self.source, &self.nodes, &mut self.edges)?;
        self.warnings.extend(choice);
        self.warn_of_lengths_off_globe();
        let links = self.links()?;
        self.warn_of_listed();
        let mut by_label = HashMap::new();
        for (index, node) in self.nodes.iter().enumerate() {
            if let Some(label) = node.label.clone() {
                let (first, second) = by_label.entry(label).or_insert((index, None));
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
