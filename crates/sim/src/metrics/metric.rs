//! What every metric has.

use super::event::{SimEvent, Snapshot};
use crate::{
    model::Model,
    stats::{Measure, Plan, Point, Replication, Table, Value},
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
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub name: &'static str,
    /// What the axis of a plot says, if it can be plotted.
    pub label: Option<&'static str>,
    pub rule: CellRule,
    /// Whether a study with this plan has the column.
    pub applies: fn(&Plan) -> bool,
    /// Whether a short table should show it, given a point and its value there.
    pub is_main: fn(&Point<'_>, Option<f64>) -> bool,
    pub higher_is_better: Option<bool>,
}

/// How a column follows from a point's records. It is empty if any of them lacks what it needs.
#[derive(Clone, Copy)]
pub(super) enum CellRule {
    /// A sum over the replications, and over the members of an average.
    Count(fn(&Replication) -> Option<u64>),
    /// A mean or a share. It gets an interval and a paired difference, each with its columns. An average
    /// has the mean of its members' values.
    Measure(Measure),
    /// Anything else. If it can be plotted, an average has the mean of its members' values.
    Other(fn(&Point<'_>) -> Value),
}

impl Column {
    pub const fn new(name: &'static str, label: &'static str, rule: CellRule) -> Self {
        Self { label: Some(label), ..Self::unplotted(name, rule) }
    }

    pub const fn measure(name: &'static str, label: &'static str, measure: Measure) -> Self {
        Self::new(name, label, CellRule::Measure(measure))
    }

    pub const fn unplotted(name: &'static str, rule: CellRule) -> Self {
        Self {
            name,
            label: None,
            rule,
            applies: |_| true,
            is_main: |_, _| false,
            higher_is_better: None,
        }
    }

    pub const fn main_if(self, is_main: fn(&Point<'_>, Option<f64>) -> bool) -> Self {
        Self { is_main, ..self }
    }

    /// A short table shows it if it has a value other than 0.
    pub const fn main_if_used(self) -> Self {
        self.main_if(|_, value| value.is_some_and(|value| value != 0.0))
    }

    pub const fn lower_is_better(self) -> Self {
        Self { higher_is_better: Some(false), ..self }
    }

    pub const fn higher_is_better(self) -> Self {
        Self { higher_is_better: Some(true), ..self }
    }

    pub const fn only_if(self, applies: fn(&Plan) -> bool) -> Self {
        Self { applies, ..self }
    }
}
