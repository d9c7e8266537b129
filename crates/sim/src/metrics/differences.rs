//! The table of `differences.csv`: each policy against each earlier one, on the same requests.

use super::{metric::CellRule, summary};
use crate::stats::{BLOCKING, Plan, Point, Table, Value, table::interned};
use std::collections::HashMap;

/// The released columns, which are those of blocking. All others go after those of varied keys.
pub(crate) const RELEASED_DIFFERENCES: [&str; 7] = [
    "policy",
    "baseline",
    "load",
    "replications",
    "difference",
    "difference_low",
    "difference_high",
];

pub(crate) fn differences(plan: &Plan, points: &[Point<'_>]) -> Table {
    let (mut names, mut measures) = (RELEASED_DIFFERENCES.to_vec(), vec![BLOCKING]);
    for column in summary::columns(plan, points).into_iter().filter(|it| it.name != "blocking") {
        if let CellRule::Measure(measure) = column.rule {
            let name = |end| interned(&format!("{}_difference{end}", column.name));
            names.extend(["", "_low", "_high"].map(name));
            measures.push(measure);
        }
    }
    let mut earlier = HashMap::<u64, Vec<&Point<'_>>>::new();
    let mut rows = Vec::new();
    for point in points {
        let baselines = earlier.entry(point.load().to_bits()).or_default();
        for baseline in baselines.iter() {
            let each: Vec<_> = measures.iter().map(|it| it.difference(point, baseline)).collect();
            let (pairs, _) = each[0].expect("every record has its counts");
            let mut row = vec![
                Value::Text(point.policy().to_owned()),
                Value::Text(baseline.policy().to_owned()),
                Value::Number(point.load()),
                Value::Count(pairs as u64),
            ];
            for (at, difference) in each.iter().enumerate() {
                let known = difference.filter(|(_, it)| at == 0 || !it.value.is_nan());
                let cells = known.map_or([f64::NAN; 3], |(_, it)| [it.value, it.low, it.high]);
                row.extend(cells.map(Value::measured));
            }
            rows.push(row);
        }
        baselines.push(point);
    }
    Table::new(names, rows)
}
