//! How much traffic each group of links, node or region carries under random failures. The intervals
//! need that to allow for outages which a run happened to miss.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric},
};
use crate::{
    model::{Failures, MeanTimes, Model, RiskKind},
    state::Connection,
    stats::Replication,
};

/// The measured connections that each risk could have hit.
#[derive(Clone)]
pub(super) struct TrafficByGroup {
    counts: Vec<u64>,
    /// For each risk, the id of the latest connection that was counted.
    latest: Vec<Option<u64>>,
}

impl Metric for TrafficByGroup {
    const COLUMNS: &[Column] = &[];
    const IS_OPTIONAL: bool = true;

    fn new(model: &Model, _: u32) -> Self {
        let risks = mean_times(model).len();
        Self { counts: vec![0; risks], latest: vec![None; risks] }
    }

    fn is_needed(&self) -> bool {
        !self.counts.is_empty()
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        if let SimEvent::Accept(connection) = event {
            self.count(snapshot.model, connection);
        }
    }

    fn write(&self, end: Snapshot<'_>, record: &mut Replication) {
        let times = mean_times(end.model);
        let Some(of_links) = times.first() else { return };
        let can_fail = self.counts.iter().zip(times).filter(|(_, it)| it.to_failure.is_finite());
        let busiest = can_fail.clone().map(|(&count, _)| count).max().unwrap_or(0);
        let while_down = can_fail
            .map(|(&count, it)| count as f64 * it.to_repair / (it.to_failure + it.to_repair));
        record.store_sums("exposure", [busiest as f64, while_down.sum(), of_links.to_repair]);
        if end.model.risks.all.iter().any(|risk| risk.kind != RiskKind::Group) {
            record.store_sums("exposure_by_kind", self.by_kind(end.model).concat());
        }
    }
}

impl TrafficByGroup {
    #[inline(never)]
    fn count(&mut self, model: &Model, connection: &Connection) {
        let edges = connection.lightpaths().iter().flat_map(|lightpath| lightpath.path());
        let id = connection.request.id;
        for &risk in edges.flat_map(|&edge| model.risks.of_edge(edge)) {
            self.counts[risk] += u64::from(self.latest[risk].replace(id) != Some(id));
        }
    }

    /// For the groups, the nodes and each region: the connections of the busiest one, the failures
    /// in a unit of time, and the mean time to repair.
    fn by_kind(&self, model: &Model) -> Vec<[f64; 3]> {
        let (risks, times) = (&model.risks.all, mean_times(model));
        let indices = Vec::from_iter(0..risks.len());
        let kinds = indices
            .chunk_by(|&a, &b| risks[a].kind == risks[b].kind && risks[a].kind != RiskKind::Region);
        let summary = |kind: &[usize]| {
            let busiest = kind.iter().map(|&risk| self.counts[risk]).max().unwrap_or(0);
            let rate = kind.iter().map(|&risk| times[risk].rate()).sum();
            [busiest as f64, rate, times[kind[0]].to_repair]
        };
        kinds.map(summary).collect()
    }
}

fn mean_times(model: &Model) -> &[MeanTimes] {
    model.failures.as_ref().map_or(&[], Failures::mean_times)
}
