//! The DOT attributes that mean something for a network. The rest are for drawing.

use std::rc::Rc;

use eonsim_input::InputError;

use super::lexer::Lexer;
use crate::Position;
use crate::builder::{Builder, Length, Span};
use crate::formats::attributes::{Attribute, number};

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
}

impl NodeStyle {
    pub fn new(attributes: &[Attribute<'_>]) -> Self {
        let mut style = Self::default();
        for Attribute { name, value, span } in attributes {
            let coordinate = || Some((!value.is_empty()).then(|| (number(value), span.clone())));
            match name.to_ascii_lowercase().as_str() {
                "label" => style.label = Some(value.as_ref().into()),
                "longitude" | "lon" => style.longitude = coordinate(),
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
    pub fn shared(attributes: &[Attribute<'_>], builder: &Builder<'_>) -> Result<Self, InputError> {
        let long = |it: &&Attribute<'_>| {
            it.name.eq_ignore_ascii_case("label") && it.value.len() > LONGEST_DEFAULT_LABEL
        };
        let Some(label) = attributes.iter().find(long) else {
            return Ok(Self::new(attributes));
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
    }

    pub fn apply(self, builder: &mut Builder<'_>, node: usize) -> Result<(), InputError> {
        // `\N` stands for the node's name, and is the default that Graphviz writes out.
        if let Some(label) = self.label.filter(|label| &**label != r"\N") {
            builder.set_label(node, &label);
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
    lengths: Vec<Length>,
    slots: Setting<usize>,
    /// Whether an arc has arrowheads at both ends, or at neither.
    two_way: Option<bool>,
}

impl EdgeStyle {
    pub fn new(
        attributes: &[Attribute<'_>],
        builder: &mut Builder<'_>,
    ) -> Result<Self, InputError> {
        let mut style = Self::default();
        for attribute in attributes {
            let stated = !attribute.value.is_empty();
            let (name, span) = (&attribute.name, attribute.span.clone());
            if name.eq_ignore_ascii_case("slots") {
                style.slots = Some(
                    stated.then(|| builder.checked_slots(attribute.number(), span)).transpose()?,
                );
            } else if name == "dir" {
                style.two_way = Some(matches!(&*attribute.value, "both" | "none"));
            } else if let Some(length) = builder.length(name, attribute.number(), span) {
                style.set_length(if stated { length } else { length.unset() });
            }
        }
        Ok(style)
    }

    fn set_length(&mut self, length: Length) {
        self.lengths.retain(|earlier| earlier.attribute != length.attribute);
        self.lengths.push(length);
    }

    pub fn update(&mut self, later: &Self) {
        later.lengths.iter().for_each(|length| self.set_length(length.clone()));
        self.slots = later.slots.or(self.slots);
        self.two_way = later.two_way.or(self.two_way);
    }

    pub fn apply(&self, builder: &mut Builder<'_>, edge: usize, digraph: bool) {
        self.lengths.iter().for_each(|length| builder.set_length(edge, length.clone()));
        let edge = builder.edge_mut(edge);
        edge.fibre.slots = self.slots.unwrap_or(edge.fibre.slots);
        edge.directed = self.two_way.map_or(edge.directed, |two_way| digraph && !two_way);
    }
}
