//! The DOT attributes that mean something for a network.

use std::rc::Rc;

use eonsim_input::InputError;

use super::lexer::Lexer;
use crate::Position;
use crate::builder::{Builder, LinkFact, NodeFacts, Span};
use crate::formats::attributes::{Attribute, node_facts, number, unescaped};

/// A default label is copied to every node, so it must be short for reading to stay linear.
const LONGEST_DEFAULT_LABEL: usize = 1024;

/// Reads any number of `[name=value, ...]` lists.
pub(super) fn lists<'a>(lexer: &mut Lexer<'a>) -> Result<Vec<Attribute<'a>>, InputError> {
    let mut attributes = Vec::new();
    while lexer.eat("[")? {
        while !lexer.eat("]")? {
            let (name, span) = lexer.id("an attribute or `]`")?;
            if !lexer.at("=") && name.parse::<u64>().is_ok() {
                let error = lexer.error(format!("`{name}` is not an attribute"));
                return Err(error.with_help("write numbers with a decimal point, as in 1200.5"));
            }
            lexer.expect("=")?;
            let (value, value_span) = lexer.id("a value")?;
            attributes.push(Attribute { name, value, span: span.start..value_span.end });
            if !lexer.eat(",")? {
                lexer.eat(";")?;
            }
        }
    }
    Ok(attributes)
}

/// `None` if an attribute is not mentioned. `Some(None)` if it is set to "", which cancels a default.
type Setting<T> = Option<Option<T>>;

#[derive(Clone, Default)]
pub(super) struct NodeStyle {
    label: Option<Rc<str>>,
    longitude: Setting<(f64, Span)>,
    latitude: Setting<(f64, Span)>,
    pos: Setting<(Position, Span)>,
    facts: NodeFacts,
}

impl NodeStyle {
    pub fn new(attributes: &[Attribute<'_>], builder: &mut Builder<'_>) -> Self {
        let mut style = Self { facts: node_facts(builder, attributes), ..Self::default() };
        for Attribute { name, value, span } in attributes {
            let coordinate = || Some((!value.is_empty()).then(|| (number(value), span.clone())));
            match name.to_ascii_lowercase().as_str() {
                "label" => style.label = Some(value.as_ref().into()),
                "longitude" | "lon" | "lng" | "long" => style.longitude = coordinate(),
                "latitude" | "lat" => style.latitude = coordinate(),
                "pos" => {
                    let mut parts = value
                        .trim_end_matches('!')
                        .split(',')
                        .map(number)
                        .filter(|n| n.is_finite());
                    // Only a drawing depends on it, so one in another notation is not an error.
                    let point = parts.next().zip(parts.next());
                    style.pos = Some(point.map(|(x, y)| (Position::Plane { x, y }, span.clone())));
                }
                _ => {}
            }
        }
        style
    }

    /// For attributes that go to more than one node.
    pub fn shared(
        attributes: &[Attribute<'_>],
        builder: &mut Builder<'_>,
    ) -> Result<Self, InputError> {
        let long = |it: &&Attribute<'_>| {
            it.name.eq_ignore_ascii_case("label") && it.value.len() > LONGEST_DEFAULT_LABEL
        };
        let Some(label) = attributes.iter().find(long) else {
            return Ok(Self::new(attributes, builder));
        };
        let cause =
            format!("a shared or default label is over the limit of {LONGEST_DEFAULT_LABEL} bytes");
        Err(builder.source.error_at(label.span.clone(), cause))
    }

    pub fn update(&mut self, later: &Self) {
        let later = later.clone();
        self.label = later.label.or(self.label.take());
        self.longitude = later.longitude.or(self.longitude.take());
        self.latitude = later.latitude.or(self.latitude.take());
        self.pos = later.pos.or(self.pos.take());
        self.facts.update(later.facts);
    }

    pub fn apply(self, builder: &mut Builder<'_>, node: usize) -> Result<(), InputError> {
        builder.set_node_facts(node, self.facts);
        // `\N` stands for the node's name, and is the default that Graphviz writes out.
        if let Some(label) = self.label.filter(|label| &**label != r"\N") {
            builder.set_label(node, &unescaped(&label));
        }
        match (self.longitude.flatten(), self.latitude.flatten(), self.pos.flatten()) {
            (Some((longitude, span)), Some((latitude, _)), _) => {
                builder.set_position(node, Position::Geographic { longitude, latitude }, span)
            }
            (Some((_, span)), ..) | (_, Some((_, span)), _) => Err(builder
                .source
                .error_at(span, "a node needs both longitude and latitude, or neither")),
            (None, None, Some((position, span))) => builder.set_position(node, position, span),
            (None, None, None) => Ok(()),
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct EdgeStyle {
    facts: Vec<LinkFact>,
    arrows: Option<Arrows>,
    /// Edges between the same nodes with the same key are one edge.
    pub key: Option<Rc<str>>,
}

/// Where `dir` puts the arrowheads.
#[derive(Clone, Copy, PartialEq)]
enum Arrows {
    Forward,
    Back,
    BothOrNeither,
}

impl EdgeStyle {
    pub fn new(
        attributes: &[Attribute<'_>],
        builder: &mut Builder<'_>,
        digraph: bool,
    ) -> Result<Self, InputError> {
        let mut style = Self::default();
        for Attribute { name, value, span } in attributes {
            match (&**name, &**value) {
                ("dir", "forward" | "back") if !digraph => {
                    builder.unused(name, "one-way links need a `digraph`", span.start);
                }
                ("dir", _) if !digraph => {}
                ("dir", "both" | "none") => style.arrows = Some(Arrows::BothOrNeither),
                ("dir", "back") => style.arrows = Some(Arrows::Back),
                ("dir", _) => style.arrows = Some(Arrows::Forward),
                ("key", key) => style.key = Some(key.into()),
                _ => {
                    let fact = builder.link_fact(name, value, span.clone())?;
                    fact.into_iter().for_each(|fact| style.set(fact));
                }
            }
        }
        Ok(style)
    }

    fn set(&mut self, fact: LinkFact) {
        self.facts.retain(|earlier| !fact.replaces(earlier));
        self.facts.push(fact);
    }

    pub fn update(&mut self, later: &Self) {
        later.facts.iter().for_each(|fact| self.set(fact.clone()));
        self.arrows = later.arrows.or(self.arrows);
    }

    /// `ends` are the edge's as first written.
    pub fn apply(&self, builder: &mut Builder<'_>, edge: usize, ends: (usize, usize)) {
        self.facts.iter().for_each(|fact| builder.set_link_fact(edge, fact.clone()));
        let Some(arrows) = self.arrows else { return };
        let edge = builder.edge_mut(edge);
        edge.directed = arrows != Arrows::BothOrNeither;
        (edge.from, edge.to) = if arrows == Arrows::Back { (ends.1, ends.0) } else { ends };
    }
}
