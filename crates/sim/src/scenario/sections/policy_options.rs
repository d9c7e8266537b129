//! The keys of a policy for protection, restoration and defragmentation.

use super::{policy_classes, policy_parts};
use crate::{
    limits,
    model::{Model, digest},
    policy::{DefragmentationOptions, PolicyKind, PolicyOptions, Protection},
    scenario::syntax::Section,
};
use eonsim_input::InputError;
use eonsim_routing::{CandidatePaths, DisjointPair, Metric};
use std::sync::Arc;

/// If the routing has no candidate paths, defragmentation and preemption try this many paths of
/// the fewest hops.
const PATHS_TO_FREE: usize = 10;

/// The values of `protection`. The first is the default.
pub(super) const PROTECTIONS: &[(&str, Protection)] = &[
    ("none", Protection::None),
    ("dedicated", Protection::Dedicated { search_limit: DisjointPair::DEFAULT_LIMIT }),
    ("edge-exclusion", Protection::EdgeExclusion),
    ("shared", Protection::Shared),
];

/// Reads the options, and adds those that differ from the defaults to `words`, the policy's default
/// name.
pub(crate) fn read(
    section: &mut Section<'_>,
    model: &Model,
    choice: &PolicyKind,
    words: &mut Vec<String>,
    warnings: &mut Vec<String>,
) -> Result<PolicyOptions, InputError> {
    let chosen = |key: &str| section.resolved[key].as_str().unwrap_or_default().to_owned();
    let (method, cost) = (chosen("routing"), chosen("cost"));
    let parts = policy_parts::read(section, model, choice, words, warnings)?;
    let takes_limit = policy_parts::have_search_limit(&parts, model, choice);
    let (protection, protection_words) =
        read_protection(section, model, &method, &cost, takes_limit)?;
    words.extend(protection_words);
    let class_protections =
        policy_classes::protections(section, model, protection, [&method, &cost], words)?;
    if takes_limit
        && class_protections.is_empty()
        && !matches!(protection, Protection::Dedicated { .. })
    {
        let limit = section.get("search_limit").map(|_| parts.search_limit);
        words.extend(
            limit.filter(|&it| it != DisjointPair::DEFAULT_LIMIT).map(|it| format!("limit-{it}")),
        );
    }
    if class_protections.iter().chain([&protection]).all(|&it| it == Protection::None) {
        section.forbid(&["disjoint"], "needs a `protection` as well")?;
    } else {
        words.extend(digest::of_risk_groups(model).map(|digest| format!("#{digest}")));
        let reason = "cannot be used together with `protection`: moving a connection would need a new working and backup path while the old ones still hold their slots";
        let asks = |key| section.peek(key).is_some_and(|field| field.whole(0..=0).is_err());
        section.forbid(
            &["moves", "defragment_every"].into_iter().filter(|key| asks(key)).collect::<Vec<_>>(),
            reason,
        )?;
    }
    if protection == Protection::Shared && model.has_actual_loading() {
        section.forbid(&["protection"], "cannot be \"shared\" under actual loading: a shared backup carries no signal until a failure, so its GSNR cannot be guaranteed")?;
    } else if protection == Protection::Shared && model.network.layout.core_change {
        section.forbid(
            &["protection"],
            "cannot be \"shared\" with `core_change`: a shared backup keeps its core",
        )?;
    }
    let disjoint =
        section.get("disjoint").map(|field| field.choice(&[("link", false), ("node", true)]));
    let avoids_nodes = disjoint.transpose()?.is_some_and(|choice| choice.1);
    words.extend(avoids_nodes.then(|| "node".to_owned()));

    let restores = section.flag_or("restoration", false)?;
    if restores && model.failures.is_none() {
        warnings.push(
            section
                .place_of("restoration")
                .warning("`restoration` has no effect without [failures]"),
        );
    }
    words.extend(restores.then(|| "restoration".to_owned()));
    let options = PolicyOptions {
        protection,
        avoids_nodes,
        restores,
        moves: read_moves(section, model, choice, words)?,
        class_protections,
        preemption: policy_classes::preempts(section, model, words, warnings)?
            .then(|| paths_to_free(model, choice)),
        parts,
    };
    policy_parts::check(section, model, choice, &options).map(|()| options)
}

