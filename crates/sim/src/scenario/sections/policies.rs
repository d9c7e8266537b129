//! `[[policies]]`.

use super::{paths, policy_options, policy_parts, python_policy};
use crate::{
    limits,
    model::{Model, digest},
    policy::{
        FALLBACK_PATHS, PolicyKind, PolicySpec, PricedLightpath, ROUTINGS, RoutingContext,
        SearchSpec, WEIGHTS, weights,
    },
    rsa::{FITS, FitContext},
    scenario::syntax::Section,
};
use eonsim_input::InputError;
use eonsim_routing::{CandidatePaths, Metric, Pricing};
use std::sync::Arc;

const KEYS: &[&str] = &[
    "name",
    "routing",
    "cost",
    "fit",
    "k",
    "ties",
    "routes",
    "weights",
    "protection",
    "search_limit",
    "disjoint",
    "restoration",
    "moves",
    "hitless",
    "defragment_every",
    "preemption",
    "python",
    "parameters",
    "regeneration",
    "split",
    "split_paths",
    "max_skew_km",
    "grooming",
];

const ONLY_KSP: &str = "applies only to the routings \"ksp\" and \"ff-ksp\"";

/// What the reading of every policy needs.
struct PolicyContext<'a> {
    model: &'a Model,
    path_cache: paths::PathCache,
    warnings: &'a mut Vec<String>,
}

pub(crate) fn read(
    root: &mut Section<'_>,
    model: &Model,
    warnings: &mut Vec<String>,
) -> Result<Vec<PolicySpec>, InputError> {
    let sections = match root.get("policies") {
        Some(field) => field
            .list(limits::POLICIES)?
            .iter()
            .map(|policy| policy.section(KEYS))
            .collect::<Result<_, _>>()?,
        None => vec![root.section("policies", KEYS)?],
    };
    let (mut policies, mut resolved) = (Vec::<PolicySpec>::new(), Vec::new());
    let mut context = PolicyContext { model, path_cache: paths::PathCache::new(), warnings };
    for mut section in sections {
        let policy = read_one(&mut section, &mut context)?;
        if policies.iter().any(|earlier| earlier.name == policy.name) {
            return Err(section
                .place
                .error(format!("two policies are called {:?}", policy.name))
                .with_help("give each its own `name`"));
        }
        policies.push(policy);
        resolved.push(section.resolved);
    }
    root.note("policies", resolved);
    Ok(policies)
}

fn read_one(
    section: &mut Section<'_>,
    context: &mut PolicyContext<'_>,
) -> Result<PolicySpec, InputError> {
    // The name comes first in the resolved table, though a default name is known only at the end.
    section.note("name", "");
    let given_name = section.get("name");
    let mut policy = match section.peek("python") {
        Some(_) => python_policy::read(section, KEYS)?,
        None => read_builtin(section, context)?,
    };
    if let Some(field) = given_name {
        if !(1..=200).contains(&field.text()?.trim().len()) {
            return Err(field.error("must have from 1 to 200 characters"));
        }
        field.text()?.clone_into(&mut policy.name);
    }
    section.note("name", policy.name.as_str());
    Ok(policy)
}

/// A built-in policy, under its default name.
fn read_builtin(
    section: &mut Section<'_>,
    context: &mut PolicyContext<'_>,
) -> Result<PolicySpec, InputError> {
    section.forbid(&["parameters"], "applies only to a policy that has the key `python`")?;
    let (choice, mut words) = read_choice(section, context)?;
    let options =
        policy_options::read(section, context.model, &choice, &mut words, context.warnings)?;
    let key = match &choice {
        PolicyKind::Priced(pricing) => digest::of_priced_policy(&words, weights::values(*pricing)),
        _ => digest::of_policy(&words),
    };
    words.retain(|word| !word.starts_with('#'));
    let name = words.join("-");
    Ok(PolicySpec { name, key, kind: choice, options })
}

/// The policy, and the words of its default name.
fn read_choice(
    section: &mut Section<'_>,
    context: &mut PolicyContext<'_>,
) -> Result<(PolicyKind, Vec<String>), InputError> {
    let PolicyContext { model, path_cache, warnings } = context;
    let routings: Vec<_> = ROUTINGS.iter().map(|routing| (routing.name, routing)).collect();
    let (method, routing) = section.choice("routing", &routings)?;
    let (cost, metric) = section.choice(
        "cost",
        &[
            ("length", Some(Metric::Length)),
            ("hops", Some(Metric::Hops)),
            ("priced", None),
            ("hops-per-bit", Some(Metric::Hops)),
        ],
    )?;
    let (fit_name, make_fit) = section.choice("fit", FITS)?;

    let Some(metric) = metric else {
        if model.has_sub_bands() {
            let reason = "cannot be \"priced\" with `physical.sub_bands`: its prices assume one width for a path in each band";
            section.forbid(&["cost"], reason)?;
        }
        if method != "generic-dijkstra" {
            section.forbid(
                &["routing"],
                "must be \"generic-dijkstra\" where the cost is \"priced\"",
            )?;
        }
        if fit_name != "first" {
            section.forbid(
                &["fit"],
                "does not apply to the cost \"priced\", which picks the slots itself",
            )?;
        }
        section.forbid(paths::KEYS, ONLY_KSP)?;
        return Ok((PolicyKind::Priced(read_pricing(section)?), vec![cost.to_owned()]));
    };
    section.forbid(&["weights"], "applies only to the cost \"priced\"")?;

    let mut words = vec![if method == "generic-dijkstra" { "exact" } else { method }.to_owned()];
    let paths = if routing.has_paths {
        paths::read(section, model, (cost, metric), path_cache, &mut words, warnings)?
    } else {
        section.forbid(paths::KEYS, ONLY_KSP)?;
        if cost == "hops-per-bit" {
            section.forbid(&["cost"], &format!("{ONLY_KSP} as \"hops-per-bit\""))?;
        }
        Arc::new(CandidatePaths::new(
            model.network.graph(),
            metric,
            if model.has_actual_loading() { FALLBACK_PATHS } else { 1 },
        ))
    };
    let fitter = make_fit(&FitContext { model, paths: &paths })
        .map_err(|cause| section.place_of("fit").error(cause))?;
    let algorithm =
        (routing.build)(&RoutingContext { model, metric, paths: &paths, fitter: &*fitter })
            .map_err(|error| {
                let help = "\"generic-dijkstra\" gives the same answers on any network";
                section.place_of("routing").error(error.to_string()).with_help(help)
            })?;
    words.extend(
        [cost, fit_name]
            .into_iter()
            .filter(|word| !["length", "first"].contains(word))
            .map(str::to_owned),
    );

    let brute_force = Default::default();
    Ok((
        PolicyKind::Search(SearchSpec { routing, algorithm, metric, paths, fitter, brute_force }),
        words,
    ))
}

fn read_pricing(policy: &mut Section<'_>) -> Result<Pricing, InputError> {
    // Under grooming, only the two weights of a link's price apply.
    let (mut pricing, weights) = match policy_parts::grooms(policy) {
        true => (PricedLightpath::default_pricing(), &WEIGHTS[..2]),
        false => (Pricing::default(), &WEIGHTS[..]),
    };
    let mut section =
        policy.section("weights", &Vec::from_iter(weights.iter().map(|it| it.name)))?;
    for weight in weights {
        let value = (weight.of)(&mut pricing);
        *value = section.number_or(weight.name, *value, 0.0..=weight.most)?;
    }
    policy.note("weights", section.resolved);
    Ok(pricing)
}
