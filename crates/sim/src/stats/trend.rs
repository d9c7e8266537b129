//! Tells whether blocking changes along the measurement. Batches then show that change, and not chance.

use super::{point::Point, record::Replication};

/// Von Neumann's ratio of ten independent batches is below this about once in a thousand times.
const SMOOTH: f64 = 0.48;
/// Their variance is so many times the true one about as rarely: χ² with 9 degrees of freedom, over 9.
const SCATTERED: f64 = 3.1;

impl Point<'_> {
    /// Whether the batches, each summed over all records, follow a trend or a cycle.
    pub(crate) fn has_trend(&self) -> bool {
        let count = self.records.iter().map(|record| record.batches.len()).min().unwrap_or(0);
        let all = self.total(Replication::counts);
        let (requests, blocked) = (all.offered as f64, all.blocked as f64);
        let residual = |batch: usize| {
            let counts = self.total(|record| record.batches[batch]);
            counts.blocked as f64 - blocked / requests * counts.offered as f64
        };
        let residuals: Vec<_> = (0..count).map(residual).collect();
        let squares: f64 = residuals.iter().map(|it| it * it).sum();
        let steps: f64 = residuals.windows(2).map(|it| (it[1] - it[0]).powi(2)).sum();

        // Members that see the same requests have their bursts at the same times.
        let together =
            if self.plan.has_independent_members() { 1 } else { self.members_or_self().len() };
        let burst = self.congestion_burst() * together as f64;
        let rarer = blocked.min(requests - blocked);
        // One or two bursts make any pattern, and the interval already allows for that.
        let has_enough = rarer > 10.0 * self.congestion_burst();
        let is_scattered = squares > SCATTERED * burst * rarer && !self.plan.fails_at_random;
        has_enough && (steps < SMOOTH * squares || is_scattered)
    }

    /// Whether the interval of blocking comes from the batches of one replication, which have a trend.
    pub(crate) fn interval_shows_trend(&self) -> bool {
        self.members_or_self().iter().all(|member| member.replications() == 1)
            && !self.plan.has_independent_members()
            && self.has_trend()
    }
}
