//! Blocking and utilization in each step of a profile's period: the tables of `times.csv` and
//! `class_times.csv`.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric, MetricTable},
    rows::{self, EstimateCells},
    step_clock::{StepClock, StepIntegral},
};
use crate::{
    model::Model,
    state::{Holding, Lightpath},
    stats::{BATCHES, Point, Replication, RequestCounts, StoredRatio, Table, Value},
};

const BLOCKED: &str = "times";
const BLOCKED_BY_CLASS: &str = "class_times";
const UTILIZATION: &str = "times_utilization";
/// A step that was measured for less than this fraction of its length was only touched by rounding.
const LEAST_MEASURED: f64 = 1e-6;

/// The measured requests and the slots in use, by step.
#[derive(Clone, Default)]
pub(super) struct Times {
    clock: StepClock,
    /// It is 0 before and after the measurement.
    batches_left: u64,
    /// By class, and then by step.
    counts: Vec<RequestCounts>,
    slots_in_use: f64,
    /// Those of them that only shared backups hold, by fibre and lane.
    reserved: Vec<usize>,
    slot_time: StepIntegral,
    time: StepIntegral,
}

impl Metric for Times {
    const COLUMNS: &[Column] = &[];
    const TABLES: &[MetricTable] = &[("times", table), ("class_times", table_by_class)];
    const OBSERVES_ALL_PHASES: bool = true;
    const IS_OPTIONAL: bool = true;

    fn new(model: &Model, _: u32) -> Self {
        let Some(profile) = &model.traffic.profile else { return Self::default() };
        let clock = StepClock::new(&model.traffic, profile);
        Self {
            counts: vec![
                RequestCounts::default();
                clock.steps * model.traffic.classes.all.len().max(1)
            ],
            slot_time: StepIntegral::new(clock.steps),
            time: StepIntegral::new(clock.steps),
            clock,
            ..Self::default()
        }
    }

    fn is_needed(&self) -> bool {
        self.clock.steps > 0
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        match event {
            SimEvent::Begin => {
                self.batches_left = BATCHES;
                self.switch(snapshot.now, 1.0);
            }
            SimEvent::EndBatch => {
                self.batches_left -= 1;
                if self.batches_left == 0 {
                    self.switch(snapshot.now, -1.0);
                }
            }
            SimEvent::Arrive(request) if request.measured => {
                self.clock.set(snapshot.now);
                self.counts[request.class() * self.clock.steps + self.clock.step].offered += 1;
            }
            SimEvent::Block(request, _) if request.measured => {
                self.counts[request.class() * self.clock.steps + self.clock.step].blocked += 1;
            }
            SimEvent::SetUp(lightpath) => self.book(lightpath, 1.0, snapshot),
            SimEvent::TearDown(lightpath) => self.book(lightpath, -1.0, snapshot),
            _ => {}
        }
    }

    fn write(&self, end: Snapshot<'_>, record: &mut Replication) {
        if !self.is_needed() {
            return;
        }
        let (steps, classes) = (self.clock.steps, &end.model.traffic.classes);
        let pair = |counts: RequestCounts| [counts.blocked as f64, counts.offered as f64];
        let of_all_classes = |step: usize| self.counts[step..].iter().step_by(steps).copied().sum();
        record.store_sums(BLOCKED, (0..steps).map(of_all_classes).flat_map(pair));
        if !classes.all.is_empty() {
            let name = format!("{BLOCKED_BY_CLASS}{}", classes.labels);
            record.store_sums(&name, self.counts.iter().copied().flat_map(pair));
        }
        let capacity = end.model.network.capacity() as f64;
        let of_step = |(slot_time, time): (f64, f64)| {
            if time < LEAST_MEASURED { [0.0; 2] } else { [slot_time / capacity, time] }
        };
        let steps = self.slot_time.by_step().into_iter().zip(self.time.by_step());
        record.store_sums(UTILIZATION, steps.flat_map(of_step));
    }
}

