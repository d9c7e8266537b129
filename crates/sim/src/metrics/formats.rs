//! The share of the accepted connections' working lightpaths in each modulation format.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric, MetricTable},
};
use crate::{
    model::Model,
    stats::{Point, Replication, Table, Value},
};

/// The accepted lightpaths in each format.
#[derive(Clone)]
pub(super) struct Formats(Vec<u64>);

impl Metric for Formats {
    const COLUMNS: &[Column] = &[];
    const TABLES: &[MetricTable] = &[("formats", table)];

    fn new(model: &Model, _: u32) -> Self {
        Self(vec![0; model.modulation.formats().len()])
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, _: Snapshot<'_>) {
        if let SimEvent::AcceptOn(lightpath) = event
            && let Some(format) = lightpath.format()
        {
            self.0[format] += 1;
        }
    }

    fn write(&self, _: Snapshot<'_>, record: &mut Replication) {
        if !self.0.is_empty() {
            record.store_sums("formats", self.0.iter().map(|&count| count as f64));
        }
    }
}

fn table(points: &[Point<'_>]) -> Option<Table> {
    let names = Some(&points.first()?.plan.formats).filter(|names| !names.is_empty())?;
    // Entries with one name are one format, which has another reach at each bit rate.
    let distinct = names.iter().enumerate().filter(|&(at, name)| !names[..at].contains(name));
    let mut rows = Vec::new();
    for point in points {
        let counts = point.sums("formats");
        let lightpaths: f64 = counts.iter().flatten().sum();
        rows.extend(distinct.clone().map(|(_, name)| {
            let of_name = |counts: &Vec<f64>| {
                counts.iter().zip(names).filter(|it| it.1 == name).map(|it| it.0).sum::<f64>()
            };
            let count = counts.as_ref().map(of_name);
            vec![
                Value::Text(point.policy().to_owned()),
                Value::Number(point.load()),
                Value::Text(name.clone()),
                count.map_or(Value::Empty, |count| Value::Count(count as u64)),
                count.map_or(Value::Empty, |count| Value::measured(count / lightpaths)),
            ]
        }));
    }
    Some(Table::new(vec!["policy", "load", "format", "connections", "share"], rows))
}
