//! `[network]`.

use super::{bands, library::LibraryFiles};
use crate::{
    network::{Network, NetworkConfig},
    scenario::syntax::{Field, Section},
};
use eonsim_input::{InputError, Source, nearest};
use eonsim_topology::{Link, ReadOptions, Topology, builtins, large_builtins};

pub(crate) fn read(
    section: &mut Section<'_>,
    library: Option<&LibraryFiles>,
    warnings: &mut Vec<String>,
) -> Result<Network, InputError> {
    let field = section.require("topology", "topology = \"euro28\" under [network]")?;
    let mut spectrum_config = bands::read(section)?;
    let states_spectrum = section.get("spectrum").is_some();
    let shared = section.choice("spectrum", &[("shared", true), ("per-direction", false)])?.1;
    let default_km = section.get("default_km").map(|km| km.number(0.0..=1e6)).transpose()?;
    let mut options = ReadOptions::default();
    if let Some(attribute) = section.get("length_attribute") {
        options = options.length_attribute(attribute.text()?);
    }
    if library.is_some() {
        options = options.with_equipment_library();
    }
    let topology = topology(&field, options, section.get("nodes"))?;
    let has_slots = spectrum_config.slots.or(topology.slots()).is_some()
        || !spectrum_config.bands.is_empty()
        || topology.bands().is_some();
    if let Some(library) = library.filter(|_| !has_slots) {
        let slot_ghz = section.peek("slot_ghz").map_or(Ok(12.5), |it| it.number(1e-3..=1e6))?;
        let slots = *spectrum_config.slots.insert(library.slots(slot_ghz));
        section.note("slots", slots as i64);
    }
    warnings.extend_from_slice(topology.warnings());

    let layout =
        spectrum_config.layout(&topology, warnings).map_err(|cause| section.place.error(cause))?;
    let config = NetworkConfig { layout, slots: spectrum_config.slots, shared, default_km };

    let fibres = || topology.links().iter().flat_map(Link::fibres);
    if config.layout.bands.is_empty()
        && config.slots.or(topology.slots()).is_none()
        && fibres().any(|fibre| fibre.slots().is_none())
    {
        section.require("slots", "slots = 320")?;
    }
    if let Some(slots) = config.slots.filter(|_| config.layout.bands.is_empty()) {
        let own = fibres().filter(|fibre| fibre.slots().is_some_and(|own| own != slots)).count();
        let truncated = fibres()
            .filter(|fibre| {
                fibre
                    .free()
                    .and_then(<[_]>::last)
                    .is_some_and(|free| free.end > fibre.slots().unwrap_or(slots))
            })
            .count();
        if own > 0 {
            warnings.push(format!(
                "{}: {own} link directions keep their own number of slots rather than {slots}",
                topology.name()
            ));
        }
        if truncated > 0 {
            warnings.push(format!("{}: {truncated} link directions list free slots beyond the band of {slots}, which are left out", topology.name()));
        }
    }
    if topology.is_amplified_for_one_band() && library.is_none() && config.layout.bands.len() > 1 {
        warnings.push(format!(
            "{}: each amplifier here serves one band, but every link carries all of the \
             scenario's `bands`; list one band, give GNPy's library as `physical.equipment`, or \
             export the network as TOML to confirm them",
            topology.name()
        ));
    }
    if topology.states_slots_per_direction() && !states_spectrum {
        warnings.push(format!(
            "{}: each direction of a link has its own slots here, but they are made one shared \
             spectrum, which halves the capacity; set `spectrum = \"per-direction\"` under \
             [network], or `\"shared\"` to confirm it",
            topology.name()
        ));
    }
    Network::build(topology, config)
}

fn topology(
    field: &Field<'_>,
    options: ReadOptions,
    nodes: Option<Field<'_>>,
) -> Result<Topology, InputError> {
    // The topology repeats the warnings of its sources.
    let table = nodes.map(|nodes| nodes.file(&mut Vec::new())).transpose()?;
    let Some(topology) = generated_or_built_in(field)? else {
        return from_file(field, &table.into_iter().fold(options, ReadOptions::nodes));
    };
    let Some(table) = table else { return Ok(topology) };
    let source = Source::new(topology.name(), topology.to_toml());
    Topology::from_source(&source, &ReadOptions::default().nodes(table))
}

/// The text of the network, unless it is generated or built in, or cannot be read.
pub(super) fn source(field: &Field<'_>) -> Option<Source> {
    match field.text().ok()? {
        text if text.starts_with("{\"") => Some(Source::new("graph.json", text)),
        name if Topology::builtin(&name.trim().to_lowercase()).is_some() => None,
        _ => field.file(&mut Vec::new()).ok(),
    }
}

/// The generated or built-in network that the field names, if any.
fn generated_or_built_in(field: &Field<'_>) -> Result<Option<Topology>, InputError> {
    if field.is_table() {
        let example = "topology = { gabriel = { nodes = 75, seed = 1 } }";
        let mut gabriel = field
            .section(&["gabriel"])?
            .require("gabriel", example)?
            .section(&["nodes", "seed"])?;
        let nodes = gabriel.require("nodes", example)?.whole(2..=100_000)?;
        return Topology::gabriel(
            nodes as usize,
            gabriel.whole_or("seed", 1, 0..=i64::MAX as u64)?,
        )
        .map(Some);
    }
    Ok(Topology::builtin(&field.text()?.trim().to_lowercase()))
}

fn from_file(field: &Field<'_>, options: &ReadOptions) -> Result<Topology, InputError> {
    let name = field.text()?;
    if name.starts_with("{\"") {
        return Topology::from_source(&Source::new("graph.json", name), options);
    }
    let source = field.file(&mut Vec::new()).map_err(|error| {
        let known: Vec<_> = builtins().chain(large_builtins()).map(|(name, _)| name).collect();
        error.with_help(match nearest(name, &known) {
            Some(near) => format!("did you mean the built-in network {near:?}?"),
            None => format!(
                "a path starts from the file that names it; the built-in networks are {}",
                known.join(", ")
            ),
        })
    })?;
    Topology::from_source(&source, options)
}
