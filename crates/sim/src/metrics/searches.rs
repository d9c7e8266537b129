//! The length of the warm-up, and the searches that ran out of steps.

use super::{
    event::{SimEvent, Snapshot},
    metric::{CellRule, Column, Metric},
};
use crate::{
    model::Model,
    stats::{Replication, Value},
};

/// Counts the decisions of the policy.
#[derive(Clone, Default)]
pub(super) struct Searches {
    decided: u64,
    in_warm_up: u64,
    limit_hits: u64,
}

impl Metric for Searches {
    const COLUMNS: &[Column] = &[
        Column::new(
            "warmup_requests",
            "Requests in a warm-up",
            CellRule::Other(|point| {
                let requests = point.total(|record| record.warmup_requests as f64);
                Value::measured(requests / point.replications() as f64)
            }),
        ),
        Column::new(
            "search_limit_hits",
            "Requests that hit the search limit",
            CellRule::Count(|record| record.search_limit_hits),
        ),
    ];
    const OBSERVES_ALL_PHASES: bool = true;

    fn new(_: &Model, _: u32) -> Self {
        Self::default()
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, _: Snapshot<'_>) {
        match event {
            SimEvent::Begin => self.in_warm_up = self.decided,
            SimEvent::Decide(placement) => {
                self.decided += 1;
                self.limit_hits += u64::from(placement.hit_limit);
            }
            _ => {}
        }
    }

    fn write(&self, _: Snapshot<'_>, record: &mut Replication) {
        record.warmup_requests = self.in_warm_up;
        record.search_limit_hits = Some(self.limit_hits);
    }
}