fn read_moves(
    section: &mut Section<'_>,
    model: &Model,
    choice: &PolicyKind,
    words: &mut Vec<String>,
) -> Result<Option<DefragmentationOptions>, InputError> {
    let mut whole = |key, most| section.get(key).map_or(Ok(0), |field| field.whole(0..=most));
    let (most, every) =
        (whole("moves", limits::MOVES)? as usize, whole("defragment_every", limits::REQUESTS)?);
    let is_hitless = section.flag_or("hitless", true)?;
    if most == 0 && every == 0 {
        return Ok(None);
    } else if model.has_sub_bands() {
        let reason = "cannot be used together with `physical.sub_bands`: moves are planned with one width for a path in each band";
        section.forbid(&[if most > 0 { "moves" } else { "defragment_every" }], reason)?;
    }
    words.extend((most > 0).then(|| format!("moves-{most}")));
    words.extend((every > 0).then(|| format!("defragment-{every}")));
    words.extend((!is_hitless).then(|| "not-hitless".to_owned()));
    Ok(Some(DefragmentationOptions {
        max_moves: most,
        is_hitless,
        defragment_every: (every > 0).then_some(every),
        paths: paths_to_free(model, choice),
    }))
}

/// The paths on which slots may be freed for a request.
fn paths_to_free(model: &Model, choice: &PolicyKind) -> Arc<CandidatePaths> {
    match choice {
        PolicyKind::Search(recipe) if recipe.routing.has_paths => recipe.paths.clone(),
        _ => Arc::new(CandidatePaths::new(model.network.graph(), Metric::Hops, PATHS_TO_FREE)),
    }
}

/// The routings and the costs with which a protection works, unless it works with all.
pub(super) fn fitting_routings(protection: Protection) -> Option<[&'static [&'static str]; 2]> {
    match protection {
        Protection::None | Protection::Shared => None,
        Protection::Dedicated { .. } => Some([&["generic-dijkstra", "brute-force"], &["length"]]),
        Protection::EdgeExclusion => {
            Some([&["generic-dijkstra", "filtered-graphs", "brute-force"], &["length", "hops"]])
        }
    }
}

fn read_protection(
    section: &mut Section<'_>,
    model: &Model,
    method: &str,
    cost: &str,
    takes_limit: bool,
) -> Result<(Protection, Vec<String>), InputError> {
    let default_limit = DisjointPair::DEFAULT_LIMIT;
    let (name, mut protection) = section.choice("protection", PROTECTIONS)?;
    let mut words = vec![name.to_owned()];
    if let Protection::Dedicated { search_limit } = &mut protection {
        *search_limit =
            section.whole_or("search_limit", default_limit as u64, 1..=limits::SEARCH_STEPS)?
                as usize;
        words.extend((*search_limit != default_limit).then(|| search_limit.to_string()));
    } else if !takes_limit && !policy_classes::is_asked(model, "dedicated") {
        let reason = "applies only to the protection \"dedicated\", to exact routing with regenerators or converters, and to multi-hop grooming";
        section.forbid(&["search_limit"], reason)?;
    }
    let Some([routings, costs]) = fitting_routings(protection) else {
        return Ok((protection, if protection == Protection::None { Vec::new() } else { words }));
    };
    for (key, given, allowed) in [("routing", method, routings), ("cost", cost, costs)] {
        if !allowed.contains(&given) {
            let allowed = allowed.join("\" or \"");
            section.forbid(
                &[key],
                &format!("must be \"{allowed}\" where the protection is {name:?}"),
            )?;
        }
    }
    Ok((protection, words))
}
