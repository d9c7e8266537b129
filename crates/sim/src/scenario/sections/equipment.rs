//! `[equipment]`.

use super::{power, regenerator_placement};
use crate::{
    limits,
    model::{Equipment, LeastLightpath, Modulation, UNLIMITED},
    network::Network,
    scenario::{
        data_files::node_column,
        syntax::{Field, Kind, Section, keys},
    },
};
use eonsim_input::{Cell, InputError};
use eonsim_spectrum::MAX_SLOTS;
use eonsim_topology::Topology;

/// What the reading of `[equipment]` needs.
pub(crate) struct EquipmentInputs<'a> {
    pub network: &'a Network,
    pub modulation: &'a Modulation,
    pub guard_slots: usize,
    /// `network.nodes`, whose columns may give the pools.
    pub node_table: Option<Field<'a>>,
}

/// Reads `[equipment]` and `[power]`.
pub(crate) fn read(
    root: &mut Section<'_>,
    inputs: &EquipmentInputs<'_>,
    warnings: &mut Vec<String>,
) -> Result<Equipment, InputError> {
    let is_stated = root.peek("equipment").is_some();
    let mut section = root.section("equipment", keys::EQUIPMENT)?;
    let mut regenerators = pool(&mut section, "regenerators", 0, inputs, warnings)?;
    if let Some(field) = section.get("regenerator_placement") {
        let reason =
            "cannot be used together with `equipment.regenerator_placement`: give one of the two";
        section.forbid(&["regenerators"], reason)?;
        regenerators = regenerator_placement::read(&field, inputs.network.topology(), warnings)?;
    }
    let transponders = pool(&mut section, "transponders", UNLIMITED, inputs, warnings)?;
    let converters =
        section.get("conversion").map_or(Ok(Vec::new()), |it| converters(&it, inputs, warnings))?;
    let power = root
        .get("power")
        .map(|it| power::read(&it, inputs.network, inputs.modulation))
        .transpose()?;
    Ok(Equipment {
        regenerators: unless_all(regenerators, 0),
        states_regenerators: ["regenerators", "regenerator_placement"]
            .iter()
            .any(|key| section.peek(key).is_some()),
        transponders: unless_all(transponders, UNLIMITED),
        converters: unless_all(converters, false),
        least_lightpath: least_lightpath(&mut section, inputs)?,
        is_reported: is_stated || power.is_some(),
        power,
    })
}

/// An empty list stands for the default, so that stating the default changes no digest.
fn unless_all<T: PartialEq>(by_node: Vec<T>, default: T) -> Vec<T> {
    if by_node.iter().all(|value| *value == default) { Vec::new() } else { by_node }
}

fn is_unlimited(text: &str) -> bool {
    text.trim().eq_ignore_ascii_case("unlimited")
}

/// One size for every node, a table by node, or the name of a column of the table of nodes.
fn pool(
    section: &mut Section<'_>,
    key: &str,
    default: u32,
    inputs: &EquipmentInputs<'_>,
    warnings: &mut Vec<String>,
) -> Result<Vec<u32>, InputError> {
    let Some(field) = section.get(key) else { return Ok(Vec::new()) };
    let topology = inputs.network.topology();
    let size = |field: &Field<'_>| match field.text() {
        Ok(text) if is_unlimited(text) => Ok(UNLIMITED),
        _ => field.whole(0..=limits::POOL).map(|size| size as u32),
    };
    let in_cell = |cell: &Cell<'_>| match cell.text() {
        text if is_unlimited(text) => Ok(UNLIMITED),
        _ => (cell.whole().ok().filter(|&size| size <= limits::POOL).map(|size| size as u32))
            .ok_or_else(|| {
                cell.error(format!(
                    "expected a whole number from 0 to {}, or `unlimited`",
                    limits::POOL
                ))
            }),
    };
    match (&field.item.kind, field.entries()) {
        (Kind::Table(entries), Some(fields)) => {
            let mut by_node = vec![None; topology.nodes().len()];
            for (entry, (_, field)) in entries.iter().zip(fields) {
                // Keys are read in lower case, but the names of two nodes may differ only in case.
                let typed = entry.key_place.text().trim_matches(['"', '\'']);
                let name = if typed.to_lowercase() == entry.key { typed } else { &entry.key };
                let node =
                    topology.find_node(name).map_err(|cause| entry.key_place.error(cause))?;
                if by_node[node].replace(size(&field)?).is_some() {
                    return Err(entry.key_place.error("this node is named twice"));
                }
            }
            Ok(by_node.into_iter().map(|size| size.unwrap_or(default)).collect())
        }
        (Kind::Text(name), _) if !is_unlimited(name) => {
            column(&field, default, in_cell, inputs, warnings)
        }
        _ => Ok(vec![size(&field)?; topology.nodes().len()]),
    }
}

