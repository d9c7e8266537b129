//! The mean of the capacities that one policy has in the variants of `[average]`.

use super::goal::Capacity;
use crate::stats::{Estimate, average::over_members};

/// Members with a common seed have correlated sampling errors, which do not show in the variance
/// between them. At worst those errors are all equal, so their mean is added to the interval.
pub(super) fn mean(members: &[Capacity], have_common_seed: bool) -> Capacity {
    let each = |of: fn(&Capacity) -> f64| members.iter().map(of).collect::<Vec<_>>();
    let mean = |of| over_members(&each(of), &[]).mean;
    let sample = over_members(&each(|one| one.load.value), &[]);
    let own = if have_common_seed { mean(|one| (one.load.high - one.load.low) / 2.0) } else { 0.0 };
    let (value, half) =
        (sample.mean, (sample.quantile().powi(2) * sample.variance + own * own).sqrt());
    Capacity {
        load: Estimate { value, low: (value - half).max(0.0), high: value + half },
        erlang: mean(|one| one.erlang),
        replications: members.iter().map(|one| one.replications).sum(),
        requests: members.iter().map(|one| one.requests).sum(),
        precision_met: members.iter().all(|one| one.precision_met),
        warnings: members.iter().flat_map(|one| one.warnings.clone()).collect(),
        ..members[0].clone()
    }
}
