//! A list of neighbours for each node, as in the Open Optical Networks course at Politecnico di
//! Torino. Positions are in metres, and links are straight.

use eonsim_input::InputError;

use super::value::{Json, Object};
use crate::Position;
use crate::builder::Builder;
use crate::formats::attributes::describe_node;

const NEIGHBOURS: &[&str] = &["connected_nodes"];
const OF_NODE: &[&str] = &["connected_nodes", "position", "switching_matrix", "transceiver"];

pub(super) fn recognises(top: &Object<'_>) -> bool {
    let has_list = |node: Object<'_>| node.get(NEIGHBOURS).is_some();
    let mut nodes = top.members.iter().map(|(_, node)| node);
    nodes.clone().all(|node| node.is_object()) && nodes.any(|it| it.object().is_ok_and(has_list))
}

pub(super) fn read(builder: &mut Builder<'_>, top: &Object<'_>) -> Result<(), InputError> {
    builder.lengths_are_km();
    let mut points = Vec::new();
    for (name, node) in &top.members {
        let index = builder.declare_node(name, node.span())?;
        let node = node.object()?;
        describe_node(builder, index, &node.attributes_except(OF_NODE))?;
        let point = node.get(&["position"]).map(|it| locate(builder, index, it)).transpose()?;
        points.push(point);
        if let Some(matrix) = node.child("switching_matrix")? {
            read_switching(builder, &matrix)?;
        }
        if let Some(kind) = node.get(&["transceiver"]) {
            let remedy = "list the formats under `[modulation]` in the scenario";
            builder.warn_unused("transceiver", remedy, kind.span().start);
        }
    }
    let mut longest = None;
    for (from, (_, node)) in top.members.iter().enumerate() {
        for neighbour in node.object()?.list(NEIGHBOURS)? {
            let to = builder.referenced_node(&neighbour.id(), neighbour.span())?;
            let edge = builder.plain_edge([from, to], true, neighbour.span())?;
            if let (Some((x, y)), Some(&Some((far_x, far_y)))) = (points[from], points.get(to)) {
                let km = (far_x - x).hypot(far_y - y) / 1000.0;
                builder.offer_length(edge, "length", km, neighbour.span());
                longest = Some(km.max(longest.unwrap_or(0.0)));
            }
        }
    }
    builder.move_common_spectrum_to_network();
    if longest.is_some_and(|km| km < 5.0) {
        let text = "positions are read as metres, so every link is under 5 km; \
                    if they are in km, multiply them by 1000";
        builder.warn_once(top.whole.span().start, text);
    }
    Ok(())
}

fn locate(
    builder: &mut Builder<'_>,
    node: usize,
    position: Json<'_>,
) -> Result<(f64, f64), InputError> {
    let [x, y] = position.items()?[..] else {
        return Err(position.error("a position is two numbers of metres, as in [0, 150e3]"));
    };
    let (x, y) = (x.number(), y.number());
    builder.set_position(node, Position::Plane { x, y }, position.span()).map(|()| (x, y))
}

/// Takes the number of slots from a switching matrix, and warns if the matrix blocks any channel.
/// For each input and output port, it has a 1 for each channel that may pass.
fn read_switching(builder: &mut Builder<'_>, matrix: &Object<'_>) -> Result<(), InputError> {
    for (input, outputs) in &matrix.members {
        for (output, channels) in outputs.object()?.members {
            let (span, channels) = (channels.span(), channels.items()?);
            let slots = builder.checked_slots(channels.len() as f64, span.clone())?;
            let has_same_slots = *builder.slots.get_or_insert(slots) == slots;
            if *input != output && !(has_same_slots && channels.iter().all(|it| it.number() == 1.0))
            {
                let remedy = "every node can switch every slot, so the results are those of a \
                    matrix that blocks no channel";
                builder.warn_unused("switching_matrix", remedy, span.start);
            }
        }
    }
    Ok(())
}
