//! The table of `replications.csv`: the summary's measures for each replication alone.

use super::{metric::MetricTable, summary};
use crate::stats::{Point, Table, Value};

pub(super) const TABLE: MetricTable = ("replications", table);

fn table(points: &[Point<'_>]) -> Option<Table> {
    let plan = Some(points.first()?.plan).filter(|plan| plan.optional.tables.replications)?;
    let mut columns = summary::columns(plan, points);
    columns.retain(|column| column.label.is_some() && column.name != "replications");
    let names: Vec<_> =
        ["replication"].into_iter().chain(columns.iter().map(|it| it.name)).collect();
    Some(Table::by_member(points, &names, |member| {
        let row = |number: u32| {
            let alone = member.only(number);
            let cells = columns.iter().map(|column| column.cell(&alone));
            [Value::Count(number.into())].into_iter().chain(cells).collect()
        };
        member.records.iter().map(|record| row(record.number)).collect()
    }))
}
