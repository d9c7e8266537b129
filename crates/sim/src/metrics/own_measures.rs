//! The user's own measures: values that a policy records, and functions that watch any policy.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric},
    summary,
};
use crate::{
    limits,
    model::Model,
    stats::{
        BATCHES, Measure, Plan, Point, Ratio, Replication, optional::RECORDED, table::interned,
    },
};
use std::collections::BTreeSet;

/// The tables of a scenario whose keys can be varied, and so name columns.
const VARIED_TABLES: [&str; 9] = [
    "network",
    "traffic",
    "modulation",
    "physical",
    "failures",
    "equipment",
    "power",
    "policies",
    "run",
];

/// The sum and the number of each measure's values in each batch, by the name that records store them under.
#[derive(Clone, Default)]
pub(crate) struct OwnMeasures {
    sums: Vec<(Box<str>, Vec<Ratio>)>,
    ended_batches: usize,
}

impl Metric for OwnMeasures {
    const COLUMNS: &[Column] = &[];
    // A measured connection may ask for restoration after the measurement has ended.
    const OBSERVES_ALL_PHASES: bool = true;

    fn new(_: &Model, _: u32) -> Self {
        Self::default()
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, _: Snapshot<'_>) {
        self.ended_batches += usize::from(matches!(event, SimEvent::EndBatch));
    }

    fn write(&self, _: Snapshot<'_>, record: &mut Replication) {
        for (name, batches) in &self.sums {
            record.store_sums(name, batches.iter().flat_map(|it| [it.part, it.whole]));
        }
    }
}

impl OwnMeasures {
    /// Adds a value to the measure that is stored as `prefix` and `name`. NaN stands for no value.
    pub fn add(&mut self, prefix: &str, name: &str, value: f64) {
        if value.is_nan() {
            return;
        }
        let at = self.position(prefix, name).unwrap_or_else(|| {
            self.sums
                .push((format!("{prefix}{name}").into(), vec![Ratio::default(); BATCHES as usize]));
            self.sums.len() - 1
        });
        let batch = &mut self.sums[at].1[self.ended_batches.min(BATCHES as usize - 1)];
        *batch = Ratio::new(batch.part + value, batch.whole + 1.0);
    }

    /// Why a policy cannot record this value, if it cannot.
    pub fn check(&self, name: &str, value: f64) -> Result<(), String> {
        if self.position(RECORDED, name).is_none() {
            check_name(name, self.sums.len())?;
        }
        check_value(name, value)
    }

    fn position(&self, prefix: &str, name: &str) -> Option<usize> {
        self.sums.iter().position(|(stored, _)| stored.strip_prefix(prefix) == Some(name))
    }
}

/// Whether an own measure may have this name, beside so many `others`. No two columns may get one name.
pub(crate) fn check_name(name: &str, others: usize) -> Result<(), String> {
    let built_in = summary::built_in_columns().any(|column| column.name == name);
    let cause = if name.trim().is_empty() || name.len() > 100 || name.contains(char::is_control) {
        "a name has 1 to 100 characters, on one line".to_owned()
    } else if built_in || ["averaged", "replication", "baseline", "difference"].contains(&name) {
        "the results already have a column of that name".to_owned()
    } else if let Some(end) =
        ["_low", "_high", "_difference"].iter().find(|end| name.ends_with(**end))
    {
        format!("names that end in {end} are kept for intervals and differences")
    } else if name.split_once('.').is_some_and(|(table, _)| VARIED_TABLES.contains(&table)) {
        "it could be taken for a varied key of the scenario".to_owned()
    } else if others >= limits::OWN_MEASURES {
        format!("there may be at most {} measures", limits::OWN_MEASURES)
    } else {
        return Ok(());
    };
    Err(format!("a measure cannot be called {name:?}: {cause}"))
}

/// The bound keeps the squares of sums finite.
pub(crate) fn check_value(name: &str, value: f64) -> Result<(), String> {
    match value.abs() > 1e100 {
        true => Err(format!(
            "the measure {name:?} has the value {value:e}, which is not from -1e100 to 1e100"
        )),
        false => Ok(()),
    }
}

/// The watching measures in their order, and then the recorded ones by name.
pub(super) fn names(plan: &Plan, points: &[Point<'_>]) -> Vec<&'static str> {
    let mut names: Vec<_> = plan.optional.measures.iter().map(|it| it.name.as_str()).collect();
    let records = points.iter().flat_map(|point| &point.records);
    let mut recorded: BTreeSet<_> = records.flat_map(|record| record.recorded_names()).collect();
    recorded.retain(|name| !names.contains(name));
    names.extend(recorded);
    names.into_iter().map(interned).collect()
}

pub(super) fn column(name: &'static str) -> Column {
    Column::measure(name, name, Measure::own(name)).main_if(|_, _| true)
}
