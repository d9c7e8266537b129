//! The table of `summary.csv`.

use super::{
    metric::{CellRule, Column},
    own_measures, registry,
};
use crate::stats::{Estimate, Measure, Plan, Point, Table, Value};

/// What the plan says of a point.
const OF_THE_PLAN: &[Column] = &[
    Column::unplotted("policy", CellRule::Other(|point| Value::Text(point.policy().to_owned()))),
    Column::unplotted("load", CellRule::Other(|point| Value::Number(point.load()))),
    Column::new(
        "erlang",
        "Load (Erlang)",
        CellRule::Other(|point| Value::measured(point.load.erlang)),
    ),
    Column::new("replications", "Replications", CellRule::Count(|_| Some(1))),
    Column::new(
        "true_erlang",
        "True load (Erlang)",
        CellRule::Other(|point| Value::measured(point.load.erlang * point.plan.true_share)),
    ),
    Column::unplotted(
        "precision_met",
        CellRule::Other(|point| point.precision_met().map_or(Value::Empty, Value::Flag)),
    ),
];

/// The released columns. Scripts may count on their places, so all others go after them, and after
/// the columns of varied keys.
const RELEASED: &str = "policy load erlang replications requests blocked blocking blocking_low \
    blocking_high bandwidth_blocking utilization mean_km mean_hops mean_slots true_erlang \
    blocked_unreachable blocked_reach blocked_capacity blocked_fragmentation max_link_utilization \
    fragmentation warmup_requests precision_met search_limit_hits backup_share highest_slot \
    blocked_refused blocked_noise blocked_harm blocked_failure mean_snr_db moves_per_request \
    failures restored dropped dropped_low dropped_high availability availability_low \
    availability_high unavailability averaged";

pub(crate) fn is_released(column: &str) -> bool {
    RELEASED.split(' ').any(|name| name == column)
}

pub(super) fn built_in_columns() -> impl Iterator<Item = &'static Column> {
    registry::COLUMNS.iter().copied().flatten().chain(OF_THE_PLAN)
}

/// The columns of a study with this plan, and then the user's own measures that the points have.
pub(super) fn columns(plan: &Plan, points: &[Point<'_>]) -> Vec<Column> {
    let built_in = built_in_columns().filter(|column| (column.applies)(plan)).copied();
    built_in
        .chain(own_measures::names(plan, points).into_iter().map(own_measures::column))
        .collect()
}

pub(crate) fn summary(plan: &Plan, points: &[Point<'_>]) -> Table {
    let columns = columns(plan, points);
    let row = |point| columns.iter().flat_map(|column| column.cells(point)).collect();
    let names = columns.iter().flat_map(Column::names).collect();
    let mut table = Table::new(names, points.iter().map(row).collect());
    table.sort_columns(|column| {
        RELEASED.split(' ').position(|it| it == column).unwrap_or(usize::MAX)
    });
    table
}

/// The means and shares that a study with this plan is sure to have.
pub(crate) fn measures(plan: &Plan) -> impl Iterator<Item = (&'static str, Measure)> {
    columns(plan, &[]).into_iter().filter_map(|column| match column.rule {
        CellRule::Measure(measure) => Some((column.name, measure)),
        _ => None,
    })
}

pub(crate) fn tables(points: &[Point<'_>]) -> Vec<(&'static str, Table)> {
    let all = registry::TABLES.iter().copied().flatten();
    all.chain([&super::replications::TABLE])
        .filter_map(|&(name, make)| Some((name, make(points)?)))
        .collect()
}

/// The name and label of each column that can be plotted in every study.
pub(crate) fn labels() -> impl Iterator<Item = (&'static str, &'static str)> {
    let always = built_in_columns().filter(|column| is_released(column.name));
    always.filter_map(|column| Some((column.name, column.label?)))
}

/// A column of the summary that can be plotted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SummaryColumn {
    /// Its name in `summary.csv`.
    pub name: &'static str,
    /// What the axis of a plot should say.
    pub label: &'static str,
    /// Whether a short table of this study should show it.
    pub is_main: bool,
    /// Whether a policy with a higher value is the better one, if either is better.
    pub higher_is_better: Option<bool>,
}

pub(crate) fn described(plan: &Plan, points: &[Point<'_>]) -> Vec<SummaryColumn> {
    let describe = |column: Column| {
        Some(SummaryColumn {
            name: column.name,
            label: column.label?,
            is_main: points
                .iter()
                .any(|point| (column.is_main)(point, column.cell(point).number())),
            higher_is_better: column.higher_is_better,
        })
    };
    columns(plan, points).into_iter().filter_map(describe).collect()
}

impl Point<'_> {
    /// A column of the summary with its 95% interval, if it has one.
    ///
    /// The shares, such as `blocking`, always have one. The means, such as `mean_km`, need two
    /// replications or more. Under `[average]` every column that can be plotted has one, which is
    /// over the averaged values.
    pub fn estimate(&self, column: &str) -> Option<Estimate> {
        let known = built_in_columns().find(|known| known.name == column).copied();
        let own = || {
            let names = own_measures::names(self.plan, std::slice::from_ref(self));
            names.into_iter().find(|&name| name == column).map(own_measures::column)
        };
        known.or_else(own)?.estimate(self)
    }
}
