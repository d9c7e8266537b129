//! Passes the attributes of nodes and links to the builder, for formats that allow any attribute
//! names.

use std::borrow::Cow;

use eonsim_input::InputError;

use crate::Position;
use crate::builder::{Builder, NodeProperties, TextSpan};

/// The most attributes, or other parts, that one node or link may have.
pub(super) const MAX_PARTS: usize = 10_000;

const EAST: &[&str] = &["longitude", "lon", "lng", "long"];
const NORTH: &[&str] = &["latitude", "lat"];

/// A key and its value, as text, with their place in the file.
#[derive(Clone)]
pub(super) struct Attribute<'a> {
    pub name: Cow<'a, str>,
    pub value: Cow<'a, str>,
    pub span: TextSpan,
}

impl Attribute<'_> {
    pub fn number(&self) -> f64 {
        number(&self.value)
    }
}

/// Parses a number. Other text gives NaN, which every range check refuses.
pub(super) fn number(text: &str) -> f64 {
    text.trim().parse().unwrap_or(f64::NAN)
}

/// The last attribute under the first of `names` that has a value.
pub(super) fn find<'t, 'a>(
    attributes: &'t [Attribute<'a>],
    names: &[&str],
) -> Option<&'t Attribute<'a>> {
    names.iter().find_map(|name| {
        attributes.iter().rfind(|it| it.name.eq_ignore_ascii_case(name) && !it.value.is_empty())
    })
}

/// What the attributes say of a node, apart from its label and position.
pub(super) fn node_properties(
    builder: &mut Builder<'_>,
    attributes: &[Attribute<'_>],
) -> NodeProperties {
    let mut properties = NodeProperties::default();
    let is_coordinate =
        |name: &str| EAST.iter().chain(NORTH).any(|known| name.eq_ignore_ascii_case(known));
    attributes
        .iter()
        .filter(|it| !is_coordinate(&it.name))
        .for_each(|it| properties.update(builder.node_properties(&it.name, &it.value, &it.span)));
    properties
}

/// Gives a node its attributes.
pub(super) fn describe_node(
    builder: &mut Builder<'_>,
    node: usize,
    attributes: &[Attribute<'_>],
) -> Result<(), InputError> {
    let properties = node_properties(builder, attributes);
    builder.set_node_properties(node, properties);
    if let Some(label) = find(attributes, &["label", "name"]) {
        builder.set_label(node, &label.value);
    }
    // Python writes a missing number as NaN.
    let coordinate =
        |names| find(attributes, names).filter(|it| !it.value.trim().eq_ignore_ascii_case("nan"));
    match (coordinate(EAST), coordinate(NORTH)) {
        (Some(east), Some(north)) => {
            let position =
                Position::Geographic { longitude: east.number(), latitude: north.number() };
            let at_fault = if north.number().abs() <= 90.0 { east } else { north };
            builder.set_position(node, position, at_fault.span.clone())
        }
        (Some(half), None) | (None, Some(half)) => {
            builder.warn_once(
                half.span.start,
                "a node with only one of longitude and latitude has no position",
            );
            Ok(())
        }
        (None, None) => {
            // Only a drawing depends on these, so ones in another notation are not an error.
            let finite = |names| coordinate(names).map(Attribute::number).filter(|n| n.is_finite());
            let Some((x, y)) = finite(&["x"]).zip(finite(&["y"])) else { return Ok(()) };
            builder.set_position(node, Position::Plane { x, y }, 0..0)
        }
    }
}

/// Gives an edge its attributes.
pub(super) fn describe_edge(
    builder: &mut Builder<'_>,
    edge: usize,
    attributes: &[Attribute<'_>],
) -> Result<(), InputError> {
    let mut stated = attributes.iter().filter(|it| !it.value.is_empty());
    stated.try_for_each(|it| builder.link_attribute(edge, &it.name, &it.value, it.span.clone()))
}

/// Replaces character references and HTML's entities. A bare `&`, as in `AT&T`, stays.
pub(crate) fn unescaped(text: &str) -> Cow<'_, str> {
    let Some((plain, rest)) = text.split_once('&') else { return text.into() };
    let piece = |piece: &str| match piece.split_once(';') {
        Some((name, after)) => {
            html_escape::decode_html_entities(&format!("&{name};")).into_owned() + after
        }
        None => format!("&{piece}"),
    };
    rest.split('&').map(piece).fold(plain.to_owned(), |text, piece| text + &piece).into()
}
