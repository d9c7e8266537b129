//! GEXF, as Gephi and networkx write it.

use eonsim_input::InputError;

use super::keys::{Keys, over_defaults};
use super::vocabulary::{Known, Vocabulary};
use super::walk::{Element, walk};
use crate::builder::Builder;
use crate::formats::attributes::{Attribute, describe_edge, describe_node};

pub(super) const VOCABULARY: &Vocabulary = &[
    ("/gexf", Known::Attributes("version variant")),
    ("gexf/meta attribute/default attribute/options", Known::Whole),
    ("node/color node/size node/shape node/position", Known::Whole),
    ("edge/color edge/thickness edge/shape", Known::Whole),
    ("gexf/graph graph/nodes node/nodes graph/edges node/edges", Known::Attributes(OF_GRAPH)),
    ("graph/attributes attributes/attribute", Known::Attributes("class mode id title type")),
    ("nodes/node edges/edge", Known::AnyAttribute),
    ("node/attvalues edge/attvalues attvalues/attvalue", Known::Attributes("for id value")),
];
const OF_GRAPH: &str = "defaultedgetype mode idtype timeformat timerepresentation count";

pub(super) fn read(builder: &mut Builder<'_>) -> Result<(), InputError> {
    // Nodes and edges number their attributes separately.
    let (mut node_keys, mut edge_keys) = (Keys::default(), Keys::default());
    let (mut graph, mut groups) = (None, Vec::new());
    let wanted = ["attributes/attribute", "nodes/node", "edges/edge"];
    walk(builder.source, &wanted, |ancestors, element| {
        let [_, outermost, ..] = ancestors else { return Ok(()) };
        if *graph.get_or_insert(outermost.span.start) != outermost.span.start {
            return Err(builder.second_graph(outermost.span.clone()));
        }
        match element.name {
            "attribute" => match ancestors.last().and_then(|it| it.attribute("class")) {
                Some("edge") => edge_keys.declare(&element, "title"),
                _ => node_keys.declare(&element, "title"),
            },
            "node" => {
                let id = element.required_attribute("id")?;
                let node = builder.declare_node(id, element.span.clone())?;
                groups.extend(element.child("nodes").map(|_| node));
                let mut stated = node_keys.node_defaults.clone();
                stated.extend(element.attributes_except(&["id"]));
                stated.retain(|it| it.name != "label" || it.value != id);
                let drawn = element.child("position").map(|it| it.attributes_except(&[]));
                stated.extend(drawn.into_iter().flatten());
                stated.extend(values(&node_keys, &element)?);
                describe_node(builder, node, &stated)
            }
            _ => read_edge(builder, &edge_keys, outermost, &element),
        }
    })?;
    builder.remove_groups(&groups)
}

fn read_edge(
    builder: &mut Builder<'_>,
    keys: &Keys,
    graph: &Element<'_>,
    element: &Element<'_>,
) -> Result<(), InputError> {
    let stating = if element.attribute("type").is_some() { element } else { graph };
    let kind = element.attribute("type").or(graph.attribute("defaultedgetype"));
    let directed = match kind.map(str::to_ascii_lowercase).as_deref() {
        Some("directed") => true,
        None | Some("undirected" | "mutual") => false,
        Some(_) => return Err(stating.error("an edge's type is directed, undirected or mutual")),
    };
    let mut end =
        |key| builder.referenced_node(element.required_attribute(key)?, element.span.clone());
    let ends = [end("source")?, end("target")?];
    let edge = builder.plain_edge(ends, directed, element.span.clone())?;
    let mut stated = element.attributes_except(&["id", "source", "target", "type"]);
    stated.extend(values(keys, element)?);
    describe_edge(builder, edge, &over_defaults(&keys.edge_defaults, stated))
}

fn values<'t>(keys: &'t Keys, owner: &'t Element<'_>) -> Result<Vec<Attribute<'t>>, InputError> {
    let lists = owner.children.iter().filter(|child| child.name == "attvalues");
    let values = lists.flat_map(|list| &list.children).filter(|it| it.name == "attvalue");
    let attribute = |value: &'t Element<'_>| {
        // GEXF 1.0 says `id`.
        let key = value.attribute("id").map_or_else(|| value.required_attribute("for"), Ok)?;
        Ok(Attribute {
            name: keys.name(key).into(),
            value: value.required_attribute("value")?.trim().into(),
            span: value.span.clone(),
        })
    };
    values.map(attribute).collect()
}
