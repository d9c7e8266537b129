//! `load_unit = "requests"`: incremental loading, in which time has no meaning.

use crate::{
    scenario::syntax::{Field, Section},
    traffic::{PhaseLength, Phases},
};
use eonsim_input::InputError;

/// The keys of `[traffic]`, and of a class, that concern time.
const OF_TIME: [&str; 5] = ["holding_time", "holding_cutoff", "holding", "gaps", "profile"];

pub(super) fn check_loads(field: &Field<'_>, loads: &[f64]) -> Result<(), InputError> {
    loads.iter().find(|load| load.fract() != 0.0).map_or(Ok(()), |load| {
        Err(field.error(format!("must be whole numbers of requests, and {load} is not")))
    })
}

/// Hides the keys that concern time. They are not refused, since they may come from an include.
pub(super) fn ignore_times(section: &mut Section<'_>, warnings: &mut Vec<String>) {
    ignore(section, &OF_TIME, "no connection leaves", warnings);
}

/// There is no warm-up, and each load is the length of its own measurement.
pub(crate) fn phases(run: &mut Section<'_>, warnings: &mut Vec<String>) -> Phases<PhaseLength> {
    ignore(run, &["warmup", "measure"], "all requests are measured", warnings);
    Phases { warmup: PhaseLength::Requests(0), measure: PhaseLength::Requests(0) }
}

fn ignore(
    section: &mut Section<'_>,
    keys: &'static [&'static str],
    reason: &str,
    warnings: &mut Vec<String>,
) {
    let given = Vec::from_iter(keys.iter().copied().filter(|key| section.peek(key).is_some()));
    if let Some(first) = given.first() {
        let text = format!(
            "under incremental loading {reason}, so these keys have no effect: {}",
            given.join(", ")
        );
        warnings.push(section.place_of(first).warning(&text));
    }
    section.hidden = keys;
}
