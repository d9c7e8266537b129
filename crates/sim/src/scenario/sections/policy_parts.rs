//! The keys of a policy for regeneration, splitting and grooming, and what those cannot be combined with.

use crate::{
    limits,
    model::Model,
    policy::{
        GroomingKind, PartOptions, PolicyKind, PolicyOptions, Protection, Regeneration,
        SplitOptions,
    },
    scenario::syntax::Section,
};
use eonsim_input::InputError;
use eonsim_routing::{CandidatePaths, DisjointPair, Length, Metric};
use std::sync::Arc;

/// If the routing has no candidate paths, splitting and `priced` grooming try this many.
const DEFAULT_PATHS: usize = 10;

const REGENERATIONS: &[(&str, Regeneration)] = &[
    ("none", Regeneration::None),
    ("fewest", Regeneration::Fewest),
    ("longest-reach", Regeneration::LongestReach),
    ("narrowest", Regeneration::Narrowest),
    ("everywhere", Regeneration::Everywhere),
];

const GROOMINGS: &[(&str, GroomingKind)] = &[
    ("none", GroomingKind::None),
    ("single-hop", GroomingKind::SingleHop),
    ("multi-hop", GroomingKind::MultiHop),
];

/// Whether the policy grooms. A wrong value is reported by [`read`].
pub(super) fn grooms(section: &Section<'_>) -> bool {
    let kind = section.peek("grooming").and_then(|field| field.choice(GROOMINGS).ok());
    kind.is_some_and(|(_, kind)| kind != GroomingKind::None)
}

/// Reads the keys, and adds those that differ from the defaults to `words`, the policy's default name.
pub(super) fn read(
    section: &mut Section<'_>,
    model: &Model,
    kind: &PolicyKind,
    words: &mut Vec<String>,
    warnings: &mut Vec<String>,
) -> Result<PartOptions, InputError> {
    let regeneration = choice(section, "regeneration", REGENERATIONS, words)?;
    if regeneration != Regeneration::None
        && !model.equipment.has_regenerators()
        && !model.equipment.states_regenerators
    {
        warnings.push(section.place_of("regeneration").warning(
            "no node has a regenerator, so nothing is regenerated. Set `regenerators` under [equipment] to a number, or to \"unlimited\"",
        ));
    }
    let split = read_split(section, model, kind, words)?;
    let grooming = choice(section, "grooming", GROOMINGS, words)?;
    let priced_paths = (grooming != GroomingKind::None && matches!(kind, PolicyKind::Priced(_)))
        .then(|| Arc::new(CandidatePaths::new(model.network.graph(), Metric::Hops, DEFAULT_PATHS)));
    let limit =
        section.peek("search_limit").map(|it| it.whole(1..=limits::SEARCH_STEPS)).transpose()?;
    let search_limit = limit.map_or(DisjointPair::DEFAULT_LIMIT, |limit| limit as usize);
    Ok(PartOptions { regeneration, split, grooming, priced_paths, search_limit })
}

/// Whether these options take a `search_limit`.
pub(super) fn have_search_limit(parts: &PartOptions, model: &Model, kind: &PolicyKind) -> bool {
    let is_exact = matches!(kind, PolicyKind::Search(search) if !search.routing.has_paths);
    is_exact && parts.are_translucent(model) || parts.grooming == GroomingKind::MultiHop
}

