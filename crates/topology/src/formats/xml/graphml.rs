//! GraphML. The nodes of nested graphs join the outer graph, and ports are ignored.

use eonsim_input::InputError;

use super::keys::Keys;
use super::vocabulary::{Known, Vocabulary};
use super::walk::{Element, walk};
use crate::builder::{Builder, Owner};
use crate::formats::attributes::{Attribute, describe_edge, describe_node};

pub(super) const VOCABULARY: &Vocabulary = &[
    ("/graphml graphml/graph node/graph edge/graph", Known::Attributes(OF_GRAPH)),
    ("graphml/key */desc node/port", Known::Whole),
    ("graph/node graph/edge", Known::AnyAttribute),
    ("*/data", Known::Attributes("key")),
];
const OF_GRAPH: &str = "edgedefault parse.nodes parse.edges parse.maxindegree parse.maxoutdegree \
                        parse.nodeids parse.edgeids parse.order";

pub(super) fn read(builder: &mut Builder<'_>) -> Result<(), InputError> {
    let mut keys = Keys::default();
    let (mut graph, mut groups) = (None, Vec::new());
    let wanted = ["key", "node", "edge", "hyperedge", "graph/data", "graphml/data"];
    let walked = walk(builder.source, &wanted, |ancestors, element| {
        let Some(parent) = ancestors.last() else { return Ok(()) };
        match (parent.name, element.name) {
            ("graphml", "key") if graph.is_some() => {
                return Err(element.error("a key must come before the graph"));
            }
            ("graphml", "key") => {
                keys.declare(&element, "attr.name")?;
                let mut defaults = keys.graph_defaults.drain(..);
                return defaults
                    .try_for_each(|it| builder.network_attribute(&it.name, &it.value, it.span));
            }
            (_, "data") => {
                let Some(it) = keys.data(&element) else { return Ok(()) };
                // A nested graph's data is about a group.
                if ancestors.len() > 2 {
                    builder.report_unused(Owner::Network, &it.name, &it.value, it.span.start);
                    return Ok(());
                }
                return builder.network_attribute(&it.name, &it.value, it.span);
            }
            ("graph", _) => {}
            _ => return Ok(()),
        }
        let outermost = &ancestors[1].span;
        if *graph.get_or_insert(outermost.start) != outermost.start {
            return Err(builder.second_graph(outermost.clone()));
        }
        match element.name {
            "node" => {
                let node = builder
                    .declare_node(element.required_attribute("id")?, element.span.clone())?;
                groups.extend(element.child("graph").map(|_| node));
                let mut attributes = drawn(&element);
                attributes.extend(element.attributes_except(&["id", "yfiles.foldertype"]));
                attributes.extend(keys.attributes(&element, &keys.node_defaults));
                describe_node(builder, node, &attributes)
            }
            "edge" => read_edge(builder, &keys, parent, &element),
            _ => Err(element.error(format!("a `{}` cannot be a link", element.name))),
        }
    });
    walked.and_then(|()| builder.remove_groups(&groups))
}

fn read_edge(
    builder: &mut Builder<'_>,
    keys: &Keys,
    graph: &Element<'_>,
    element: &Element<'_>,
) -> Result<(), InputError> {
    let directed = match (element.attribute("directed"), graph.attribute("edgedefault")) {
        (Some(own), _) => builder.checked_flag(own, element.span.clone())?,
        (_, Some(default)) if default.eq_ignore_ascii_case("directed") => true,
        (_, Some(default)) if !default.eq_ignore_ascii_case("undirected") => {
            return Err(graph.error("`edgedefault` is directed or undirected"));
        }
        _ => false,
    };
    let mut end =
        |key| builder.referenced_node(element.required_attribute(key)?, element.span.clone());
    let ends = [end("source")?, end("target")?];
    let edge = builder.plain_edge(ends, directed, element.span.clone())?;
    // Files written by hand put attributes in the tag.
    let mut attributes = element.attributes_except(&[
        "id",
        "source",
        "target",
        "directed",
        "sourceport",
        "targetport",
    ]);
    attributes.splice(..0, keys.edge_defaults.iter().cloned());
    describe_edge(builder, edge, &keys.attributes(element, &attributes))
}

/// The label and position in yEd's markup, whose y grows downwards.
fn drawn<'t>(node: &'t Element<'_>) -> Vec<Attribute<'t>> {
    let coordinate = |name, sign: f64| {
        let value: f64 = node.descendant("Geometry")?.attribute(name)?.parse().ok()?;
        Some((name, (sign * value).to_string().into()))
    };
    let label = node.descendant("NodeLabel").map(|label| ("label", label.text.trim().into()));
    let found = [label, coordinate("x", 1.0), coordinate("y", -1.0)].into_iter().flatten();
    found
        .map(|(name, value)| Attribute { name: name.into(), value, span: node.span.clone() })
        .collect()
}
