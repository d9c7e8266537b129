//! The distributions of labels, path lengths and search times.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric},
    value_counts::ValueCounts,
};
use crate::{model::Model, stats::Replication};

/// Replications from this one on keep none, as they are large.
const WITH_HISTOGRAMS: u32 = 10;

/// The labels, lengths and search times, in the order of [`Histogram`](crate::Histogram).
#[derive(Clone)]
pub(super) struct Histograms(Option<[ValueCounts; 3]>);

impl Metric for Histograms {
    const COLUMNS: &[Column] = &[];

    fn new(_: &Model, replication: u32) -> Self {
        Self((replication < WITH_HISTOGRAMS).then(Default::default))
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, _: Snapshot<'_>) {
        let Some([labels, km, nanoseconds]) = &mut self.0 else { return };
        match event {
            SimEvent::Decide(placement) => labels.record(placement.labels as u64),
            SimEvent::Accept(connection) => {
                km.record((connection.extent().length.mm() + 500_000) / 1_000_000);
            }
            SimEvent::Timed(time) => nanoseconds.record(time.as_nanos() as u64),
            _ => {}
        }
    }

    fn write(&self, _: Snapshot<'_>, record: &mut Replication) {
        record.histograms = self.0.as_ref().map(|all| all.each_ref().map(ValueCounts::bins));
    }
}
