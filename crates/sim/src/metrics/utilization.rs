//! The slots in use: over time, and at the end.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric},
    slot_time::SlotTime,
};
use crate::{
    model::Model,
    state::Role,
    stats::{Measure, Point, Ratio, Replication},
};
use eonsim_routing::SlotSet;

/// Adds up the slot-time of each edge.
#[derive(Clone)]
pub(super) struct Utilization {
    slot_time: SlotTime,
    of_backups: f64,
    /// The slot-time of the lightpaths that have been torn down, by edge.
    busy: Vec<f64>,
}

impl Metric for Utilization {
    const COLUMNS: &[Column] = &[
        Column::measure("utilization", "Spectrum utilization", Measure::mean(overall))
            .main_if(|_, _| true),
        Column::measure(
            "max_link_utilization",
            "Utilization of the busiest link",
            Measure::mean(busiest).largest_of(|point| point.link_utilization().len()),
        ),
        Column::measure(
            "backup_share",
            "Share of the held slots that backups hold",
            Measure::mean(|point| point.each(|record| record.ratio("backups"))),
        )
        .lower_is_better()
        .main_if_used(),
    ];

    fn new(model: &Model, _: u32) -> Self {
        Self {
            slot_time: SlotTime::default(),
            of_backups: 0.0,
            busy: vec![0.0; model.network.graph().edges()],
        }
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        self.slot_time.observe(event, snapshot, |edge, _, used, role| {
            self.busy[edge] += used;
            if role == Role::Backup {
                self.of_backups += used;
            }
        });
    }

    fn write(&self, end: Snapshot<'_>, record: &mut Replication) {
        let (network, duration) = (&end.model.network, end.now - self.slot_time.began);
        record.store_sums("backups", [self.of_backups, self.busy.iter().sum()]);
        let mut by_link = vec![(0.0, 0.0); network.topology().links().len()];
        for (edge, &link) in network.link_of_edge().iter().enumerate() {
            by_link[link].0 += self.busy[edge];
        }
        for edge in network.fibre_edges() {
            by_link[network.link_of_edge()[edge]].1 += network.usable(edge).len() as f64 * duration;
        }
        let share = |part: f64, whole: f64| (whole > 0.0).then(|| part / whole);
        record.duration = Some(duration);
        record.link_utilization =
            by_link.iter().map(|&(busy, all)| share(busy, all).unwrap_or(0.0) as f32).collect();
        record.utilization = share(self.busy.iter().sum(), network.capacity() as f64 * duration);
        record.occupancy = (record.number == 0)
            .then(|| network.fibre_edges().map(|edge| in_use(end, edge)).collect());
    }
}

fn in_use(end: Snapshot<'_>, edge: usize) -> Vec<[usize; 2]> {
    let (network, mut free) = (&end.model.network, SlotSet::default());
    end.occupancy
        .lanes
        .iter()
        .enumerate()
        .for_each(|(lane, it)| network.add_lane_slots(lane, &it.free(edge), &mut free));
    let mut held = network.usable(edge);
    held.subtract(&free);
    held.intervals().map(|run| [run.start(), run.end()]).collect()
}

fn overall(point: &Point<'_>) -> Option<Vec<Ratio>> {
    Some(point.timed().map(|(record, time)| Ratio::weighted(record.utilization, time)).collect())
}

fn busiest(point: &Point<'_>) -> Option<Vec<Ratio>> {
    let links = point.link_utilization().into_iter().enumerate();
    Some(of_link(point, links.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(link, _)| link)))
}

/// One link's utilization in each record, weighted by time.
pub(super) fn of_link(point: &Point<'_>, link: usize) -> Vec<Ratio> {
    let of_record = |(record, time): (&Replication, f64)| {
        let share = record.utilization.and(record.link_utilization.get(link));
        Ratio::weighted(share.map(|&share| share.into()), time)
    };
    point.timed().map(of_record).collect()
}
