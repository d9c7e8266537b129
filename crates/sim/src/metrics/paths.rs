//! The working paths of accepted connections.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric},
};
use crate::{
    model::Model,
    stats::{Measure, Point, Ratio, Replication},
};

/// Sums over the accepted connections.
#[derive(Clone, Default)]
pub(super) struct Paths {
    millimetres: u128,
    hops: u64,
    slots: u64,
}

impl Metric for Paths {
    const COLUMNS: &[Column] = &[
        Column::measure(
            "mean_km",
            "Mean path length (km)",
            Measure::mean(|point| per_connection(point, |it| it.km)),
        )
        .lower_is_better(),
        Column::measure(
            "mean_hops",
            "Mean hops",
            Measure::mean(|point| per_connection(point, |it| it.hops as f64)),
        )
        .lower_is_better(),
        Column::measure(
            "mean_slots",
            "Mean slots on a link",
            Measure::mean(|point| per_connection(point, |it| it.slots as f64)),
        )
        .lower_is_better(),
    ];

    fn new(_: &Model, _: u32) -> Self {
        Self::default()
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, _: Snapshot<'_>) {
        if let SimEvent::Accept(connection) = event {
            let extent = connection.extent();
            self.millimetres += u128::from(extent.length.mm());
            self.hops += extent.hops as u64;
            self.slots += extent.slots as u64;
        }
    }

    fn write(&self, _: Snapshot<'_>, record: &mut Replication) {
        (record.km, record.hops, record.slots) =
            (self.millimetres as f64 / 1e6, self.hops, self.slots);
    }
}

fn per_connection(point: &Point<'_>, sum: fn(&Replication) -> f64) -> Option<Vec<Ratio>> {
    point.each(|record| Some(Ratio::new(sum(record), record.accepted() as f64)))
}
