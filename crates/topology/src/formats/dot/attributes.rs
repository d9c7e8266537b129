//! The DOT attributes that mean something for a network.

use std::rc::Rc;

use eonsim_input::InputError;

use super::lexer::Lexer;
use crate::Position;
use crate::builder::{Builder, LinkProperty, NodeProperties, TextSpan};
use crate::formats::attributes::{Attribute, node_properties, number, unescaped};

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

/// `None` if an attribute is not mentioned. `Some(None)` if it is set to "", which cancels a
/// default.
type Setting<T> = Option<Option<T>>;

/// The attributes of a node, or the defaults for nodes.
#[derive(Clone, Default)]
pub(super) struct NodeAttributes {
    label: Option<Rc<str>>,
    longitude: Setting<(f64, TextSpan)>,
    latitude: Setting<(f64, TextSpan)>,
    pos: Setting<(Position, TextSpan)>,
    properties: NodeProperties,
}

impl NodeAttributes {
    pub fn new(attributes: &[Attribute<'_>], builder: &mut Builder<'_>) -> Self {
        let mut parsed =
            Self { properties: node_properties(builder, attributes), ..Self::default() };
        for Attribute { name, value, span } in attributes {
            let coordinate = || Some((!value.is_empty()).then(|| (number(value), span.clone())));
            match name.to_ascii_lowercase().as_str() {
                "label" => parsed.label = Some(value.as_ref().into()),
                "longitude" | "lon" | "lng" | "long" => parsed.longitude = coordinate(),
                "latitude" | "lat" => parsed.latitude = coordinate(),
                "pos" => {
                    let mut parts = value
                        .trim_end_matches('!')
                        .split(',')
                        .map(number)
                        .filter(|n| n.is_finite());
                    // Only a drawing depends on it, so one in another notation is not an error.
                    let point = parts.next().zip(parts.next());
                    parsed.pos = Some(point.map(|(x, y)| (Position::Plane { x, y }, span.clone())));
                }
                _ => {}
            }
        }
        parsed
    }

    /// As [`Self::new`], for attributes that are copied to several nodes.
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
        self.properties.update(later.properties);
    }

    pub fn apply(self, builder: &mut Builder<'_>, node: usize) -> Result<(), InputError> {
        builder.set_node_properties(node, self.properties);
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

/// The attributes of an edge, or the defaults for edges.
#[derive(Clone, Default)]
pub(super) struct EdgeAttributes {
    properties: Vec<LinkProperty>,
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

impl EdgeAttributes {
    pub fn new(
        attributes: &[Attribute<'_>],
        builder: &mut Builder<'_>,
        digraph: bool,
    ) -> Result<Self, InputError> {
        let mut parsed = Self::default();
        for Attribute { name, value, span } in attributes {
            match (&**name, &**value) {
                ("dir", "forward" | "back") if !digraph => {
                    builder.warn_unused(name, "one-way links need a `digraph`", span.start);
                }
                ("dir", _) if !digraph => {}
                ("dir", "both" | "none") => parsed.arrows = Some(Arrows::BothOrNeither),
                ("dir", "back") => parsed.arrows = Some(Arrows::Back),
                ("dir", _) => parsed.arrows = Some(Arrows::Forward),
                ("key", key) => parsed.key = Some(key.into()),
                _ => {
                    let property = builder.link_property(name, value, span.clone())?;
                    property.into_iter().for_each(|property| parsed.set(property));
                }
            }
        }
        Ok(parsed)
    }

    fn set(&mut self, property: LinkProperty) {
        self.properties.retain(|earlier| !property.replaces(earlier));
        self.properties.push(property);
    }

    pub fn update(&mut self, later: &Self) {
        later.properties.iter().for_each(|property| self.set(property.clone()));
        self.arrows = later.arrows.or(self.arrows);
    }

    /// Gives an edge these attributes. `ends` are its nodes in the order of its first mention.
    pub fn apply(&self, builder: &mut Builder<'_>, edge: usize, ends: (usize, usize)) {
        for property in &self.properties {
            if let LinkProperty::RiskGroups { attribute, .. } = property {
                builder.forget_risk_groups(edge, attribute);
            }
            builder.set_link_property(edge, property.clone());
        }
        let Some(arrows) = self.arrows else { return };
        let edge = builder.edge_mut(edge);
        edge.directed = arrows != Arrows::BothOrNeither;
        (edge.from, edge.to) = if arrows == Arrows::Back { (ends.1, ends.0) } else { ends };
    }
}
