//! The table of `summary.csv`.

use super::{
    metric::{CellRule, Column},
    registry,
};
use crate::stats::{Estimate, Point, Table, Value};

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

/// Scripts may count on these columns' places. Others follow, in the order of their metrics.
const FIRST: &str = "policy load erlang replications requests blocked blocking blocking_low \
    blocking_high bandwidth_blocking utilization mean_km mean_hops mean_slots true_erlang \
    blocked_unreachable blocked_reach blocked_capacity blocked_fragmentation max_link_utilization \
    fragmentation warmup_requests precision_met search_limit_hits";

fn columns() -> impl Iterator<Item = &'static Column> {
    registry::COLUMNS.iter().copied().flatten().chain(OF_THE_PLAN)
}

pub(crate) fn summary(points: &[Point<'_>]) -> Table {
    let mut columns: Vec<_> = columns().collect();
    columns.sort_by_key(|column| {
        FIRST.split(' ').position(|name| name == column.name).unwrap_or(usize::MAX)
    });
    let row = |point| columns.iter().map(|column| column.cell(point)).collect();
    Table::new(columns.iter().map(|column| column.name).collect(), points.iter().map(row).collect())
}

pub(crate) fn tables(points: &[Point<'_>]) -> Vec<(&'static str, Table)> {
    let all = registry::TABLES.iter().copied().flatten();
    all.filter_map(|&(name, make)| Some((name, make(points)?))).collect()
}

pub(crate) fn labels() -> impl Iterator<Item = (&'static str, &'static str)> {
    columns().filter_map(|column| Some((column.name, column.label?)))
}

impl Point<'_> {
    /// A column of the summary with its 95% interval, if it has one.
    ///
    /// `blocking` always has. With two replications or more, so have `bandwidth_blocking`,
    /// `utilization` and the means over connections, such as `mean_km`. Under `[average]`
    /// every measure has one, which is over the averaged values.
    pub fn estimate(&self, column: &str) -> Option<Estimate> {
        columns().find(|known| known.name == column)?.estimate(self)
    }
}
