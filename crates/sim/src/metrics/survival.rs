//! Survivability: the measured connections that were restored or dropped, even after the measurement ended.

use super::{
    event::{SimEvent, Snapshot},
    metric::{CellRule, Column, Metric},
};
use crate::{
    model::Model,
    stats::{Bursts, Measure, Point, Ratio, Replication, Reported},
};

// The places of the counts that a record stores as "survival".
const FAILURES: usize = 0;
const RESTORED: usize = 1;
const DROPS: usize = 2;
const HAS_FAILURES: usize = 3;

/// Counts failures, and what they did to the measured connections.
#[derive(Clone, Default)]
pub(super) struct Survival {
    has_failures: bool,
    has_begun: bool,
    failures: u64,
    restored: u64,
    dropped: u64,
    /// The holding time of the accepted connections.
    accepted_time: f64,
    /// The part of it that was not served.
    lost_time: f64,
}

impl Metric for Survival {
    const COLUMNS: &[Column] = &[
        Column::new("failures", "Failures", CellRule::Count(|it| count(it, FAILURES))),
        Column::new("restored", "Connections restored", CellRule::Count(|it| count(it, RESTORED))),
        Column::measure("dropped", "Connections dropped", DROPPED).lower_is_better().main_if_used(),
        Column::measure("availability", "Availability", AVAILABILITY).higher_is_better().main_if(
            |point, _| point.sums("survival").is_some_and(|sums| sums[HAS_FAILURES] > 0.0),
        ),
        Column::measure("unavailability", "Share of holding time lost", UNAVAILABILITY)
            .lower_is_better(),
    ];
    const OBSERVES_ALL_PHASES: bool = true;

    fn new(model: &Model, _: u32) -> Self {
        Self { has_failures: model.failures.is_some(), ..Self::default() }
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        match event {
            SimEvent::Begin => self.has_begun = true,
            SimEvent::Fail(..) => self.failures += u64::from(self.has_begun),
            SimEvent::Restore(it) => self.restored += u64::from(it.request.measured),
            SimEvent::Accept(it) if it.request.measured => {
                self.accepted_time += it.departure - it.arrival;
            }
            // Availability concerns failures, so a preempted connection counts until it ends.
            SimEvent::Preempt(it) if it.request.measured => {
                self.accepted_time -= it.departure - snapshot.now;
            }
            SimEvent::Drop(it) if it.request.measured => {
                self.dropped += 1;
                self.lost_time += it.departure - snapshot.now;
            }
            _ => {}
        }
    }

    fn write(&self, _: Snapshot<'_>, record: &mut Replication) {
        let counts = [self.failures, self.restored, self.dropped, self.has_failures.into()];
        record.store_sums("survival", counts.map(|count| count as f64));
        // Where connections never leave, no share of their time can be told.
        if self.accepted_time.is_finite() {
            record.store_sums("holding", [self.accepted_time, self.lost_time]);
        }
    }
}

fn count(record: &Replication, which: usize) -> Option<u64> {
    Some(*record.sums("survival")?.get(which)? as u64)
}

const DROPPED: Measure = Measure::share(
    |point| point.each(|it| Some(Ratio::new(count(it, DROPS)? as f64, it.accepted() as f64))),
    bursts,
)
.reported_as(Reported::Connections);

const UNAVAILABILITY: Measure = Measure::share(
    |point| {
        point.each(|record| {
            let &[accepted, lost] = record.sums("holding")? else { return None };
            Some(Ratio::new(lost, accepted))
        })
    },
    bursts,
);

const AVAILABILITY: Measure = UNAVAILABILITY.reported_as(Reported::Complement);

/// One failure may end all the connections on a group of links: a tenth of them, if that is not known.
fn bursts(point: &Point<'_>) -> Bursts {
    let of_one = |point: &Point<'_>| {
        let share = point.exposure().map_or(0.1, |it| it.largest_share);
        point.congestion_burst().max(share * point.most_connections())
    };
    // Members that draw their failures from one random stream have them at the same times.
    let members = point.members_or_self();
    let sizes = members.iter().map(of_one);
    let size =
        if point.plan.has_independent_members() { sizes.fold(0.0, f64::max) } else { sizes.sum() };
    let events = point.total(|record| count(record, DROPS).unwrap_or(0));
    let can_happen =
        events > 0 || point.records.iter().any(|record| count(record, HAS_FAILURES) == Some(1));
    Bursts {
        trials: point.total(Replication::accepted),
        events,
        size: if can_happen { size } else { 0.0 },
        unseen: members.iter().filter_map(unseen_drops).sum::<f64>() / members.len() as f64,
    }
}

/// A failure ends the connections that arrived within about one holding time before it.
fn unseen_drops(point: &Point<'_>) -> Option<f64> {
    let time = point.total(|record| record.duration.unwrap_or(0.0));
    let holding_time = point.most_connections() * time / point.total(Replication::accepted) as f64;
    point.unseen_by_kind(|_| holding_time)
}

impl Point<'_> {
    /// How many failures came after the warm-ups, if links fail at random.
    pub fn failures(&self) -> Option<u64> {
        self.sums("survival")
            .filter(|_| self.plan.fails_at_random)
            .map(|sums| sums[FAILURES] as u64)
    }
}
