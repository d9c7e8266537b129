//! Intervals for the measures besides blocking.

use super::{
    Point,
    interval::{self, Estimate, Sample},
};
use crate::Replication;

impl Point<'_> {
    /// A column of the summary with its 95% interval, if it has one.
    ///
    /// `blocking` always has. With two replications or more, so have `bandwidth_blocking`,
    /// `utilization`, `mean_km`, `mean_hops` and `mean_slots`.
    pub fn estimate(&self, column: &str) -> Option<Estimate> {
        let accepted = |record: &Replication| (record.counts()[0] - record.counts()[1]) as f64;
        match column {
            "blocking" => Some(self.blocking()),
            "bandwidth_blocking" => self.bandwidth_blocking(),
            "utilization" => {
                self.ratio(|record| record.utilization.map_or([0.0; 2], |share| [share, 1.0]))
            }
            "mean_km" => self.ratio(|record| [record.km, accepted(record)]),
            "mean_hops" => self.ratio(|record| [record.hops as f64, accepted(record)]),
            "mean_slots" => self.ratio(|record| [record.slots as f64, accepted(record)]),
            _ => None,
        }
    }

    /// As for blocking, except that a burst which the runs missed may be of the largest demands.
    fn bandwidth_blocking(&self) -> Option<Estimate> {
        let bandwidths = self.records.iter().map(|record| record.bandwidth);
        let shares: Vec<_> =
            bandwidths.filter(|[all, _]| *all > 0.0).map(|[all, blocked]| blocked / all).collect();
        let requests = self.total(|record| record.counts()[0]);
        let mean_size = self.total(|record| record.bandwidth[0]) / requests as f64;
        let largest = self.plan.sizes.iter().map(|[_, most]| *most).fold(mean_size, f64::max);
        let (sample, allowance) =
            (Sample::of(&shares), self.burst_allowance() * largest / mean_size);
        (shares.len() > 1).then(|| interval::proportion(sample.mean, &sample, requests, allowance))
    }

    /// Student's interval for the ratio of two sums over the replications, by the delta method.
    fn ratio(&self, of: impl Fn(&Replication) -> [f64; 2]) -> Option<Estimate> {
        let pairs: Vec<_> = self
            .records
            .iter()
            .map(|record| of(record))
            .filter(|[_, whole]| *whole > 0.0)
            .collect();
        let [parts, wholes] = [0, 1].map(|which| pairs.iter().map(|pair| pair[which]).sum::<f64>());
        let value = parts / wholes;
        let residuals =
            Sample::of(&pairs.iter().map(|[part, whole]| part - value * whole).collect::<Vec<_>>());
        let half = residuals.quantile() * residuals.variance.sqrt() * pairs.len() as f64 / wholes;
        (pairs.len() > 1).then_some(Estimate {
            value,
            low: (value - half).max(0.0),
            high: value + half,
        })
    }
}
