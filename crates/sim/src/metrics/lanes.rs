//! How much each band and each core is used.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric, MetricTable},
    slot_time::SlotTime,
};
use crate::{
    model::Model,
    stats::{Point, Replication, Table, Value},
};

/// Counts lightpaths and slot-time by lane.
#[derive(Clone)]
pub(super) struct Lanes {
    slot_time: SlotTime,
    /// For each lane, if there are several.
    used: Vec<LaneUse>,
}

/// How much one lane was used during the measurement.
#[derive(Clone, Copy, Default)]
struct LaneUse {
    /// The accepted lightpaths that begin in it.
    lightpaths: f64,
    slot_time: f64,
}

impl Metric for Lanes {
    const COLUMNS: &[Column] = &[];
    const TABLES: &[MetricTable] = &[("bands", bands), ("cores", cores)];
    const IS_OPTIONAL: bool = true;

    fn new(model: &Model, _: u32) -> Self {
        let lanes = if model.network.layout.is_plain() { 0 } else { model.network.lanes().len() };
        Self { slot_time: SlotTime::default(), used: vec![LaneUse::default(); lanes] }
    }

    fn is_needed(&self) -> bool {
        !self.used.is_empty()
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        if let SimEvent::AcceptOn(lightpath) = event {
            self.used[lightpath.lane].lightpaths += 1.0;
        }
        self.slot_time
            .observe(event, snapshot, |_, lane, used, _| self.used[lane].slot_time += used);
    }

    fn write(&self, end: Snapshot<'_>, record: &mut Replication) {
        let network = &end.model.network;
        let offered = |lane| network.capacity_of(lane) as f64 * (end.now - self.slot_time.began);
        let each = self.used.iter().zip(network.spectra());
        if !self.used.is_empty() {
            record.store_sums(
                "lanes",
                each.flat_map(|(used, lane)| [used.lightpaths, used.slot_time, offered(lane)]),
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
        let sums = point.sums("lanes").unwrap_or_default();
        let lightpaths: f64 = sums.iter().step_by(3).sum();
        rows.extend(names.iter().enumerate().map(|(at, name)| {
            let lanes = || sums.chunks(3).enumerate().filter(|&(lane, _)| group(lane) == at);
            let [count, busy, offered] =
                [0, 1, 2].map(|which| lanes().map(|it| it.1[which]).sum::<f64>());
            vec![
                Value::Text(point.policy().to_owned()),
                Value::Number(point.load()),
                name.clone(),
                Value::Count(count as u64),
                Value::measured(count / lightpaths),
                Value::measured(busy / offered),
            ]
        }));
    }
    Table::new(vec!["policy", "load", kind, "connections", "share", "utilization"], rows)
}
