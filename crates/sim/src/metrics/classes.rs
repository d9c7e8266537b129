//! Blocking and preemption by traffic class: the table of `classes.csv`.

use super::{
    event::{SimEvent, Snapshot},
    metric::{CellRule, Column, Metric, MetricTable},
    rows::{self, EstimateCells},
};
use crate::{
    model::Model,
    stats::{Plan, Point, Replication, RequestCounts, StoredRatio, Table, Value},
};

const BLOCKED: &str = "classes";
const PREEMPTED: &str = "classes_preempted";

/// The counts of each class, batch after batch.
#[derive(Clone)]
pub(super) struct Classes {
    under_way: Vec<ClassCounts>,
    batches: Vec<ClassCounts>,
}

#[derive(Clone, Copy, Default)]
struct ClassCounts {
    requests: RequestCounts,
    /// Those of the warm-up count too. They stand for the measured connections that would be
    /// preempted after the measurement.
    preempted: u64,
}

impl Metric for Classes {
    const COLUMNS: &[Column] = &[Column::new(
        "preempted",
        "Connections preempted",
        CellRule::Count(|record| {
            Some(record.sums(PREEMPTED)?.iter().step_by(2).sum::<f64>() as u64)
        }),
    )
    .lower_is_better()
    .main_if_used()
    .only_if(|plan| plan.variants().iter().any(|it| it.traffic.has_priorities))];
    const TABLES: &[MetricTable] = &[("classes", table)];
    const IS_OPTIONAL: bool = true;

    fn new(model: &Model, _: u32) -> Self {
        let under_way = vec![ClassCounts::default(); model.traffic.classes.all.len()];
        Self { under_way, batches: Vec::new() }
    }

    fn is_needed(&self) -> bool {
        !self.under_way.is_empty()
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, _: Snapshot<'_>) {
        match event {
            SimEvent::Arrive(request) => self.under_way[request.class()].requests.offered += 1,
            SimEvent::Block(request, _) => self.under_way[request.class()].requests.blocked += 1,
            SimEvent::Preempt(victim) => self.under_way[victim.request.class()].preempted += 1,
            SimEvent::EndBatch => {
                self.batches.extend(self.under_way.iter_mut().map(std::mem::take))
            }
            _ => {}
        }
    }

    fn write(&self, end: Snapshot<'_>, record: &mut Replication) {
        if !self.is_needed() {
            return;
        }
        let mut store = |name: &str, part: fn(&ClassCounts) -> u64| {
            let pairs = self.batches.iter().flat_map(|it| [part(it), it.requests.offered]);
            let name = format!("{name}{}", end.model.traffic.classes.labels);
            record.store_sums(&name, pairs.map(|count| count as f64));
        };
        store(BLOCKED, |counts| counts.requests.blocked);
        store(PREEMPTED, |counts| counts.preempted);
    }
}

fn blocked_sums(plan: &Plan) -> String {
    format!("{BLOCKED}{}", plan.traffic.labels)
}

impl Point<'_> {
    /// Whether a record was stored before the trace had its present column `class`.
    pub(crate) fn lacks_classes(&self) -> bool {
        let name = blocked_sums(self.plan);
        !self.plan.traffic.classes.is_empty()
            && self.records.iter().any(|it| it.sums(&name).is_none())
    }
}

fn table(points: &[Point<'_>]) -> Option<Table> {
    let mut members = points.iter().flat_map(Point::members_or_self);
    members.find(|member| !member.plan.traffic.classes.is_empty())?;
    let names = "class requests blocked preempted blocking blocking_low blocking_high preemption \
                 preemption_low preemption_high";
    Some(rows::table(points, &Vec::from_iter(names.split(' ')), |point| {
        let classes = &point.plan.traffic.classes;
        let of_class = |(row, name): (usize, &String)| {
            let blocked = StoredRatio { name: blocked_sums, row, rows: classes.len() };
            let preempted =
                StoredRatio { name: |it| format!("{PREEMPTED}{}", it.traffic.labels), ..blocked };
            let [blocking, preemption] =
                [blocked, preempted].map(|it| EstimateCells::of_share(point, it));
            [
                &[Value::Text(name.clone())][..],
                &rows::counts(point, blocked),
                &rows::counts(point, preempted)[1..],
                &[blocking.value],
                &blocking.interval,
                &[preemption.value],
                &preemption.interval,
            ]
            .concat()
        };
        classes.iter().enumerate().map(of_class).collect()
    }))
}
