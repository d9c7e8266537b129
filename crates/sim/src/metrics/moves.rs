//! How often live connections were moved.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric},
};
use crate::{
    model::Model,
    stats::{Measure, Ratio, Replication},
};

/// The moves during the measurement.
#[derive(Clone)]
pub(super) struct MoveCount(u64);

impl Metric for MoveCount {
    const COLUMNS: &[Column] = &[Column::measure(
        "moves_per_request",
        "Connections moved for each request",
        Measure::mean(|point| {
            point.each(|it| {
                Some(Ratio::new(*it.sums("moves")?.first()?, it.counts().offered as f64))
            })
        }),
    )
    .lower_is_better()
    .main_if_used()];

    fn new(_: &Model, _: u32) -> Self {
        Self(0)
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, _: Snapshot<'_>) {
        self.0 += u64::from(matches!(event, SimEvent::Move(_)));
    }

    fn write(&self, _: Snapshot<'_>, record: &mut Replication) {
        record.store_sums("moves", [self.0 as f64]);
    }
}
