//! The traffic for which the loss formulas of a cut hold.

use crate::{scenario::Scenario, traffic::Traffic};
use eonsim_input::InputError;

/// Refuses a scenario whose bound would be wrong.
pub(super) fn check(scenario: &Scenario) -> Result<(), InputError> {
    let mut variants = scenario.variants().iter();
    variants.find_map(|variant| unmet(&variant.model.traffic)).map_or(Ok(()), |cause| {
        Err(InputError::new(scenario.name(), format!("the cut-set bound {cause}"))
            .with_help("`eonsim capacity` finds the load by simulation, without `--bound`"))
    })
}

fn unmet(traffic: &Traffic) -> Option<&'static str> {
    if !traffic.gaps.is_exponential() {
        return Some("needs Poisson arrivals, so it does not hold with `traffic.gaps`");
    }
    if traffic.profile.is_some() {
        return Some("needs steady traffic, so it does not hold with a `profile`");
    }
    None
}
