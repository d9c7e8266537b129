//! The traffic for which the loss formulas of a cut hold.

use crate::{
    scenario::Scenario,
    traffic::{ClassTraffic, Traffic},
};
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
    if traffic.is_incremental {
        return Some("needs connections that leave, so it does not hold under incremental loading");
    }
    if !traffic.gaps.is_exponential() {
        return Some("needs Poisson arrivals, so it does not hold with `traffic.gaps`");
    }
    if traffic.profile.is_some() {
        return Some("needs steady traffic, so it does not hold with a `profile`");
    }
    let classes = &traffic.classes.offered;
    let holding_laws = traffic.holding_laws();
    if holding_laws.iter().any(|law| *law != holding_laws[0]) {
        return Some(
            "needs the same holding times in all classes: a policy could refuse long connections to admit more short ones",
        );
    }
    let differ = |differs: fn(&ClassTraffic, &ClassTraffic) -> bool| {
        classes.iter().any(|it| differs(it, &classes[0]))
    };
    let in_sizes = differ(|a, b| {
        (&a.demand.sizes, &a.demand.weights.probabilities)
            != (&b.demand.sizes, &b.demand.weights.probabilities)
    });
    let in_pairs = differ(|a, b| {
        let [ours, theirs] =
            [a, b].map(|it| it.matrix.as_ref().map(|it| (&it.pairs, &it.weights.probabilities)));
        ours != theirs
    });
    (in_sizes && in_pairs).then_some("needs the same sizes for all pairs of nodes, so classes may differ in their sizes or in their matrices, but not in both")
}
