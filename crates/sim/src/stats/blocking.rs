//! Blocking probability, and how large its bursts may be.

use super::{
    interval::{self, Bursts, NONE_SEEN},
    measure::Measure,
    point::Point,
    record::Replication,
};
use crate::model::Cause;

pub(crate) const BLOCKING: Measure =
    Measure::share(|point| point.each(|record| Some(record.counts().blocked_share())), bursts)
        .over_requests()
        .with_batches(|record| record.batches.iter().map(|batch| batch.blocked_share()).collect());

pub(crate) fn bursts(point: &Point<'_>) -> Bursts {
    let unseen = point.members_or_self().iter().map(Point::unseen_outages).sum::<f64>();
    Bursts {
        trials: point.total(|record| record.counts().offered),
        events: point.total(|record| record.counts().blocked),
        size: point.congestion_burst(),
        unseen: unseen / point.members_or_self().len() as f64,
    }
}

/// How much of the traffic random failures can hit.
pub(crate) struct Exposure {
    /// The share of the connections that use the busiest group of links, node or region.
    pub largest_share: f64,
    /// The blocking if each group blocked all its traffic whenever it was down.
    pub most_blocking: f64,
    pub repair_time: f64,
}

impl Point<'_> {
    /// How many requests one spell of congestion may block.
    ///
    /// A full group of trunks with A connections loses on the order of √A requests before it has room
    /// again. The connections of the whole network overstate those of any one bottleneck.
    pub(crate) fn congestion_burst(&self) -> f64 {
        let each = self.members_or_self().iter().filter_map(|it| it.plan.traffic.burstiness);
        each.fold(1.0, f64::max) * (1.0 + self.most_connections().sqrt())
    }

    /// The offered load, unless a replication sets up fewer connections than that in all.
    pub(crate) fn most_connections(&self) -> f64 {
        let set_up = self.total(|record| record.accepted() + record.warmup_requests) as f64;
        (self.load.erlang * self.plan.true_share).min(set_up / self.replications() as f64)
    }

    /// Nothing, unless links fail at random.
    pub(crate) fn exposure(&self) -> Option<Exposure> {
        let [busiest, weighted, repair_times] = self.sums("exposure")?[..] else { return None };
        let accepted = self.total(Replication::accepted) as f64;
        let share = |count: f64| if accepted > 0.0 { count / accepted } else { 1.0 };
        Some(Exposure {
            largest_share: share(busiest),
            most_blocking: share(weighted),
            repair_time: repair_times / self.replications() as f64,
        })
    }

    /// The share of the traffic that failures may hit which the replications happened to miss, if
    /// nodes or regions fail. A failure lasts for `duration`, given its mean time to repair.
    ///
    /// Each kind has its own allowance, since many link failures say nothing of a rare disaster.
    pub(crate) fn unseen_by_kind(&self, duration: impl Fn(f64) -> f64) -> Option<f64> {
        let sums = self.sums("exposure_by_kind")?;
        let time = self.total(|record| record.duration.unwrap_or(0.0));
        let (accepted, runs) =
            (self.total(Replication::accepted) as f64, self.replications() as f64);
        let of_kind = |&[busiest, rates, repair_times]: &[f64; 3]| {
            // The number of failures is about Poisson, and may fall short by two deviations.
            let expected = time * rates / runs;
            let missed =
                expected.min(2.0 * expected.sqrt()) * interval::weight_of_allowance(expected, 4.0);
            let share = if accepted > 0.0 { busiest / accepted } else { 1.0 };
            (missed * share * duration(repair_times / runs) / time).max(0.0)
        };
        Some(sums.as_chunks().0.iter().map(of_kind).sum())
    }

    /// The blocking that outages may add which the replications happened to miss.
    fn unseen_outages(&self) -> f64 {
        if let Some(unseen) = self.unseen_by_kind(|repair_time| repair_time) {
            return unseen;
        }
        let Some(exposure) = self.exposure() else { return 0.0 };
        let time = self.total(|record| record.duration.unwrap_or(0.0));
        let of_one_outage = exposure.largest_share * exposure.repair_time / time;
        let seen = self.total(|record| record.blocked_by(Cause::Failure).unwrap_or(0)) as f64
            / self.total(|record| record.counts().offered).max(1) as f64;
        // Repair times are exponential, which doubles the variance that equal outages would give.
        let weight = interval::weight_of_allowance(seen / of_one_outage, 2.0);
        (weight * (NONE_SEEN * of_one_outage).min(exposure.most_blocking)).max(0.0)
    }
}
