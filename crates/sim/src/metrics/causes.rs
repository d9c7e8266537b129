//! Why requests were blocked.

use super::{
    equipment::is_reported,
    event::{SimEvent, Snapshot},
    metric::{CellRule, Column, Metric},
};
use crate::{
    model::{Cause, Model},
    stats::Replication,
};

/// The blocked requests of each cause.
#[derive(Clone)]
pub(super) struct Causes([u64; Cause::ALL.len()]);

impl Metric for Causes {
    const COLUMNS: &[Column] = &[
        column::<0>("blocked_unreachable", "Requests blocked with no path"),
        column::<1>("blocked_reach", "Requests blocked by reach"),
        column::<2>("blocked_capacity", "Requests blocked by capacity"),
        column::<3>("blocked_fragmentation", "Requests blocked by fragmentation"),
        column::<4>("blocked_refused", "Requests that the policy refused"),
        column::<5>("blocked_noise", "Requests blocked by their own QoT"),
        column::<6>("blocked_harm", "Requests blocked to protect the QoT of others"),
        column::<7>("blocked_failure", "Requests blocked by failed links"),
        column::<8>("blocked_regenerator", "Requests blocked for lack of regenerators")
            .only_if(is_reported),
        column::<9>("blocked_transponder", "Requests blocked for lack of transponders")
            .only_if(is_reported),
    ];

    fn new(_: &Model, _: u32) -> Self {
        Self(Default::default())
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, _: Snapshot<'_>) {
        if let SimEvent::Block(_, cause) = event {
            self.0[cause as usize] += 1;
        }
    }

    fn write(&self, _: Snapshot<'_>, record: &mut Replication) {
        record.set_causes(&self.0);
    }
}

const fn column<const CAUSE: usize>(name: &'static str, label: &'static str) -> Column {
    Column::new(name, label, CellRule::Count(|record| record.blocked_by(Cause::ALL[CAUSE])))
}
