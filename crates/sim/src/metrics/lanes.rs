//! How much each band and each core is used.

use super::{
    busy::Busy,
    event::{SimEvent, Snapshot},
    metric::{Column, Metric, OwnTable},
};
use crate::{
    model::Model,
    stats::{Point, Replication, Table, Value},
};

#[derive(Clone)]
pub(super) struct Lanes {
    books: Busy,
    /// For each lane, if there are several: the connections that began in it, and slots times time.
    used: Vec<[f64; 2]>,
}

impl Metric for Lanes {
    const COLUMNS: &[Column] = &[];
    const TABLES: &[OwnTable] = &[("bands", bands), ("cores", cores)];
    const IS_OPTIONAL: bool = true;

    fn new(model: &Model, _: u32) -> Self {
        let lanes = if model.network.layout.is_plain() { 0 } else { model.network.lanes().len() };
        Self { books: Busy::default(), used: vec![[0.0; 2]; lanes] }
    }

    fn is_needed(&self) -> bool {
        !self.used.is_empty()
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        if let SimEvent::AcceptOn(lightpath) = event {
            self.used[lightpath.lane][0] += 1.0;
        }
        self.books.observe(event, snapshot, |_, lane, used, _| self.used[lane][1] += used);
    }

    fn write(&self, end: Snapshot<'_>, record: &mut Replication) {
        let network = &end.model.network;
        let offered = |lane| network.capacity_of(lane) as f64 * (end.now - self.books.began);
        let each = self.used.iter().zip(network.spectra());
        if !self.used.is_empty() {
            record.keep(
                "lanes",
                each.flat_map(|(&[count, busy], lane)| [count, busy, offered(lane)]),
            );
        }
    }
}

fn bands(points: &[Point<'_>]) -> Option<Table> {
    let layout = &points.first()?.plan.layout;
    let names = layout.bands.iter().map(|band| Value::Text(band.name.clone())).collect();
    (!layout.bands.is_empty()).then(|| table(points, "band", names, |lane| lane / layout.cores))
}

fn cores(points: &[Point<'_>]) -> Option<Table> {
    let cores = points.first()?.plan.layout.cores;
    let numbers = (0..cores as u64).map(Value::Count).collect();
    (cores > 1).then(|| table(points, "core", numbers, |lane| lane % cores))
}

fn table(
    points: &[Point<'_>],
    kind: &'static str,
    names: Vec<Value>,
    group: impl Fn(usize) -> usize,
) -> Table {
    let mut rows = Vec::new();
    for point in points {
        let (sums, accepted) =
            (point.kept("lanes").unwrap_or_default(), point.total(Replication::accepted));
        rows.extend(names.iter().enumerate().map(|(at, name)| {
            let lanes = || sums.chunks(3).enumerate().filter(|&(lane, _)| group(lane) == at);
            let [count, busy, offered] =
                [0, 1, 2].map(|which| lanes().map(|it| it.1[which]).sum::<f64>());
            vec![
                Value::Text(point.policy().to_owned()),
                Value::Number(point.load()),
                name.clone(),
                Value::Count(count as u64),
                Value::measured(count / accepted as f64),
                Value::measured(busy / offered),
            ]
        }));
    }
    Table::new(vec!["policy", "load", kind, "connections", "share", "utilization"], rows)
}
