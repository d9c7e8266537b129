//! Incremental loading: how many requests fit, and when the first one is blocked.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric},
};
use crate::{
    model::Model,
    stats::{Measure, Plan, Point, Ratio, Replication},
};

const FIRST_BLOCK: &str = "first_block";

/// The number of the first blocked request, counted from 1.
#[derive(Clone)]
pub(super) struct FirstBlock {
    is_incremental: bool,
    number: Option<u64>,
}

impl Metric for FirstBlock {
    const COLUMNS: &[Column] = &[
        column(
            "accepted",
            "Accepted requests",
            Measure::mean(|point| point.each(|it| Some(Ratio::new(it.accepted() as f64, 1.0)))),
        ),
        // The mean over only the replications that blocked would be too low, so all must have.
        column(
            "first_block",
            "Number of the first blocked request",
            Measure::mean(|point| point.each(|record| record.ratio(FIRST_BLOCK))),
        ),
    ];
    const IS_OPTIONAL: bool = true;

    fn new(model: &Model, _: u32) -> Self {
        Self { is_incremental: model.traffic.is_incremental, number: None }
    }

    fn is_needed(&self) -> bool {
        self.is_incremental
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, _: Snapshot<'_>) {
        if let SimEvent::Block(request, _) = event {
            self.number.get_or_insert(request.id + 1);
        }
    }

    fn write(&self, _: Snapshot<'_>, record: &mut Replication) {
        if let Some(number) = self.number {
            record.store_sums(FIRST_BLOCK, [number as f64, 1.0]);
        }
    }
}

const fn column(name: &'static str, label: &'static str, measure: Measure) -> Column {
    Column::measure(name, label, measure)
        .higher_is_better()
        .main_if(|_, _| true)
        .only_if(|plan| plan.variants().iter().all(Plan::is_incremental))
}

impl Point<'_> {
    /// Whether only some of its replications have a first block.
    pub(crate) fn has_censored_first_block(&self) -> bool {
        let blocked = self.total(|record| usize::from(record.sums(FIRST_BLOCK).is_some()));
        (1..self.replications()).contains(&blocked)
    }
}
