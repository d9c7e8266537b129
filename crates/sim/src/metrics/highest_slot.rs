//! The highest slot ever held, counted from 1.

use super::metric::{Column, Metric, Rule};
use crate::{
    Replication, Value,
    happening::{Happening, Moment},
    model::Model,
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
    fn observe(&mut self, happening: Happening<'_>, moment: Moment<'_>) {
        if let Happening::SetUp(lightpath) = happening {
            let offset = match lightpath.lanes().iter().max() {
                Some(&lane) => moment.model.network.lanes()[lane].first_slot,
                None => lightpath.offset,
            };
            self.0 = self.0.max(offset + lightpath.slots.end());
        }
    }

    fn write(&self, _: Moment<'_>, record: &mut Replication) {
        record.highest_slot = Some(self.0 as u64);
    }
}
