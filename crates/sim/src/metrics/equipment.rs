//! The regenerators and transponders in use, in all and by node, and the power that the network takes.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric, MetricTable},
};
use crate::{
    model::{Model, UNLIMITED},
    state::{Connection, Junction, Lightpath},
    stats::{
        Measure, Plan, Point, Ratio, Replication, Table, Value,
        optional::{EQUIPMENT, EQUIPMENT_BY_NODE, PlannedEquipment},
    },
    traffic::Unit,
};

// The places of the sums for the whole network.
const REGENERATORS: usize = 0;
const LIGHTPATHS: usize = 1;
const REGENERATOR_TIME: usize = 2;
const TRANSPONDER_TIME: usize = 3;
/// The capacity of the transponders, and of both halves of each regenerator, times time.
const GBPS_TIME: usize = 4;

// The places of a node's sums.
const REGENERATIONS: usize = 0;
const NODE_REGENERATOR_TIME: usize = 1;
const PEAK_REGENERATORS: usize = 2;
const NODE_TRANSPONDER_TIME: usize = 3;
const PEAK_TRANSPONDERS: usize = 4;
const SUMS: usize = 5;

/// Books the equipment of each lightpath when that is torn down.
#[derive(Clone)]
pub(super) struct EquipmentUse {
    began: f64,
    totals: [f64; SUMS],
    /// Empty unless the scenario reports its equipment.
    by_node: Vec<[f64; SUMS]>,
}

impl Metric for EquipmentUse {
    const COLUMNS: &[Column] = &[
        Column::measure(
            "regenerators_per_connection",
            "Regenerators for each connection",
            Measure::mean(|point| per_connection(point, REGENERATORS)),
        )
        .lower_is_better()
        .main_if_used()
        .only_if(is_reported),
        Column::measure(
            "lightpaths_per_connection",
            "Lightpaths for each connection",
            Measure::mean(|point| per_connection(point, LIGHTPATHS)),
        )
        .only_if(is_reported),
        Column::measure(
            "transponders_in_use",
            "Transponders in use",
            Measure::mean(|point| over_time(point, |sums, _| sums[TRANSPONDER_TIME])),
        )
        .lower_is_better()
        .main_if_used()
        .only_if(is_reported),
        Column::measure(
            "regenerators_in_use",
            "Regenerators in use",
            Measure::mean(|point| over_time(point, |sums, _| sums[REGENERATOR_TIME])),
        )
        .lower_is_better()
        .only_if(is_reported),
        Column::measure("power_kw", "Power consumption (kW)", Measure::mean(power_kw))
            .lower_is_better()
            .main_if_used()
            .only_if(|plan| planned(plan).any(|equipment| equipment.power.is_some())),
    ];
    const TABLES: &[MetricTable] = &[("nodes", table)];
    const IS_OPTIONAL: bool = true;

    fn new(model: &Model, _: u32) -> Self {
        let nodes = if model.equipment.is_reported { model.network.graph().nodes() } else { 0 };
        Self { began: 0.0, totals: [0.0; SUMS], by_node: vec![[0.0; SUMS]; nodes] }
    }

    fn is_needed(&self) -> bool {
        !self.by_node.is_empty()
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        match event {
            SimEvent::Begin => self.begin(snapshot),
            SimEvent::Accept(connection) => self.accept(snapshot.model, connection),
            SimEvent::SetUp(lightpath) => self.set_up(lightpath, snapshot),
            SimEvent::TearDown(lightpath) => self.tear_down(lightpath, snapshot),
            _ => {}
        }
    }

    fn write(&self, _: Snapshot<'_>, record: &mut Replication) {
        if self.is_needed() {
            record.store_sums(EQUIPMENT, self.totals);
            record.store_sums(EQUIPMENT_BY_NODE, self.by_node.iter().flatten().copied());
        }
    }
}

impl EquipmentUse {
    #[cold]
    fn begin(&mut self, snapshot: Snapshot<'_>) {
        self.began = snapshot.now;
        (0..self.by_node.len()).for_each(|node| self.note_peaks(node, snapshot));
    }

    #[inline(never)]
    fn accept(&mut self, model: &Model, connection: &Connection) {
        for lightpath in connection.lightpaths() {
            self.totals[LIGHTPATHS] += f64::from(lightpath.starts_at() != Junction::Converter);
            if lightpath.starts_at() == Junction::Regenerator {
                self.totals[REGENERATORS] += 1.0;
                self.by_node[lightpath.end_nodes(model).start][REGENERATIONS] += 1.0;
            }
        }
    }

    #[inline(never)]
    fn set_up(&mut self, lightpath: &Lightpath, snapshot: Snapshot<'_>) {
        let nodes = lightpath.end_nodes(snapshot.model);
        self.note_peaks(nodes.start, snapshot);
        self.note_peaks(nodes.end, snapshot);
    }

