//! Blocking is counted here: offered and blocked requests, by batch and by size.

use super::{
    event::{SimEvent, Snapshot},
    metric::{CellRule, Column, Metric},
};
use crate::{
    model::Model,
    stats::{
        self, BLOCKING, Bursts, FEW_REPLICATIONS, Measure, Point, Ratio, Replication, RequestCounts,
    },
};

/// Counts the measured requests.
#[derive(Clone)]
pub(super) struct Counts {
    /// The batch under way.
    batch: RequestCounts,
    batches: Vec<RequestCounts>,
    by_size: Vec<RequestCounts>,
    /// The bandwidth so far, at the end of each batch.
    bandwidth: Vec<RequestCounts<f64>>,
}

impl Metric for Counts {
    const COLUMNS: &[Column] = &[
        Column::measure("blocking", "Blocking probability", BLOCKING)
            .lower_is_better()
            .main_if(|_, _| true),
        Column::measure("bandwidth_blocking", "Bandwidth blocking probability", BANDWIDTH_BLOCKING)
            .lower_is_better()
            .main_if(|point, _| !matches!(point.plan.sizes[..], [[least, most]] if least == most)),
        Column::new(
            "requests",
            "Measured requests",
            CellRule::Count(|it| Some(it.counts().offered)),
        ),
        Column::new("blocked", "Blocked requests", CellRule::Count(|it| Some(it.counts().blocked)))
            .lower_is_better(),
    ];

    fn new(model: &Model, _: u32) -> Self {
        let by_size = vec![RequestCounts::default(); model.traffic.demand.sizes.len()];
        Self {
            batch: RequestCounts::default(),
            batches: Vec::new(),
            by_size,
            bandwidth: Vec::new(),
        }
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        match event {
            SimEvent::Arrive(request) => {
                self.batch.offered += 1;
                self.by_size[request.size_index.0].offered += 1;
            }
            SimEvent::Block(request, _) => {
                self.batch.blocked += 1;
                self.by_size[request.size_index.0].blocked += 1;
            }
            SimEvent::EndBatch => self.end_batch(snapshot.model),
            _ => {}
        }
    }

    fn write(&self, end: Snapshot<'_>, record: &mut Replication) {
        let demand = &end.model.traffic.demand;
        record.batches.clone_from(&self.batches);
        record.bandwidth = self.bandwidth.last().copied().unwrap_or_default();
        // Only a point with few replications needs their batches.
        if (record.number as usize) < FEW_REPLICATIONS {
            record.store_sums(
                "bandwidth",
                self.bandwidth.iter().flat_map(|it| [it.blocked, it.offered]),
            );
        }
        let groups = self.by_size.chunks(demand.group_size());
        record.by_size = groups.map(|group| group.iter().copied().sum()).collect();
    }
}

impl Counts {
    #[cold]
    fn end_batch(&mut self, model: &Model) {
        self.batches.push(std::mem::take(&mut self.batch));
        let sized = self.by_size.iter().zip(&model.traffic.demand.sizes);
        self.bandwidth.push(sized.map(|(counts, &size)| counts.times(size)).sum());
    }
}

const BANDWIDTH_BLOCKING: Measure = Measure::share(
    |point| {
        point.each(|record| Some(Ratio::new(record.bandwidth.blocked, record.bandwidth.offered)))
    },
    bandwidth_bursts,
)
.over_requests()
.with_batches(bandwidth_batches);

/// A record from an earlier release counts as one batch.
fn bandwidth_batches(record: &Replication) -> Vec<Ratio> {
    let whole = [record.bandwidth.blocked, record.bandwidth.offered];
    let mut batches = Ratio::from_pairs(record.sums("bandwidth").unwrap_or(&whole));
    for at in (1..batches.len()).rev() {
        let (upto, before) = (batches[at], batches[at - 1]);
        batches[at] = Ratio::new(upto.part - before.part, upto.whole - before.whole);
    }
    batches
}

/// As for blocking, except that a burst which the runs missed may be of the largest demands.
fn bandwidth_bursts(point: &Point<'_>) -> Bursts {
    let bursts = stats::blocking_bursts(point);
    let mean_size = point.total(|record| record.bandwidth.offered) / bursts.trials as f64;
    let largest = point.plan.sizes.iter().map(|[_, most]| *most).fold(mean_size, f64::max);
    Bursts { size: bursts.size * largest / mean_size, ..bursts }
}
