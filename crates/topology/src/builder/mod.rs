//! The rules and limits that all formats share. A reader reports what its file says, and the
//! builder makes a network of it.

mod lengths;
mod links;

use std::collections::HashMap;
use std::ops::Range;

use eonsim_input::{InputError, Source};

pub(crate) use lengths::Length;
use lengths::Lengths;

use crate::{Fibre, Node, Position, ReadOptions, Topology};

pub(crate) const MAX_NODES: usize = 100_000;
pub(crate) const MAX_LINKS: usize = 1_000_000;
pub(crate) const MAX_SLOTS: usize = 8192;
const MAX_KM: f64 = 1e6;

pub(crate) type Span = Range<usize>;

/// A link or an arc as the file gives it.
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    pub directed: bool,
    pub fibre: Fibre,
    pub span: Span,
}

pub(crate) struct Builder<'a> {
    pub source: &'a Source,
    pub slots: Option<usize>,
    pub credit: Option<String>,
    pub demands: Vec<(usize, usize, f64)>,
    /// Our own format means every arc as written: nothing is averaged or warned about.
    pub arcs_are_exact: bool,
    /// For plain edge lists, which do not declare direction.
    pub lone_arcs_are_two_way: bool,
    nodes: Vec<Node>,
    by_name: HashMap<String, usize>,
    edges: Vec<Edge>,
    directions: usize,
    lengths: Lengths<'a>,
    warnings: Vec<String>,
}

impl<'a> Builder<'a> {
    pub fn new(source: &'a Source, options: &'a ReadOptions) -> Self {
        Self {
            source,
            slots: None,
            credit: None,
            demands: Vec::new(),
            arcs_are_exact: false,
            lone_arcs_are_two_way: false,
            nodes: Vec::new(),
            by_name: HashMap::new(),
            edges: Vec::new(),
            directions: 0,
            lengths: Lengths::new(options.length_attribute.as_deref()),
            warnings: source.warnings().to_vec(),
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
        self.nodes.push(Node { name: name.to_owned(), label: None, position: None });
        Ok((index, true))
    }

    pub fn set_label(&mut self, node: usize, label: &str) {
        self.nodes[node].label = (!label.is_empty()).then(|| label.to_owned());
    }

    pub fn set_position(
        &mut self,
        node: usize,
        position: Position,
        span: Span,
    ) -> Result<(), InputError> {
        let (x, y) = position.xy();
        let (valid, cause) = match position {
            // Some maps count longitude from 0 to 360.
            Position::Geographic { .. } => (
                (-180.0..=360.0).contains(&x) && y.abs() <= 90.0,
                "longitude must be a number from -180 to 360, and latitude from -90 to 90",
            ),
            Position::Plane { .. } => {
                (x.is_finite() && y.is_finite(), "coordinates must be finite numbers")
            }
        };
        if !valid {
            return Err(self.source.error_at(span, cause));
        }
        self.nodes[node].position = Some(position);
        Ok(())
    }

    /// Adds an edge and returns its index.
    pub fn edge(&mut self, edge: Edge) -> Result<usize, InputError> {
        self.count_edge(edge.directed, &edge.span)?;
        self.edges.push(edge);
        Ok(self.edges.len() - 1)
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

    pub fn checked_slots(&self, value: f64, span: Span) -> Result<usize, InputError> {
        if value.fract() == 0.0 && (1.0..=MAX_SLOTS as f64).contains(&value) {
            return Ok(value as usize);
        }
        Err(self
            .source
            .error_at(span, format!("`slots` must be a whole number from 1 to {MAX_SLOTS}")))
    }

    /// One warning for all `cases` of a kind, each an offset and a detail. It describes the first.
    pub fn warn<T>(&mut self, cases: &[(usize, T)], describe: impl Fn(&[Node], &T) -> String) {
        let Some((offset, first)) = cases.first() else {
            return;
        };
        let text = describe(&self.nodes, first).replace(char::is_control, " ");
        let others = match cases.len() - 1 {
            0 => String::new(),
            more => format!(" (and {more} more like it)"),
        };
        self.warnings.push(format!("{}: {text}{others}", self.source.place(*offset)));
    }

    fn over_limit(&self, span: Span, limit: usize, things: &str) -> InputError {
        self.source.error_at(span, format!("the network is over the limit of {limit} {things}"))
    }

    pub fn finish(mut self) -> Result<Topology, InputError> {
        let choice = self.lengths.apply(self.source, &mut self.edges)?;
        self.warnings.extend(choice);
        let links = self.links()?;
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
            demands: self.demands,
            warnings: self.warnings,
            by_name: self.by_name,
            by_label,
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
