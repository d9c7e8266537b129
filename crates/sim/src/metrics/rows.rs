//! The cells of tables that divide the requests of a point among their rows.

use crate::stats::{Measure, Point, StoredRatio, Table, Value, blocking_bursts};

/// A value, and the ends of its interval. They are empty where the replications show no spread.
pub(super) struct EstimateCells {
    pub value: Value,
    pub interval: [Value; 2],
}

impl EstimateCells {
    pub fn of_mean(point: &Point<'_>, ratio: StoredRatio) -> Self {
        Self::new(point, Measure::of_row(ratio, None))
    }

    /// For a share of the requests or connections.
    pub fn of_share(point: &Point<'_>, ratio: StoredRatio) -> Self {
        Self::new(point, Measure::of_row(ratio, Some(blocking_bursts)))
    }

    fn new(point: &Point<'_>, measure: Measure) -> Self {
        let value = measure.value(point);
        let known =
            measure.estimate(point).filter(|it| !value.is_nan() && (it.low, it.high) != (0.0, 1.0));
        let interval = known.map_or([f64::NAN; 2], |it| [it.low, it.high]).map(Value::measured);
        Self { value: Value::measured(value), interval }
    }
}

/// The whole and the part of a ratio of counts, such as the requests and the blocked ones.
pub(super) fn counts(point: &Point<'_>, ratio: StoredRatio) -> [Value; 2] {
    let total = ratio.total(point);
    [total.map(|it| it.whole), total.map(|it| it.part)]
        .map(|count| count.map_or(Value::Empty, |count| Value::Count(count as u64)))
}

/// The `rows` of each point, after its policy and load. An average whose members differ in what
/// their rows mean gives the rows of each member.
pub(super) fn table(
    points: &[Point<'_>],
    names: &[&'static str],
    rows: impl Fn(&Point<'_>) -> Vec<Vec<Value>>,
) -> Table {
    let is_like =
        |point: &Point<'_>, it: &Point<'_>| it.plan.traffic.has_rows_of(&point.plan.traffic);
    if !points.iter().all(|point| point.members().iter().all(|it| is_like(point, it))) {
        return Table::by_member(points, names, rows);
    }
    let of_point = |point: &Point<'_>| {
        let head = [Value::Text(point.policy().to_owned()), Value::Number(point.load())];
        Vec::from_iter(rows(point).into_iter().map(|row| [&head[..], &row].concat()))
    };
    Table::new([&["policy", "load"], names].concat(), points.iter().flat_map(of_point).collect())
}