    fn note_peaks(&mut self, node: usize, snapshot: Snapshot<'_>) {
        let Some(in_use) = &snapshot.occupancy.equipment else { return };
        let sums = &mut self.by_node[node];
        sums[PEAK_REGENERATORS] = sums[PEAK_REGENERATORS].max(in_use.regenerators[node].into());
        sums[PEAK_TRANSPONDERS] = sums[PEAK_TRANSPONDERS].max(in_use.transponders[node].into());
    }

    #[inline(never)]
    fn tear_down(&mut self, lightpath: &Lightpath, Snapshot { model, now, .. }: Snapshot<'_>) {
        let Some(segment) = lightpath.segment() else { return };
        let (nodes, time) = (lightpath.end_nodes(model), now - lightpath.since.max(self.began));
        let gbps = match model.traffic.demand.unit {
            Unit::Gbps => (model.slot_rate(lightpath.format, lightpath.length))
                .capacity(lightpath.slots.width() - model.guard_slots),
            Unit::Slots => 0.0,
        };
        for (node, junction) in [(nodes.start, segment.ends.start), (nodes.end, segment.ends.end)] {
            if junction != Junction::Converter {
                self.totals[GBPS_TIME] += gbps * time;
            }
            if junction == Junction::Transponder {
                self.totals[TRANSPONDER_TIME] += time;
                self.by_node[node][NODE_TRANSPONDER_TIME] += time;
            }
        }
        if segment.ends.start == Junction::Regenerator {
            self.totals[REGENERATOR_TIME] += time;
            self.by_node[nodes.start][NODE_REGENERATOR_TIME] += time;
        }
    }
}

/// The equipment of each variant that reports it.
fn planned(plan: &Plan) -> impl Iterator<Item = &PlannedEquipment> {
    plan.variants().iter().filter_map(|variant| variant.optional.equipment.as_ref())
}

pub(super) fn is_reported(plan: &Plan) -> bool {
    planned(plan).next().is_some()
}

fn totals(record: &Replication) -> Option<&[f64; SUMS]> {
    record.sums(EQUIPMENT)?.try_into().ok()
}

fn per_connection(point: &Point<'_>, which: usize) -> Option<Vec<Ratio>> {
    point.each(|record| Some(Ratio::new(totals(record)?[which], record.accepted() as f64)))
}

/// The time average of a quantity, from its `integral` over each record's duration.
fn over_time(point: &Point<'_>, integral: impl Fn(&[f64; SUMS], f64) -> f64) -> Option<Vec<Ratio>> {
    point.each(|record| {
        let duration = record.duration?;
        Some(Ratio::new(integral(totals(record)?, duration), duration))
    })
}

/// A regenerator counts as two transponders back to back.
fn power_kw(point: &Point<'_>) -> Option<Vec<Ratio>> {
    let power = point.plan.optional.equipment.as_ref()?.power?;
    over_time(point, |sums, duration| {
        let transponder_time = sums[TRANSPONDER_TIME] + 2.0 * sums[REGENERATOR_TIME];
        let variable =
            power.w_per_transponder * transponder_time + power.w_per_gbps * sums[GBPS_TIME];
        (power.fixed_w * duration + variable) / 1e3
    })
}

fn table(points: &[Point<'_>]) -> Option<Table> {
    points.first().filter(|point| is_reported(point.plan))?;
    let names = "node regenerators regenerators_in_use peak_regenerators regenerations \
                 transponders transponders_in_use peak_transponders";
    Some(Table::by_member(points, &Vec::from_iter(names.split(' ')), |member| {
        (0..member.plan.optional.nodes.len()).filter_map(|node| row(member, node)).collect()
    }))
}

fn row(point: &Point<'_>, node: usize) -> Option<Vec<Value>> {
    let (optional, duration) = (&point.plan.optional, point.total(|it| it.duration.unwrap_or(0.0)));
    let each =
        point.each(|it| it.sums(EQUIPMENT_BY_NODE)?.as_chunks::<SUMS>().0.get(node).copied())?;
    let sum = |which: usize| each.iter().map(|sums| sums[which]).sum::<f64>();
    let peak =
        |which: usize| Value::Count(each.iter().map(|sums| sums[which]).fold(0.0, f64::max) as u64);
    let pool = |size: u32| if size == UNLIMITED { Value::Empty } else { Value::Count(size.into()) };
    let pools = optional.equipment.as_ref()?;
    Some(vec![
        Value::Text(optional.nodes[node].clone()),
        pool(pools.regenerators.get(node).copied().unwrap_or(0)),
        Value::measured(sum(NODE_REGENERATOR_TIME) / duration),
        peak(PEAK_REGENERATORS),
        Value::Count(sum(REGENERATIONS) as u64),
        pool(pools.transponders.get(node).copied().unwrap_or(UNLIMITED)),
        Value::measured(sum(NODE_TRANSPONDER_TIME) / duration),
        peak(PEAK_TRANSPONDERS),
    ])
}