impl Times {
    /// Starts the integrals with a `sign` of 1, and stops them with −1.
    #[cold]
    fn switch(&mut self, now: f64, sign: f64) {
        self.clock.set(now);
        self.time.change(&self.clock, sign);
        self.slot_time.change(&self.clock, sign * self.slots_in_use);
    }

    #[inline(never)]
    fn book(&mut self, lightpath: &Lightpath, sign: f64, snapshot: Snapshot<'_>) {
        let mut change = 0.0;
        if !lightpath.is_shared() {
            change = sign * (lightpath.slots.width() * lightpath.path.len()) as f64;
        }
        if lightpath.holding() != Holding::Exclusive {
            change += self.change_of_reserved(lightpath, snapshot);
        }
        self.slots_in_use += change;
        if self.batches_left > 0 {
            self.clock.set(snapshot.now);
            self.slot_time.change(&self.clock, change);
        }
    }

    /// A slot that several backups share counts once.
    fn change_of_reserved(&mut self, backup: &Lightpath, snapshot: Snapshot<'_>) -> f64 {
        let (Some(shared_backups), lanes) =
            (&snapshot.occupancy.shared_backups, &snapshot.occupancy.lanes)
        else {
            return 0.0;
        };
        self.reserved.resize(lanes[0].fibres() * lanes.len(), 0);
        let of_hop = |(edge, lane): (usize, usize)| {
            let slots = shared_backups.waiting_slots(edge, lane);
            let known = &mut self.reserved[lanes[lane].fibre(edge) * lanes.len() + lane];
            slots as f64 - std::mem::replace(known, slots) as f64
        };
        backup.hops().map(of_hop).sum()
    }
}

/// When a step starts and ends, within the period.
pub(super) fn step_times(point: &Point<'_>, step: usize) -> [Value; 2] {
    let traffic = &point.plan.traffic;
    [step, step + 1].map(|it| Value::measured(traffic.period * it as f64 / traffic.steps as f64))
}

fn table(points: &[Point<'_>]) -> Option<Table> {
    let mut members = points.iter().flat_map(Point::members_or_self);
    members.find(|member| member.plan.traffic.steps > 0)?;
    let names = "step requests blocked blocking utilization time end_time blocking_low blocking_high \
                 utilization_low utilization_high";
    Some(rows::table(points, &Vec::from_iter(names.split(' ')), |point| {
        let rows = point.plan.traffic.steps;
        let of_step = |row: usize| {
            let blocked = StoredRatio { name: |_| BLOCKED.to_owned(), row, rows };
            let blocking = EstimateCells::of_share(point, blocked);
            let used = StoredRatio { name: |_| UTILIZATION.to_owned(), row, rows };
            let utilization = EstimateCells::of_mean(point, used);
            [
                &[Value::Count(row as u64)][..],
                &rows::counts(point, blocked),
                &[blocking.value, utilization.value],
                &step_times(point, row),
                &blocking.interval,
                &utilization.interval,
            ]
            .concat()
        };
        (0..rows).map(of_step).collect()
    }))
}

fn table_by_class(points: &[Point<'_>]) -> Option<Table> {
    let mut members = points.iter().flat_map(Point::members_or_self);
    members.find(|it| it.plan.traffic.steps > 0 && !it.plan.traffic.classes.is_empty())?;
    let names = "class step requests blocked blocking time end_time blocking_low blocking_high";
    Some(rows::table(points, &Vec::from_iter(names.split(' ')), |point| {
        let (classes, steps) = (&point.plan.traffic.classes, point.plan.traffic.steps);
        let rows = classes.len() * steps;
        let of_row = |row: usize| {
            let blocked = StoredRatio {
                name: |it| format!("{BLOCKED_BY_CLASS}{}", it.traffic.labels),
                row,
                rows,
            };
            let blocking = EstimateCells::of_share(point, blocked);
            [
                &[Value::Text(classes[row / steps].clone()), Value::Count((row % steps) as u64)][..],
                &rows::counts(point, blocked),
                &[blocking.value],
                &step_times(point, row % steps),
                &blocking.interval,
            ]
            .concat()
        };
        (0..rows).map(of_row).collect()
    }))
}
