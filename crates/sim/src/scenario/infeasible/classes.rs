//! Requests that their class's `max_km` or `protection` always blocks.

use super::{
    disjoint,
    offered::{NOTICEABLE, Offered, total},
};
use crate::{model::Model, scenario::syntax::Place, stats::table::rounded};
use eonsim_routing::Length;

/// The shortest paths are searched from at most so many sources.
const SOURCES: usize = 200;

pub(in crate::scenario) fn warnings(model: &Model, place: &Place) -> Vec<String> {
    let mut warnings = Vec::new();
    for (index, class) in model.traffic.classes.all.iter().enumerate() {
        let mut warn = |(fraction, is_exact): (f64, bool), text: &str| {
            if fraction > NOTICEABLE {
                let (about, digits) = if is_exact { ("", 3) } else { ("about ", 2) };
                warnings.push(place.warning(&format!(
                    "{about}{}% of the requests of the class {:?} are between nodes {text}, and are always blocked. \
                     Give the class a `matrix` without those pairs",
                    rounded(100.0 * fraction, digits),
                    class.name
                )));
            }
        };
        if let Some(km) = class.max_km {
            let fraction = beyond(model, &Offered::of_class(model, index), Length::from_km(km));
            warn(fraction, "that are further apart than its `max_km`");
        }
        if class.protection.is_some_and(|name| name != "none") {
            let fraction =
                disjoint::unprotectable(&model.network, &Offered::of_class(model, index));
            warn(fraction, "that have no two link-disjoint paths for its `protection`");
        }
    }
    warnings
}

/// The fraction of the requests whose shortest path is longer than `limit`, and whether it is exact.
fn beyond(model: &Model, offered: &Offered, limit: Length) -> (f64, bool) {
    let (mut far, mut all) = (0.0, 0.0);
    let is_exact = offered.by_source(SOURCES, |demands| {
        let paths = model.network.graph().shortest_from(demands[0].source);
        let too_far =
            demands.iter().filter(|it| paths[it.target].is_some_and(|path| path.0 > limit));
        far += too_far.map(|it| it.weight).sum::<f64>();
        all += total(demands);
    });
    (far / all, is_exact)
}
