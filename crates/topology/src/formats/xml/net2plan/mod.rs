//! Net2Plan's `.n2p` files, whose links are arcs.
//!
//! [`NodeIds`] reads the nodes, and [`Layers`] chooses the layer that holds the fibres. The first
//! versions of the format have no layers, and number their nodes by their order.

mod layers;
mod nodes;
mod risk_groups;
mod vocabulary;

use std::collections::HashMap;

use eonsim_input::InputError;

use super::walk::{Element, walk};
use crate::builder::{Builder, Owner, TextSpan, UnusedCategory};
use crate::formats::attributes::number;
use layers::{ChosenLayers, Layers};
use nodes::NodeIds;
pub(super) use vocabulary::VOCABULARY;

const WANTED: [&str; 8] = [
    "link",
    "demand",
    "demandEntry",
    "multicastDemand",
    "network/attribute",
    "layer/attribute",
    "demand/attribute",
    "demandEntry/attribute",
];
/// The prefix of keys that Net2Plan's own libraries add. They are not interpreted as a user's
/// attributes are.
const LIBRARY_PREFIX: &str = "$$$";
const UNICAST: &str = "a request joins two given nodes, so list it as ordinary demands";
const OUT_OF_SERVICE: &str = "all nodes and links are in service, so remove from the file those \
    that are down";

pub(super) fn read(builder: &mut Builder<'_>) -> Result<(), InputError> {
    builder.nodes_are_ordered = true;
    let nodes = NodeIds::read(builder)?;
    let ChosenLayers { of_links, of_demands } = Layers::of(builder.source)?.choose(builder);
    let mut edges = HashMap::new();
    walk(builder.source, &WANTED, |ancestors, element| {
        let layer = layers::enclosing_layer(ancestors);
        let offset = Some(layer.map_or(0, |layer| layer.span.start));
        match element.name {
            "link" => {
                let edge =
                    (offset == of_links).then(|| read_link(builder, &nodes, layer, &element));
                let id = element.attribute("id").map_or(edges.len().to_string(), str::to_owned);
                edges.insert(id, edge.transpose()?.flatten());
                Ok(())
            }
            "demand" | "demandEntry" if offset == of_demands => {
                let ends = nodes.ends(&element, ["ingressNodeId", "egressNodeId"])?;
                let traffic = match element.attribute("offeredTrafficInErlangs") {
                    Some(traffic) => traffic,
                    None => element.required_attribute("offeredTraffic")?,
                };
                if let Some(ends) = ends {
                    return builder.demand(ends, number(traffic), element.span.clone());
                }
                builder.warn_unused("anycast demand", UNICAST, element.span.start);
                Ok(())
            }
            "multicastDemand" => {
                builder.warn_unused(element.name, UNICAST, element.span.start);
                Ok(())
            }
            "attribute" => {
                if let Some((key, value, span)) = extra(&element) {
                    builder.report_unused(Owner::Network, key, value, span.start);
                }
                Ok(())
            }
            _ => Ok(()),
        }
    })?;
    risk_groups::read(builder, &nodes, &edges)?;
    builder.move_common_spectrum_to_network();
    Ok(())
}

/// Returns the edge, unless an end of the link is virtual.
fn read_link(
    builder: &mut Builder<'_>,
    nodes: &NodeIds,
    layer: Option<&Element<'_>>,
    link: &Element<'_>,
) -> Result<Option<usize>, InputError> {
    let Some(ends) = nodes.ends(link, ["originNodeId", "destinationNodeId"])? else {
        return Ok(None);
    };
    let span = &link.span;
    let edge = builder.plain_edge(ends, true, span.clone())?;
    for name in ["lengthInKm", "linkLengthInKm"] {
        link.attribute(name)
            .inspect(|km| builder.offer_length(edge, name, number(km), span.clone()));
    }
    if link.attribute("isUp") == Some("false") {
        builder.warn_unused("isUp", OUT_OF_SERVICE, span.start);
    }
    let unit = layer.and_then(|layer| layer.attribute("linkCapacityUnitsName"));
    let mut in_slots =
        unit.is_some_and(|unit| unit.len() < 100 && unit.to_lowercase().contains("slot"));
    for (key, value, span) in extras(link) {
        if key.ends_with("OpticalSlotRanges") {
            in_slots = true;
            if value.split_whitespace().nth(2).is_some() {
                let remedy =
                    "the ranges are joined into one band; in TOML, `free` keeps them apart";
                builder.warn_unused(key, remedy, span.start);
            }
        } else if key.starts_with(LIBRARY_PREFIX) {
            builder.list_unused(UnusedCategory::UNKNOWN, key, span.start);
        } else {
            builder.link_attribute(edge, key, value, span)?;
        }
    }
    let Some(capacity) = link.attribute("capacity").or(link.attribute("linkCapacityInErlangs"))
    else {
        return Ok(Some(edge));
    };
    match number(capacity) {
        // A design that has not been dimensioned yet has capacities of 0.
        slots if in_slots && slots != 0.0 => {
            builder.edge_mut(edge).fibre.slots = Some(builder.checked_slots(slots, span.clone())?);
        }
        other => builder.check_equal_capacity("capacity", other, span.start),
    }
    Ok(Some(edge))
}

/// The keys and values that a user or a library has added to a node or link.
fn extras<'t>(element: &'t Element<'_>) -> impl Iterator<Item = (&'t str, &'t str, TextSpan)> {
    let extras = element.children.iter().filter(|child| child.name == "attribute");
    extras.filter_map(extra)
}

fn extra<'t>(attribute: &'t Element<'_>) -> Option<(&'t str, &'t str, TextSpan)> {
    Some((attribute.attribute("key")?, attribute.attribute("value")?, attribute.span.clone()))
}
