//! The live connections that new ones push below their QoT thresholds, where the scenario allows that.

use super::{
    event::{SimEvent, Snapshot},
    metric::{CellRule, Column, Metric},
};
use crate::{
    model::Model,
    stats::{Measure, Plan, Ratio, Replication},
};
use std::collections::HashSet;

/// Counts each connection once, when it is first below its threshold after a request is accepted.
#[derive(Clone, Default)]
pub(super) struct Disruptions {
    counts_harm: bool,
    /// The ids of the live connections that have been below their thresholds.
    known: HashSet<u64>,
    /// Those that a measured request has put there.
    count: u64,
}

impl Metric for Disruptions {
    const COLUMNS: &[Column] = &[
        Column::new("disrupted", "Connections disrupted", CellRule::Count(count))
            .only_if(counts_harm),
        Column::measure(
            "disrupted_per_connection",
            "Connections disrupted for each that is accepted",
            Measure::mean(|point| {
                point.each(|it| Some(Ratio::new(count(it)? as f64, it.accepted() as f64)))
            }),
        )
        .only_if(counts_harm)
        .lower_is_better()
        .main_if_used(),
    ];
    const OBSERVES_ALL_PHASES: bool = true;
    const IS_OPTIONAL: bool = true;

    fn new(model: &Model, _: u32) -> Self {
        Self { counts_harm: model.counts_harm(), ..Self::default() }
    }

    fn is_needed(&self) -> bool {
        self.counts_harm
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        match event {
            SimEvent::Accept(new) => {
                for id in snapshot.occupancy.signals.iter().flat_map(|it| it.below_threshold()) {
                    self.count += u64::from(self.known.insert(id) && new.request.measured);
                }
            }
            SimEvent::Depart(it) | SimEvent::Drop(it) => _ = self.known.remove(&it.request.id),
            _ => {}
        }
    }

    fn write(&self, _: Snapshot<'_>, record: &mut Replication) {
        if self.counts_harm {
            record.store_sums("disrupted", [self.count as f64]);
        }
    }
}

fn count(record: &Replication) -> Option<u64> {
    Some(*record.sums("disrupted")?.first()? as u64)
}

fn counts_harm(plan: &Plan) -> bool {
    plan.variants().iter().any(|variant| variant.counts_harm)
}
