//! Flex Net Sim's networks: arcs from `src` to `dst`, each with a `length` and `slots`.

use eonsim_input::InputError;

use super::node_link::{NodeLookup, describe_network, is_directed};
use super::value::{Json, Object};
use crate::builder::{Builder, core_count};
use crate::formats::attributes::describe_edge;
use crate::{Band, band};

pub(super) fn read(
    builder: &mut Builder<'_>,
    top: &Object<'_>,
    links: &[Json<'_>],
) -> Result<(), InputError> {
    let directed = is_directed(builder, top)?.unwrap_or(true);
    builder.expect_edges(links.iter().map(|link| link.span()), directed)?;
    let nodes = NodeLookup::read(builder, top, &["id"], &[])?;
    for link in links {
        let link = link.object()?;
        let mut end = |key| nodes.find(builder, link.require(&[key])?);
        let ends = [end("src")?, end("dst")?];
        let edge = builder.plain_edge(ends, directed, link.whole.span())?;
        let mut known = &["slots"][..];
        match link.get(&["slots"]) {
            Some(slots) if slots.is_object() => read_bands(builder, edge, slots)?,
            Some(slots) if slots.is_list() => {
                known = &["slots", "number_of_cores", "number_of_modes"];
                read_cores(builder, edge, &link, slots)?;
            }
            Some(slots) => builder.edge_mut(edge).fibre.slots = Some(slots.slots(builder)?),
            None => {}
        }
        describe_edge(builder, edge, &link.attributes_except(known))?;
    }
    describe_network(builder, top, &["directed"])?;
    builder.move_common_spectrum_to_network();
    Ok(())
}

/// Reads `slots` as an object with a number for each band.
fn read_bands(builder: &mut Builder<'_>, edge: usize, slots: Json<'_>) -> Result<(), InputError> {
    let members = slots.object()?.members;
    let bands = band::list(members.iter().map(|(name, it)| Band::new(name, Some(it.number()))));
    if let [(_, only)] = members[..] {
        let only = if only.is_list() { only.items()? } else { vec![only] };
        if let [only] = only[..] {
            builder.edge_mut(edge).fibre.slots = Some(only.slots(builder)?);
        }
    }
    if bands.is_err() && builder.edge_mut(edge).fibre.slots.is_none() {
        let text = "these are not 1 to 8 named bands with a number of slots each, \
                    so the scenario's `slots` is used";
        builder.warn_once(slots.span().start, text);
    }
    builder.edge_mut(edge).fibre.bands = bands.ok();
    Ok(())
}

/// Reads `slots` as a list by core and mode. As in Flex Net Sim, only as many cores and modes count
/// as the link declares.
fn read_cores(
    builder: &mut Builder<'_>,
    edge: usize,
    link: &Object<'_>,
    slots: Json<'_>,
) -> Result<(), InputError> {
    let declared = |key| link.get(&[key]).and_then(|it| core_count(it.number()));
    let (mut counts, at) = (Vec::new(), slots.span().start);
    for core in slots.items()?.into_iter().take(declared("number_of_cores").unwrap_or(usize::MAX)) {
        let mut modes = if core.is_list() { core.items()? } else { vec![core] };
        modes.truncate(declared("number_of_modes").unwrap_or(usize::MAX));
        if modes.len() > 1 {
            builder.warn_once(at, "each mode of each core counts as a core");
        }
        counts.extend(modes);
    }
    if let [only] = counts[..] {
        builder.edge_mut(edge).fibre.slots = Some(only.slots(builder)?);
        builder.edge_mut(edge).fibre.cores = Some(1);
        return Ok(());
    }
    let counts: Option<Vec<_>> = counts.iter().map(|it| it.slots(builder).ok()).collect();
    let Some(counts) = counts.filter(|it| core_count(it.len() as f64).is_some()) else {
        let text = "these are not 1 to 64 cores with a number of slots each, \
                    so the scenario's `slots` is used";
        builder.warn_once(at, text);
        return Ok(());
    };
    if counts.iter().any(|&count| count != counts[0]) {
        builder.warn_once(
            at,
            "all cores of a link must be equally wide, so each gets the fewest slots in this list",
        );
    }
    let fibre = &mut builder.edge_mut(edge).fibre;
    (fibre.slots, fibre.cores) = (counts.iter().copied().min(), Some(counts.len()));
    Ok(())
}
