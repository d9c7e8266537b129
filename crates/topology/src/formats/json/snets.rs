//! The networks of SNetS: arcs from `source` to `destination`, whose `size` is their length.

use eonsim_input::InputError;

use super::node_link::{NodeLookup, describe_network};
use super::value::{Json, Object};
use crate::builder::{Builder, Owner, UnusedCategory};
use crate::formats::attributes::describe_edge;

const TRANSPONDERS: [[&str; 2]; 2] = [["transmitters", "tx"], ["receivers", "rx"]];

/// SNetS2 has the network in one file with the rest of a simulation.
pub(super) fn read_setup(
    builder: &mut Builder<'_>,
    setup: &Object<'_>,
    network: &Object<'_>,
) -> Result<(), InputError> {
    if let Some(slots) = setup.child("simulation")?.and_then(|it| it.get(&["totalSlots"])) {
        builder.slots = Some(slots.slots(builder)?);
    }
    for (section, content) in setup.members_except(&["networkTopology"]) {
        if !(content.is_object() && ["simulation", "physicalLayer"].contains(&&**section)) {
            builder.list_unused(UnusedCategory::SIMULATION, section, content.span().start);
            continue;
        }
        for (name, value) in content.object()?.members {
            match (&**section, &*name) {
                ("simulation", "totalSlots") => {}
                (_, "guardBand" | "slotBandwidth") => {
                    builder.report_unused(Owner::Network, &name, &value.text(), value.span().start);
                }
                _ => builder.list_unused(UnusedCategory::SIMULATION, &name, value.span().start),
            }
        }
    }
    read(builder, network)
}

pub(super) fn read(builder: &mut Builder<'_>, top: &Object<'_>) -> Result<(), InputError> {
    let links = top.list(&["links", "edges"])?;
    builder.expect_edges(links.iter().map(|link| link.span()), true)?;
    let nodes = NodeLookup::read(builder, top, &["id", "name"], TRANSPONDERS.as_flattened())?;
    let cores = top.list(&["cores"]).map_or(1, |cores| cores.len().max(1));
    let mut slots_at = vec![0; builder.nodes().len()];
    for link in links {
        let link = link.object()?;
        let mut end = |key| nodes.find(builder, link.require(&[key])?);
        let ends = [end("source")?, end("destination")?];
        let edge = builder.plain_edge(ends, true, link.whole.span())?;
        let mut attributes = link.attributes_except(&["spectrum"]);
        if !builder.could_be_length("size") {
            let sizes = attributes.iter_mut().filter(|it| it.name.eq_ignore_ascii_case("size"));
            sizes.for_each(|size| size.name = "km".into());
        }
        describe_edge(builder, edge, &attributes)?;
        // The width of a slot, in Hz.
        if let Some(width) = link.get(&["spectrum"]).filter(|width| width.number() != 12.5e9) {
            builder.warn_unused("spectrum", "set `slot_ghz` in the scenario", width.span().start);
        }
        let slots = builder.edge_mut(edge).fibre.slots.or(builder.slots);
        slots_at.get_mut(ends[0]).into_iter().for_each(|sum| *sum += slots.unwrap_or(0) * cores);
    }
    describe_network(builder, top, &[])?;
    builder.move_common_spectrum_to_network();
    let narrowest = 1.0 + top.get(&["guardBand"]).map_or(0.0, Json::number).max(0.0);
    for (index, node) in top.list(&["nodes"])?.into_iter().enumerate() {
        if node.is_object() {
            read_transponders(builder, index, &node.object()?, slots_at[index] as f64 / narrowest);
        }
    }
    Ok(())
}

/// A number of transponders matters only if the node's links can carry more connections.
fn read_transponders(builder: &mut Builder<'_>, index: usize, node: &Object<'_>, carried: f64) {
    let counts = TRANSPONDERS.map(|keys| node.get(&keys));
    if counts.iter().all(|count| count.is_some_and(|count| count.number() == 0.0)) {
        return builder.set_endpoint(index, false);
    }
    if let Some(count) = counts.into_iter().flatten().find(|count| count.number() < carried) {
        builder.warn_once(
            count.span().start,
            "the numbers of `transmitters` and `receivers` are not used, so no request is blocked \
             for lack of one; raise them in SNetS to compare results",
        );
    }
}