/// A flag for all nodes, a list of nodes, or the name of a column of the table of nodes.
fn converters(
    field: &Field<'_>,
    inputs: &EquipmentInputs<'_>,
    warnings: &mut Vec<String>,
) -> Result<Vec<bool>, InputError> {
    let topology = inputs.network.topology();
    let mut converters = vec![false; topology.nodes().len()];
    match &field.item.kind {
        Kind::List(nodes) if nodes.is_empty() => {}
        Kind::List(_) => {
            for name in field.list(usize::MAX)? {
                converters[node(&name, topology)?] = true;
            }
        }
        Kind::Text(_) => {
            let flag = |cell: &Cell<'_>| match &*cell.text().to_lowercase() {
                "true" | "yes" | "1" => Ok(true),
                "false" | "no" | "0" => Ok(false),
                _ => Err(cell.error("expected true or false, yes or no, or 1 or 0")),
            };
            return column(field, false, flag, inputs, warnings);
        }
        _ => converters
            .fill(field.flag().map_err(|error| error.with_help("or give a list of nodes"))?),
    }
    Ok(converters)
}

fn node(field: &Field<'_>, topology: &Topology) -> Result<usize, InputError> {
    let name = match field.item.kind {
        Kind::Integer(number) => number.to_string(),
        _ => field.text()?.to_owned(),
    };
    topology.find_node(&name).map_err(|cause| field.item.place.error(cause))
}

/// The values in the column of the table of nodes that `field` names.
fn column<T: Clone>(
    field: &Field<'_>,
    default: T,
    value: impl Fn(&Cell<'_>) -> Result<T, InputError>,
    inputs: &EquipmentInputs<'_>,
    warnings: &mut Vec<String>,
) -> Result<Vec<T>, InputError> {
    let (name, topology) = (field.text()?, inputs.network.topology());
    let table = inputs.node_table.as_ref().ok_or_else(|| {
        let error = field.error(format!(
            "names the column {name:?}, but `network.nodes` gives no table of nodes"
        ));
        error.with_help(
            "write numbers and flags without quotes, and a list of nodes as [\"a\", \"b\"]",
        )
    })?;
    let (source, mut by_node) =
        (table.file(&mut Vec::new())?, vec![default; topology.nodes().len()]);
    let column = node_column::read(&source, name, topology)?;
    for (node, cell) in &column.cells {
        by_node[*node] = value(cell)?;
    }
    node_column::mark_as_read(&column.header, warnings);
    Ok(by_node)
}

fn least_lightpath(
    section: &mut Section<'_>,
    inputs: &EquipmentInputs<'_>,
) -> Result<Option<LeastLightpath>, InputError> {
    let widest = inputs.network.lanes().iter().map(|lane| lane.slots).max().unwrap_or(MAX_SLOTS);
    if let Some(field) = section.get("lightpath_slots") {
        let reason =
            "cannot be used together with `equipment.lightpath_slots`: give one of the two";
        section.forbid(&["lightpath_gbps"], reason)?;
        let slots = field.whole(1..=widest as u64)? as usize;
        // Every lightpath is this wide anyway.
        return Ok((slots > inputs.guard_slots + 1).then_some(LeastLightpath::Slots(slots)));
    }
    let Some(field) = section.get("lightpath_gbps") else { return Ok(None) };
    let (gbps, modulation) = (field.positive()?, inputs.modulation);
    if !matches!(modulation, Modulation::Rates { .. }) {
        return Err(field
            .error("needs requests in `gbps`")
            .with_help("give `lightpath_slots` instead"));
    }
    match modulation.formats().iter().filter_map(|format| modulation.slots_in(format, gbps)).min() {
        None => Err(field.error("must be a bit rate that some format lists its slots for")),
        Some(slots) if slots.saturating_add(inputs.guard_slots) > widest => {
            Err(field
                .error(format!("needs more slots than the {widest} of a band, in every format")))
        }
        Some(_) => Ok(Some(LeastLightpath::Gbps(gbps))),
    }
}
