//! The highest slot ever held, counted from 1.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric, Rule},
};
use crate::{
    model::Model,
    stats::{Replication, Value},
};

#[derive(Clone)]
pub(super) struct HighestSlot(usize);

impl Metric for HighestSlot {
    const COLUMNS: &[Column] = &[Column::new(
        "highest_slot",
        "Highest slot held",
        Rule::Other(|point| {
            let each = point.each(|record| record.highest_slot);
            each.and_then(|each| each.into_iter().max()).map_or(Value::Empty, Value::Count)
        }),
    )];
    const IN_WARM_UP: bool = true;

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
