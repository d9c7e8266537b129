//! GML, as the Topology Zoo, networkx, igraph and yEd write it.
//!
//! [`Lexer`] gives the key-value [`Pair`]s, and [`read_graph`] turns the lists `node` and `edge`
//! into a network.

mod lexer;

use eonsim_input::{InputError, Source};

use super::Format;
use super::attributes::{Attribute, MAX_PARTS, describe_edge, describe_node, find};
use crate::builder::{Builder, Owner, TextSpan};
use lexer::{Lexer, Pair};

pub(super) const FORMAT: Format = Format { name: "GML", extensions: &["gml"], recognises, read };

fn recognises(source: &Source) -> bool {
    // Only a few keys, such as `Creator`, come before the graph.
    let mut lexer = Lexer::new(source);
    let is_graph = || match lexer.pair().ok()?? {
        Pair::List(key, _) if key.eq_ignore_ascii_case("graph") => Some(true),
        Pair::List(..) => lexer.skip_list().ok().map(|()| false),
        Pair::Value(_) => Some(false),
    };
    std::iter::from_fn(is_graph).take(20).any(|found| found)
}

fn read(builder: &mut Builder<'_>) -> Result<(), InputError> {
    let mut lexer = Lexer::new(builder.source);
    let mut found = false;
    while let Some(pair) = lexer.pair()? {
        match pair {
            Pair::List(key, span) if key.eq_ignore_ascii_case("graph") => {
                if std::mem::replace(&mut found, true) {
                    return Err(builder.second_graph(span));
                }
                read_graph(builder, &mut lexer)?;
            }
            Pair::List(key, span) => {
                builder.report_unused(Owner::Network, key, Builder::NESTED, span.start);
                lexer.skip_list()?;
            }
            Pair::Value(it) => {
                builder.report_unused(Owner::Network, &it.name, &it.value, it.span.start);
            }
        }
    }
    if !found {
        return Err(builder.source.error("there is no `graph [` in this GML file"));
    }
    builder.warn_of_misleading_labels();
    Ok(())
}

fn read_graph(builder: &mut Builder<'_>, lexer: &mut Lexer<'_>) -> Result<(), InputError> {
    let (mut directed, mut edges, mut groups) = (false, 0, Vec::new());
    while let Some(pair) = lexer.pair()? {
        match pair {
            Pair::List(key, span) if key.eq_ignore_ascii_case("node") => {
                let attributes = attributes(builder, lexer, Some(Owner::Node))?;
                let id = required(builder, &attributes, "id", &span)?;
                let node = builder.declare_node(&id.value, id.span.clone())?;
                describe_node(builder, node, &attributes)?;
                let is_group = find(&attributes, &["isGroup"]).is_some_and(|it| it.value == "1");
                groups.extend(is_group.then_some(node));
            }
            Pair::List(key, span) if key.eq_ignore_ascii_case("edge") => {
                let attributes = attributes(builder, lexer, Some(Owner::Link))?;
                let mut end = |key| {
                    let id = required(builder, &attributes, key, &span)?;
                    builder.referenced_node(&id.value, id.span.clone())
                };
                let ends = [end("source")?, end("target")?];
                let edge = builder.plain_edge(ends, directed, span)?;
                describe_edge(builder, edge, &attributes)?;
                edges += 1;
            }
            Pair::List(key, span) => {
                builder.report_unused(Owner::Network, key, Builder::NESTED, span.start);
                lexer.skip_list()?;
            }
            Pair::Value(it) if it.name.eq_ignore_ascii_case("directed") => {
                directed = builder.checked_flag(&it.value, it.span)?;
            }
            Pair::Value(it) => builder.network_attribute(&it.name, &it.value, it.span)?,
        }
    }
    // Keys have no order, so `directed` may follow the edges.
    (0..edges).for_each(|edge| builder.edge_mut(edge).directed = directed);
    builder.remove_groups(&groups)
}

/// The values up to the end of the open list, with the position from any `graphics`. `owner` is
/// `None` inside `graphics`, whose nested lists need no warning.
fn attributes<'a>(
    builder: &mut Builder<'_>,
    lexer: &mut Lexer<'a>,
    owner: Option<Owner>,
) -> Result<Vec<Attribute<'a>>, InputError> {
    let mut attributes = Vec::new();
    while let Some(pair) = lexer.pair()? {
        match pair {
            Pair::Value(it) if attributes.len() >= MAX_PARTS => {
                return Err(builder.over_limit(it.span, MAX_PARTS, "attributes on a node or link"));
            }
            Pair::Value(attribute) => attributes.push(attribute),
            Pair::List("graphics", _) => {
                let drawn = self::attributes(builder, lexer, None)?;
                attributes.extend(find(&drawn, &["x"]).cloned());
                // On a screen, y grows downwards.
                let upwards = |y: &Attribute<'a>| Attribute {
                    value: (-y.number()).to_string().into(),
                    ..y.clone()
                };
                attributes.extend(find(&drawn, &["y"]).map(upwards));
            }
            Pair::List(key, span) => {
                if let Some(owner) = owner {
                    builder.report_unused(owner, key, Builder::NESTED, span.start);
                }
                lexer.skip_list()?;
            }
        }
    }
    Ok(attributes)
}

fn required<'t, 'a>(
    builder: &Builder<'_>,
    attributes: &'t [Attribute<'a>],
    key: &str,
    span: &TextSpan,
) -> Result<&'t Attribute<'a>, InputError> {
    // The Topology Zoo has both `source` and `Source`.
    let exact = attributes.iter().find(|it| it.name == key);
    exact
        .or_else(|| find(attributes, &[key]))
        .ok_or_else(|| builder.source.error_at(span.clone(), format!("`{key}` is missing here")))
}
