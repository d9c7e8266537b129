//! The candidate paths of a policy: `k`, `ties` and `routes`.

use crate::{
    limits,
    model::{Model, Modulation, digest},
    scenario::{data_files::routes, syntax::Section},
};
use eonsim_input::InputError;
use eonsim_routing::{CandidatePaths, Graph, Length, Metric};
use std::{collections::HashMap, sync::Arc};

pub(crate) const KEYS: &[&str] = &["k", "ties", "routes"];

/// Candidate paths by cost, k and whether ties follow NetworkX, so that policies can share them.
pub(crate) type PathCache = HashMap<(&'static str, u64, bool), Arc<CandidatePaths>>;

/// Reads the candidate paths, and adds their part of the policy's default name to `words`. The word
/// for a file's digest begins with `#`.
pub(crate) fn read(
    section: &mut Section<'_>,
    model: &Model,
    (cost, metric): (&'static str, Metric),
    path_cache: &mut PathCache,
    words: &mut Vec<String>,
    warnings: &mut Vec<String>,
) -> Result<Arc<CandidatePaths>, InputError> {
    let graph = model.network.graph();
    if let Some(field) = section.get("routes") {
        section.forbid(
            &["ties"],
            "does not apply to `routes`, which are taken in their file's order",
        )?;
        if cost != "length" {
            section.forbid(
                &["cost"],
                "does not apply to `routes`, which are taken in their file's order",
            )?;
        }
        let k = section.get("k").map(|k| k.whole(1..=limits::K)).transpose()?;
        let mut routes = routes::read(&field.file(warnings)?, model, warnings)?;
        routes.values_mut().for_each(|paths| paths.truncate(k.map_or(usize::MAX, |k| k as usize)));
        words.extend(k.map(|k| k.to_string()));
        words.extend([
            "routes".to_owned(),
            format!("#{}", digest::of_routes(routes.values().flatten())),
        ]);
        let listed =
            move |_: &Graph, from, to| routes.get(&(from, to)).cloned().unwrap_or_default();
        return Ok(Arc::new(CandidatePaths::found_by(graph, listed)));
    }
    let k = section.whole_or("k", 5, 1..=limits::K)?;
    words.push(k.to_string());
    let (ties, like_networkx) = section.choice("ties", &[("sorted", false), ("networkx", true)])?;
    words.extend(like_networkx.then(|| ties.to_owned()));
    let find = if like_networkx { CandidatePaths::in_networkx_order } else { CandidatePaths::new };
    let is_per_bit = cost == "hops-per-bit";
    let has_table =
        matches!(model.modulation, Modulation::Rates { .. }) && model.noise_graph(0).is_none();
    if is_per_bit && !has_table {
        section.forbid(
            &["cost"],
            "needs demands in `gbps` and a table of reaches to be \"hops-per-bit\"",
        )?;
    }
    let paths = path_cache.entry((cost, k, like_networkx)).or_insert_with(|| {
        let paths = find(graph, metric, k as usize);
        Arc::new(if is_per_bit { by_hops_per_bit(model, paths) } else { paths })
    });
    Ok(paths.clone())
}

/// The same paths, sorted by their hops divided by the highest spectral efficiency in reach in any
/// band.
fn by_hops_per_bit(model: &Model, paths: CandidatePaths) -> CandidatePaths {
    let farthest = |reaches: &[f64]| Length::from_km(reaches.iter().copied().fold(0.0, f64::max));
    let formats: Vec<_> =
        model.modulation.formats().iter().map(|it| (farthest(&it.reach_km), it.bits)).collect();
    CandidatePaths::found_by(model.network.graph(), move |graph, from, to| {
        let per_bit = |path: &[usize]| {
            let in_reach = formats.iter().filter(|(reach, _)| graph.path_length(path) <= *reach);
            path.len() as f64 / in_reach.map(|&(_, bits)| bits).fold(0.0, f64::max)
        };
        let mut found = paths.paths(graph, from, to);
        found.sort_by(|a, b| per_bit(a).total_cmp(&per_bit(b)));
        found
    })
}
