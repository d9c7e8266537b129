//! The node-link JSON of networkx, D3 and TopoHub.

use std::collections::HashMap;

use eonsim_input::InputError;

use super::value::{Json, Object};
use crate::builder::{Builder, Owner, flag};
use crate::formats::attributes::{Attribute, describe_edge, describe_node};

const REPEATED: &str = "this link is listed again, and is one link with the later attributes, as \
    networkx reads it; parallel links need `\"multigraph\": true`, and no `key` in common";

pub(super) fn read(
    builder: &mut Builder<'_>,
    top: &Object<'_>,
    links: &[Json<'_>],
) -> Result<(), InputError> {
    let directed = is_directed(builder, top)?.unwrap_or(false);
    builder.expect_edges(links.iter().map(|link| link.span()), directed)?;
    let nodes = NodeLookup::read(builder, top, &["id"], &[])?;
    let multigraph = top.get(&["multigraph"]).and_then(|it| flag(&it.text()));
    let mut edges = HashMap::new();
    for link in links {
        let link = link.object()?;
        let mut end = |keys: &[&str]| nodes.find(builder, link.require(keys)?);
        let ends = [end(&["source", "from"])?, end(&["target", "to", "destination"])?];
        // networkx knows an edge by its ends, and in a multigraph also by its key.
        let key = match multigraph {
            Some(false) => Some("".into()),
            Some(true) => link.get(&["key"]).map(Json::id),
            None => None,
        };
        let pair = if directed { ends } else { [ends[0].min(ends[1]), ends[0].max(ends[1])] };
        let identity = key.map(|key| (pair, key));
        let edge = match identity.as_ref().and_then(|it| edges.get(it)) {
            Some(&edge) => {
                builder.warn_once(link.whole.span().start, REPEATED);
                edge
            }
            None => builder.plain_edge(ends, directed, link.whole.span())?,
        };
        edges.extend(identity.map(|identity| (identity, edge)));
        describe_edge(builder, edge, &attributes(&link, &["destination"])?)?;
    }
    let Some(graph) = top.child("graph")? else {
        return describe_network(builder, top, &["directed"]);
    };
    describe_network(builder, top, &["directed", "graph"])?;
    let has_demands = graph.get(&["demands"]).is_some_and(Json::is_object);
    describe_network(builder, &graph, if has_demands { &["demands"] } else { &[] })?;
    builder.credit = graph.get(&["credit"]).map(|credit| credit.text().into_owned());
    graph.child("demands")?.map_or(Ok(()), |demands| read_demands(builder, &demands))
}

/// Gives the network an object's members, except those that the reader has dealt with.
pub(super) fn describe_network(
    builder: &mut Builder<'_>,
    object: &Object<'_>,
    known: &[&str],
) -> Result<(), InputError> {
    for (name, value) in object.members_except(&[known, &["nodes", "links", "edges"]].concat()) {
        if value.is_list() || value.is_object() {
            // SNetS lists its cores.
            let cores = (name == "cores").then(|| value.items().ok()).flatten();
            for core in cores.iter().flatten().filter(|core| core.is_object()) {
                core.object()?.report_unused_except(builder, Owner::Network, &[]);
            }
            let count = cores.filter(|it| !it.is_empty()).map(|it| it.len().to_string().into());
            builder.network_bands_or_cores(
                name,
                &count.unwrap_or_else(|| value.text()),
                value.span().start,
            );
        } else {
            builder.network_attribute(name, &value.text(), value.span())?;
        }
    }
    Ok(())
}

/// A node's or link's attributes, with those that some programs put in an object of their own.
fn attributes<'a>(object: &Object<'a>, known: &[&str]) -> Result<Vec<Attribute<'a>>, InputError> {
    let (mut attributes, mut known) = (Vec::new(), known.to_vec());
    for key in ["attributes", "properties", "data"] {
        if let Some(inner) = object.child(key)? {
            attributes.extend(inner.attributes_except(&[]));
            known.push(key);
        }
    }
    attributes.extend(object.attributes_except(&known));
    Ok(attributes)
}

pub(super) fn is_directed(
    builder: &Builder<'_>,
    top: &Object<'_>,
) -> Result<Option<bool>, InputError> {
    top.get(&["directed"]).map(|flag| builder.checked_flag(&flag.text(), flag.span())).transpose()
}

/// Finds the nodes that links refer to, by id or by position in the list `nodes`.
pub(super) struct NodeLookup {
    count: usize,
    /// Whether a number is a position in the list. D3 and early networkx refer to nodes so, even if
    /// they have names.
    by_position: bool,
}

impl NodeLookup {
    pub fn read(
        builder: &mut Builder<'_>,
        top: &Object<'_>,
        id_keys: &[&str],
        known: &[&str],
    ) -> Result<Self, InputError> {
        let nodes = top.list(&["nodes"])?;
        let mut by_position = true;
        for (place, &node) in nodes.iter().enumerate() {
            let object = node.is_object().then(|| node.object()).transpose()?;
            let id = object.as_ref().map_or(Some(node), |object| object.get(id_keys));
            let name = id.map_or_else(|| place.to_string().into(), Json::id);
            by_position &= name.parse::<f64>().is_err();
            let index = builder.declare_node(&name, id.unwrap_or(node).span())?;
            if let Some(object) = object {
                describe_node(builder, index, &with_position(&object, known)?)?;
            }
        }
        Ok(Self { count: nodes.len(), by_position })
    }

    pub fn find(&self, builder: &mut Builder<'_>, id: Json<'_>) -> Result<usize, InputError> {
        let name = id.id();
        match name.parse() {
            _ if self.count == 0 => Ok(builder.node(&name, id.span())?.0),
            Ok(place) if self.by_position && !id.is_string() && place < self.count => Ok(place),
            _ => builder.referenced_node(&name, id.span()),
        }
    }
}

/// The node's attributes, with any `pos` as `x` and `y`. `pos` need not be in degrees.
fn with_position<'a>(node: &Object<'a>, known: &[&str]) -> Result<Vec<Attribute<'a>>, InputError> {
    let mut attributes = attributes(node, known)?;
    if let Some(pos) = node.get(&["pos"]).filter(|pos| pos.is_list()) {
        attributes.extend(["x", "y"].into_iter().zip(pos.items()?).map(|(name, value)| {
            Attribute { name: name.into(), value: value.text(), span: value.span() }
        }));
    }
    Ok(attributes)
}

/// TopoHub's `{source: {target: weight}}`.
fn read_demands(builder: &mut Builder<'_>, demands: &Object<'_>) -> Result<(), InputError> {
    for (source, targets) in &demands.members {
        if !targets.is_object() {
            let remedy = "write them as {source: {target: weight}}, or as the scenario's `matrix`";
            builder.warn_unused("demands", remedy, targets.span().start);
            continue;
        }
        let from = builder.referenced_node(source, targets.span())?;
        for (target, weight) in targets.object()?.members {
            let to = builder.referenced_node(&target, weight.span())?;
            builder.demand([from, to], weight.number(), weight.span())?;
        }
    }
    Ok(())
}
