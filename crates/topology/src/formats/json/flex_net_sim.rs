//! Flex Net Sim's networks: arcs from `src` to `dst`, each with a `length` and `slots`.

use eonsim_input::InputError;

use super::node_link::{Nodes, is_directed};
use super::value::{Json, Object};
use crate::builder::Builder;

pub(super) fn read(
    builder: &mut Builder<'_>,
    top: &Object<'_>,
    links: &[Json<'_>],
) -> Result<(), InputError> {
    let directed = is_directed(builder, top)?.unwrap_or(true);
    builder.expect_edges(links.iter().map(|link| link.span()), directed)?;
    let nodes = Nodes::read(builder, top)?;
    let mut slots = Vec::new();
    for link in links {
        let link = link.object()?;
        let mut end = |key| nodes.find(builder, link.require(&[key])?);
        let ends = [end("src")?, end("dst")?];
        let edge = builder.plain_edge(ends, directed, link.whole.span())?;
        for (name, value) in link.members.iter().filter(|(name, _)| name != "slots") {
            builder.offer_length(edge, name, value.number(), value.span());
        }
        slots.push(link.get(&["slots"]).map_or(Ok(None), |value| single_band(builder, value))?);
    }
    // The format repeats the band on every link. As the network's, a scenario can override it.
    if slots.iter().all(|own| *own == slots[0]) {
        builder.slots = slots[0];
    } else {
        slots
            .into_iter()
            .enumerate()
            .for_each(|(edge, own)| builder.edge_mut(edge).fibre.slots = own);
    }
    Ok(())
}

/// `slots` is a number, a list by core and mode, or an object by band.
fn single_band(
    builder: &mut Builder<'_>,
    mut slots: Json<'_>,
) -> Result<Option<usize>, InputError> {
    for _ in ["core", "mode"] {
        let parts = match slots {
            _ if slots.is_list() => slots.items()?,
            _ if slots.is_object() => slots.object()?.members.iter().map(|(_, it)| *it).collect(),
            _ => break,
        };
        let [only] = parts[..] else {
            let text =
                "several cores, modes or bands are not modelled, so the scenario's `slots` is used";
            builder.note(slots.span().start, text);
            return Ok(None);
        };
        slots = only;
    }
    slots.slots(builder).map(Some)
}
