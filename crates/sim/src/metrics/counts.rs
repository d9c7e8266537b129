//! Blocking is counted here: offered and blocked requests, by batch and by size.

use super::{
    event::{SimEvent, Snapshot},
    metric::{CellRule, Column, Metric},
};
use crate::{
    model::Model,
    stats::{self, BLOCKING, Bursts, Measure, Point, Ratio, Replication, RequestCounts},
};

/// Counts the measured requests.
#[derive(Clone)]
pub(super) struct Counts {
    /// The batch under way.
    batch: RequestCounts,
    batches: Vec<RequestCounts>,
    by_size: Vec<RequestCounts>,
}

impl Metric for Counts {
    const COLUMNS: &[Column] = &[
        Column::measure("blocking", "Blocking probability", BLOCKING),
        Column::unplotted("blocking_low", CellRule::Low(BLOCKING)),
        Column::unplotted("blocking_high", CellRule::High(BLOCKING)),
        Column::measure("bandwidth_blocking", "Bandwidth blocking probability", BANDWIDTH_BLOCKING),
        Column::new(
            "requests",
            "Measured requests",
            CellRule::Count(|it| Some(it.counts().offered)),
        ),
        Column::new("blocked", "Blocked requests", CellRule::Count(|it| Some(it.counts().blocked))),
    ];

    fn new(model: &Model, _: u32) -> Self {
        let by_size = vec![RequestCounts::default(); model.traffic.demand.sizes.len()];
        Self { batch: RequestCounts::default(), batches: Vec::new(), by_size }
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, _: Snapshot<'_>) {
        match event {
            SimEvent::Arrive(request) => {
                self.batch.offered += 1;
                self.by_size[request.size_index.0].offered += 1;
            }
            SimEvent::Block(request, _) => {
                self.batch.blocked += 1;
                self.by_size[request.size_index.0].blocked += 1;
            }
            SimEvent::EndBatch => self.batches.push(std::mem::take(&mut self.batch)),
            _ => {}
        }
    }

    fn write(&self, end: Snapshot<'_>, record: &mut Replication) {
        let demand = &end.model.traffic.demand;
        record.batches.clone_from(&self.batches);
        let sized = self.by_size.iter().zip(&demand.sizes);
        record.bandwidth = sized.map(|(counts, &size)| counts.times(size)).sum();
        let groups = self.by_size.chunks(demand.group_size());
        record.by_size = groups.map(|group| group.iter().copied().sum()).collect();
    }
}

const BANDWIDTH_BLOCKING: Measure = Measure::share(
    |point| {
        point.each(|record| Some(Ratio::new(record.bandwidth.blocked, record.bandwidth.offered)))
    },
    bandwidth_bursts,
);

/// As for blocking, except that a burst which the runs missed may be of the largest demands.
fn bandwidth_bursts(point: &Point<'_>) -> Bursts {
    let bursts = stats::blocking_bursts(point);
    let mean_size = point.total(|record| record.bandwidth.offered) / bursts.trials as f64;
    let largest = point.plan.sizes.iter().map(|[_, most]| *most).fold(mean_size, f64::max);
    Bursts { size: bursts.size * largest / mean_size, ..bursts }
}
