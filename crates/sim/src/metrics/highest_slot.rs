//! The highest slot ever held, counted from 1.

use super::{
    event::{SimEvent, Snapshot},
    metric::{CellRule, Column, Metric},
};
use crate::{
    model::Model,
    stats::{Replication, Value},
};

/// The highest slot so far, the warm-up included.
#[derive(Clone)]
pub(super) struct HighestSlot(usize);

impl Metric for HighestSlot {
    const COLUMNS: &[Column] = &[Column::new(
        "highest_slot",
        "Highest slot held",
        CellRule::Other(|point| {
            let each = point.each(|record| record.highest_slot);
            each.and_then(|each| each.into_iter().max()).map_or(Value::Empty, Value::Count)
        }),
    )];
    const OBSERVES_ALL_PHASES: bool = true;

    fn new(_: &Model, _: u32) -> Self {
        Self(0)
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        if let SimEvent::SetUp(lightpath) = event {
            let offset = match lightpath.lanes().iter().max() {
                Some(&lane) => snapshot.model.network.lanes()[lane].first_slot,
                None => lightpath.offset,
            };
            self.0 = self.0.max(offset + lightpath.slots.end());
        }
    }

    fn write(&self, _: Snapshot<'_>, record: &mut Replication) {
        record.highest_slot = Some(self.0 as u64);
    }
}
