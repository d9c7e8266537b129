//! How much traffic each group of links carries under random failures. The intervals need that to
//! allow for outages which a run happened to miss.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric},
};
use crate::{
    model::{Model, Timing},
    state::Connection,
    stats::Replication,
};

/// The measured connections that have used each group of links.
#[derive(Clone)]
pub(super) struct TrafficByGroup(Vec<u64>);

impl Metric for TrafficByGroup {
    const COLUMNS: &[Column] = &[];
    const IS_OPTIONAL: bool = true;

    fn new(model: &Model, _: u32) -> Self {
        Self(vec![0; random_timing(model).map_or(0, |(groups, _)| groups.len())])
    }

    fn is_needed(&self) -> bool {
        !self.0.is_empty()
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        if let SimEvent::Accept(connection) = event {
            self.count(snapshot.model, connection);
        }
    }

    fn write(&self, end: Snapshot<'_>, record: &mut Replication) {
        let Some((to_failure, to_repair)) = random_timing(end.model) else { return };
        let can_fail = self.0.iter().zip(to_failure).filter(|(_, mean)| mean.is_finite());
        let busiest = can_fail.clone().map(|(&count, _)| count).max().unwrap_or(0);
        let while_down =
            can_fail.map(|(&count, mean)| count as f64 * to_repair / (mean + to_repair));
        record.store_sums("exposure", [busiest as f64, while_down.sum(), to_repair]);
    }
}

impl TrafficByGroup {
    #[inline(never)]
    fn count(&mut self, model: &Model, connection: &Connection) {
        let edges = connection.lightpaths().iter().flat_map(|lightpath| lightpath.path());
        let group = |edge: &usize| model.group_of_edge[*edge];
        for (at, edge) in edges.clone().enumerate() {
            if !edges.clone().take(at).any(|earlier| group(earlier) == group(edge)) {
                self.0[group(edge)] += 1;
            }
        }
    }
}

/// Each group's mean time to failure, and the mean time to repair.
fn random_timing(model: &Model) -> Option<(&[f64], f64)> {
    match &model.failures.as_ref()?.timing {
        Timing::Random { to_failure, to_repair } => Some((to_failure, *to_repair)),
        Timing::Listed(_) => None,
    }
}
