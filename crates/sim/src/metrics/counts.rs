//! Requests and blocked requests, by batch and by size.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric, Rule},
};
use crate::{
    model::Model,
    stats::{self, BLOCKING, Bursts, Measure, Point, Ratio, Replication},
};

#[derive(Clone)]
pub(super) struct Counts {
    /// Requests and blocked requests.
    batch: [u64; 2],
    batches: Vec<[u64; 2]>,
    by_size: Vec<[u64; 2]>,
}

impl Metric for Counts {
    const COLUMNS: &[Column] = &[
        Column::measure("blocking", "Blocking probability", BLOCKING),
        Column::unplotted("blocking_low", Rule::Low(BLOCKING)),
        Column::unplotted("blocking_high", Rule::High(BLOCKING)),
        Column::measure("bandwidth_blocking", "Bandwidth blocking probability", BANDWIDTH_BLOCKING),
        Column::new("requests", "Measured requests", Rule::Count(|it| Some(it.counts()[0]))),
        Column::new("blocked", "Blocked requests", Rule::Count(|it| Some(it.counts()[1]))),
    ];

    fn new(model: &Model, _: u32) -> Self {
        let by_size = vec![[0; 2]; model.traffic.demand.sizes.len()];
        Self { batch: [0; 2], batches: Vec::new(), by_size }
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, _: Snapshot<'_>) {
        let (request, which) = match event {
            SimEvent::Arrive(request) => (request, 0),
            SimEvent::Block(request, _) => (request, 1),
            SimEvent::EndBatch => return self.batches.push(std::mem::take(&mut self.batch)),
            _ => return,
        };
        self.batch[which] += 1;
        self.by_size[request.class][which] += 1;
    }

    fn write(&self, end: Snapshot<'_>, record: &mut Replication) {
        let demand = &end.model.traffic.demand;
        record.batches.clone_from(&self.batches);
        record.bandwidth = [0, 1].map(|which| {
            let sized = self.by_size.iter().zip(&demand.sizes);
            sized.map(|(counts, size)| counts[which] as f64 * size).sum()
        });
        record.by_size = (self.by_size.chunks(demand.group_size()))
            .map(|group| [0, 1].map(|which| group.iter().map(|counts| counts[which]).sum()))
            .collect();
    }
}

const BANDWIDTH_BLOCKING: Measure = Measure::share(
    |point| point.each(|record| Some(Ratio::new(record.bandwidth[1], record.bandwidth[0]))),
    bandwidth_bursts,
);

/// As for blocking, except that a burst which the runs missed may be of the largest demands.
fn bandwidth_bursts(point: &Point<'_>) -> Bursts {
    let bursts = stats::blocking_bursts(point);
    let mean_size = point.total(|record| record.bandwidth[0]) / bursts.trials as f64;
    let largest = point.plan.sizes.iter().map(|[_, most]| *most).fold(mean_size, f64::max);
    Bursts { size: bursts.size * largest / mean_size, ..bursts }
}