/// The default is not noted, so scenarios that do not use a feature do not show it.
fn choice<T: Copy + Default + PartialEq>(
    section: &mut Section<'_>,
    key: &str,
    options: &[(&'static str, T)],
    words: &mut Vec<String>,
) -> Result<T, InputError> {
    let (name, value) = section.get(key).map_or(Ok(options[0]), |field| field.choice(options))?;
    words.extend((value != T::default()).then(|| name.to_owned()));
    Ok(value)
}

fn read_split(
    section: &mut Section<'_>,
    model: &Model,
    kind: &PolicyKind,
    words: &mut Vec<String>,
) -> Result<Option<SplitOptions>, InputError> {
    let most_parts =
        section.get("split").map_or(Ok(1), |field| field.whole(1..=limits::PARTS))? as usize;
    let has_several_paths = section.flag_or("split_paths", false)?;
    if !has_several_paths {
        section.forbid(&["max_skew_km"], "needs `split_paths = true` as well")?;
    } else if section.peek("split").is_none() {
        section.forbid(&["split_paths"], "needs `split` as well, the most parts of one request")?;
    }
    let max_skew_km =
        section.get("max_skew_km").map(|km| km.number(0.0..=limits::LARGEST)).transpose()?;
    if most_parts == 1 {
        return Ok(None);
    }
    words.push(format!("split-{most_parts}"));
    words.extend(has_several_paths.then(|| "paths".to_owned()));
    words.extend(max_skew_km.map(|km| format!("skew-{km}")));
    let of_metric =
        |metric| Arc::new(CandidatePaths::new(model.network.graph(), metric, DEFAULT_PATHS));
    let paths = match kind {
        PolicyKind::Search(search) if search.routing.has_paths => search.paths.clone(),
        PolicyKind::Search(search) => of_metric(search.metric),
        _ => of_metric(Metric::Hops),
    };
    let max_skew =
        has_several_paths.then(|| max_skew_km.map_or(Length::UNLIMITED, Length::from_km));
    Ok(Some(SplitOptions { most_parts, max_skew, paths }))
}

/// Refuses what cannot be combined with the policy's parts, or with the scenario's equipment.
pub(super) fn check(
    section: &Section<'_>,
    model: &Model,
    kind: &PolicyKind,
    options: &PolicyOptions,
) -> Result<(), InputError> {
    let parts = &options.parts;
    let routing =
        if let PolicyKind::Search(search) = kind { search.routing.name } else { "priced" };
    let (converts, regenerates) =
        (model.equipment.has_converters(), parts.regeneration != Regeneration::None);
    let (splits, grooms) = (parts.split.is_some(), parts.grooming != GroomingKind::None);
    let protections = || options.class_protections.iter().chain([&options.protection]);
    let is_protected = protections().any(|&it| it != Protection::None);
    let moves = options.moves.is_some();
    let limits_length = model.traffic.classes.all.iter().any(|class| class.max_km.is_some());
    let features = [
        (regenerates, "regeneration", "`regeneration`"),
        (splits, "split", "`split`"),
        (grooms, "grooming", "`grooming`"),
        (converts, "routing", "`equipment.conversion`"),
    ];
    let refuse = |key: &str, cause: String| Err(section.place_of(key).error(cause));
    for (_, key, name) in features.into_iter().filter(|(is_used, ..)| *is_used) {
        if model.has_actual_loading() {
            return refuse(
                key,
                format!(
                    "{name} cannot be used under actual loading: the lightpaths of one connection would add noise to each other while they are chosen. Full loading works"
                ),
            );
        } else if model.has_sub_bands() {
            return refuse(
                key,
                format!(
                    "{name} cannot be used together with `physical.sub_bands`: its search assumes one width for a path in each band"
                ),
            );
        } else if moves {
            return refuse(
                key,
                format!(
                    "{name} cannot be used together with defragmentation, which moves only connections that have one lightpath of their own"
                ),
            );
        } else if protections().any(|&it| it == Protection::Shared) {
            return refuse(
                key,
                format!(
                    "{name} cannot be used together with shared protection, which needs a working path and a backup of one lightpath each"
                ),
            );
        } else if !matches!(key, "split" | "grooming")
            && !matches!(routing, "generic-dijkstra" | "ksp")
        {
            return refuse(
                key,
                format!(
                    "{name} needs the routing \"generic-dijkstra\" or \"ksp\" with a cost other than \"priced\": {routing:?} looks for one block of slots along a whole path"
                ),
            );
        }
    }
    let is_heuristic =
        matches!(parts.regeneration, Regeneration::LongestReach | Regeneration::Narrowest);
    let physical = model.physical.as_ref();
    let (key, cause) = match () {
        _ if (splits || grooms) && physical.is_some_and(|it| !it.fills_slots) => (
            if splits { "split" } else { "grooming" },
            "`split` and `grooming` cannot be used together with a format's `gbaud`: their lightpaths have widths for which it gives no symbol rate",
        ),
        _ if grooms
            && physical.is_some_and(|it| it.line_system.settings.terms.terminals.per_hz > 0.0) =>
        {
            (
                "grooming",
                "`grooming` cannot be used together with `physical.add_drop_osnr_db` or `physical.equipment`: that noise grows with a lightpath's width, \
             which grooming chooses after the format. State it as part of `physical.transceiver_snr_db`",
            )
        }
        _ if is_heuristic && routing != "ksp" => (
            "regeneration",
            "this `regeneration` walks along candidate paths, so it needs `routing = \"ksp\"`. The exact routing takes \"fewest\"",
        ),
        _ if grooms && (regenerates || converts) => (
            "grooming",
            "`grooming` cannot be used together with `regeneration` or `equipment.conversion`: a groomed lightpath is transparent and keeps its slots. \
             Multi-hop grooming regenerates a request wherever it changes lightpaths",
        ),
        _ if grooms && splits => (
            "split",
            "`split` cannot be used together with `grooming`: a groomed request rides each of its lightpaths as a whole",
        ),
        _ if splits && converts => (
            "split",
            "`split` cannot be used together with `equipment.conversion`: each part keeps its slots along its path",
        ),
        _ if is_protected && (splits || grooms) => (
            "protection",
            "`protection` cannot be used together with `split` or `grooming`: the search for disjoint paths assumes one working path that the connection has to itself",
        ),
        _ if grooms && options.preemption.is_some() => (
            "preemption",
            "`preemption` cannot be used together with `grooming`: ending a connection frees no slots while others ride its lightpaths",
        ),
        _ if limits_length && (regenerates || grooms) => (
            if grooms { "grooming" } else { "regeneration" },
            "`regeneration` and `grooming` cannot be used with a class that has `max_km`: their searches limit the length of each lightpath, and not that of the whole route",
        ),
        _ if moves && model.equipment.limits_transponders() => (
            "moves",
            "defragmentation cannot be used with a limit on `equipment.transponders`: it does not count the transponders that a move needs",
        ),
        _ => return Ok(()),
    };
    refuse(key, cause.to_owned())
}
