//! Whether a replication that was computed again agrees with the stored one.

use super::{interval::Ratio, plan::Plan, record::Replication};
use std::collections::BTreeSet;

/// Libraries may round the values of an own measure differently on another machine.
const ROUNDING: f64 = 1e-9;

impl Replication {
    /// The first thing in which it differs from `stored`. Each has its own plan.
    pub(crate) fn disagreement(
        &self,
        plan: &Plan,
        stored: &Self,
        stored_plan: &Plan,
    ) -> Option<String> {
        let (now, then) = (self.counts(), stored.counts());
        if now != then {
            return Some(format!(
                "{} of {} requests are blocked, and the folder has {} of {}",
                now.blocked, now.offered, then.blocked, then.offered
            ));
        }
        if (&self.batches, self.hops, self.slots) != (&stored.batches, stored.hops, stored.slots) {
            return Some("as many requests are blocked, but the connections differ".to_owned());
        }
        let watching = plan.optional.measures.iter().map(|measure| measure.name.as_str());
        let names: BTreeSet<_> =
            watching.chain(self.recorded_names()).chain(stored.recorded_names()).collect();
        let is_close = |(a, b): (&Ratio, &Ratio)| {
            a.whole == b.whole
                && (a.part - b.part).abs() <= ROUNDING * a.part.abs().max(b.part.abs())
        };
        let differs = |name: &&str| {
            let both = self.own_batches(plan, name).zip(stored.own_batches(stored_plan, name));
            both.is_some_and(|(now, then)| !now.iter().zip(&then).all(is_close))
        };
        names.into_iter().find(differs).map(|name| format!("the measure {name:?} has other values"))
    }
}
