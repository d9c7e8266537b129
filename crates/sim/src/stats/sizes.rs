//! The table of `sizes.csv`: blocking by the size of the request.

use super::{
    point::Point,
    request_counts::RequestCounts,
    table::{Table, Value},
};
use Value::{Count, Number, Text};

pub(crate) fn by_size(points: &[Point<'_>]) -> Table {
    struct Row<'a> {
        point: &'a Point<'a>,
        sizes: [f64; 2],
        counts: RequestCounts,
    }
    let rows = points.iter().flat_map(|point| {
        // Each member of an average may have sizes of its own. Positive numbers sort as their bits.
        let mut all = std::collections::BTreeMap::<[u64; 2], RequestCounts>::new();
        for member in point.members_or_self() {
            for record in &member.records {
                for (sizes, counts) in member.plan.sizes.iter().zip(&record.by_size) {
                    let sums = all.entry(sizes.map(f64::to_bits)).or_default();
                    *sums = *sums + *counts;
                }
            }
        }
        all.into_iter().map(move |(sizes, counts)| Row {
            point,
            sizes: sizes.map(f64::from_bits),
            counts,
        })
    });
    Table::of(
        &rows.filter(|row| row.counts.offered > 0).collect::<Vec<_>>(),
        &[
            ("policy", |row| Text(row.point.policy().to_owned())),
            ("load", |row| Number(row.point.load())),
            ("unit", |row| Text(row.point.plan.size_unit.clone())),
            ("size", |row| Number(row.sizes[0])),
            ("size_max", |row| Number(row.sizes[1])),
            ("requests", |row| Count(row.counts.offered)),
            ("blocked", |row| Count(row.counts.blocked)),
            ("blocking", |row| {
                Value::measured(row.counts.blocked as f64 / row.counts.offered as f64)
            }),
        ],
    )
}
