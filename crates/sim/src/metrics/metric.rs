//! What every metric has.

use super::event::{SimEvent, Snapshot};
use crate::{
    model::Model,
    stats::{Measure, Point, Replication, Table, Value},
};

/// Observes one replication, and declares the columns and tables that follow from its records.
pub(super) trait Metric: Clone + Send {
    const COLUMNS: &[Column];
    /// Tables of its own.
    const TABLES: &[MetricTable] = &[];
    /// Whether it also observes the warm-up, and the drain phase after the measurement.
    const OBSERVES_ALL_PHASES: bool = false;

    /// Whether only some scenarios need it. The others then pay nothing for it.
    const IS_OPTIONAL: bool = false;

    fn new(model: &Model, replication: u32) -> Self;

    /// Whether an optional metric has anything to observe in this scenario.
    fn is_needed(&self) -> bool {
        true
    }
    /// Must be `#[inline(always)]`, so that an event which it ignores costs nothing.
    fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>);
    /// A new metric stores its sums with [`Replication::store_sums`].
    fn write(&self, end: Snapshot<'_>, record: &mut Replication);
}

/// A name, and the table unless it does not apply to the points' plan.
pub(super) type MetricTable = (&'static str, fn(&[Point<'_>]) -> Option<Table>);

/// A column of the summary. `docs/results.md` says what each means.
pub(super) struct Column {
    pub name: &'static str,
    /// What the axis of a plot says, if it can be plotted.
    pub label: Option<&'static str>,
    pub rule: CellRule,
}

/// How a column follows from a point's records. It is empty if any of them lacks what it needs.
pub(super) enum CellRule {
    /// A sum over the replications, and over the members of an average.
    Count(fn(&Replication) -> Option<u64>),
    /// A mean or a share, with an interval. An average has the mean of its members' values.
    Measure(Measure),
    /// The low end of that interval.
    Low(Measure),
    High(Measure),
    /// Anything else. If it can be plotted, an average has the mean of its members' values.
    Other(fn(&Point<'_>) -> Value),
}

impl Column {
    pub const fn new(name: &'static str, label: &'static str, rule: CellRule) -> Self {
        Self { name, label: Some(label), rule }
    }

    pub const fn measure(name: &'static str, label: &'static str, measure: Measure) -> Self {
        Self::new(name, label, CellRule::Measure(measure))
    }

    pub const fn unplotted(name: &'static str, rule: CellRule) -> Self {
        Self { name, label: None, rule }
    }
}
