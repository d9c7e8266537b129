//! Warnings about infeasible traffic: requests that even an empty network blocks, at every load.

mod classes;
mod disjoint;
mod offered;
mod reach;

use super::syntax::Place;
use crate::{
    model::{Model, qot::physical::noise_to_signal},
    policy::{PolicySpec, Protection},
    stats::table::rounded,
};
pub(super) use classes::warnings as of_classes;
use offered::{NOTICEABLE, Offered};

/// `demand` and `protection` are where the scenario asks for each.
pub(super) fn warnings(
    model: &Model,
    policies: &[PolicySpec],
    demand: &Place,
    protection: &Place,
) -> Vec<String> {
    let offered = Offered::new(model);
    let mut warnings = Vec::new();
    let mut warn = |place: &Place, fraction: f64, is_exact: bool, text: String| {
        if fraction > NOTICEABLE {
            let (about, digits) = if is_exact { ("", 3) } else { ("about ", 2) };
            let percent = rounded(100.0 * fraction, digits);
            warnings.push(place.warning(&format!("{about}{percent}% of the requests {text}")));
        }
    };
    if let Some(mut infeasible) = reach::infeasible_traffic(model, &offered) {
        let text = "are between nodes that no path joins in that direction, and are always blocked. \
                    Add links, or give a `traffic.matrix` without those pairs";
        warn(demand, infeasible.no_path, infeasible.is_exact, text.to_owned());
        let text = format!(
            "are between nodes that no format reaches at their size, and are always blocked: their shortest paths are up to {} km. \
             Add a format with that `reach_km` to `modulation.formats`, or give a `traffic.matrix` without those pairs",
            infeasible.farthest.km().ceil()
        );
        let by_noise = || {
            format!(
                "are between nodes whose least noisy path is too noisy for every format, and are always blocked: the worst has {:.1} dB \
             at best. Add a format with a lower `snr_db`, or change the launch power or the margin",
                -eonsim_physics::to_db(noise_to_signal(infeasible.farthest))
            )
        };
        let text = if model.noise_graph(0).is_some() { by_noise() } else { text };
        // Regenerators and multi-hop grooming carry some of these requests, and so does splitting.
        let extends_reach = model.equipment.has_regenerators()
            || policies.iter().any(|it| it.options.parts.extend_reach());
        if extends_reach {
            (infeasible.out_of_reach, infeasible.too_wide) = (0.0, 0.0);
        } else if policies.iter().any(|policy| policy.options.parts.split.is_some()) {
            infeasible.too_wide = 0.0;
        }
        warn(demand, infeasible.out_of_reach, infeasible.is_exact, text);
        let block = match infeasible.only_band {
            Some(band) => format!("than the band's {band} slots"),
            None => "slots than any path between their nodes has".to_owned(),
        };
        let text = format!(
            "need more {block}, and are always blocked. Raise `network.slots` or the links' own, or use smaller demands"
        );
        warn(demand, infeasible.too_wide, infeasible.is_exact, text);
    }
    let protected = policies.iter().filter(|policy| policy.options.protection != Protection::None);
    let names: Vec<_> = protected.map(|policy| format!("{:?}", policy.name)).collect();
    if !names.is_empty() {
        let (fraction, is_exact) = disjoint::unprotectable(&model.network, &offered);
        let text = format!(
            "are between nodes that have no two link-disjoint paths, so `protection` always blocks them under {}. \
             Add links, or give a `traffic.matrix` without those pairs",
            names.join(", ")
        );
        warn(protection, fraction, is_exact, text);
    }
    warnings
}
