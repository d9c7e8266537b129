//! External fragmentation: the share of a fibre's free slots outside its widest free block, sampled on each lane of each
//! fibre in turn. Lanes that a link lacks, and links that are down, are left out.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric},
};
use crate::{
    model::Model,
    state::Occupancy,
    stats::{Measure, Point, Ratio, Replication},
};
use eonsim_routing::Interval;
use std::sync::Arc;

/// One measured request in this many has its search timed and a fibre's fragmentation sampled.
pub(crate) const SAMPLING_PERIOD: u64 = 64;

/// Samples the external fragmentation of the spectrum.
#[derive(Clone)]
pub(super) struct Fragmentation {
    /// Each edge and lane to sample.
    places: Arc<[(usize, usize)]>,
    turn: usize,
    samples: usize,
    sum: f64,
}

impl Metric for Fragmentation {
    const COLUMNS: &[Column] =
        &[Column::measure("fragmentation", "Fragmentation", Measure::mean(sums))];

    fn new(model: &Model, replication: u32) -> Self {
        let places = model.network.existing_lanes().collect();
        // Replications start at different fibres, in case they end before they have seen them all.
        Self { places, turn: 7919 * replication as usize, samples: 0, sum: 0.0 }
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        if let SimEvent::Arrive(request) = event
            && (request.id + 1).is_multiple_of(SAMPLING_PERIOD)
        {
            self.sample(snapshot.occupancy);
        }
    }

    fn write(&self, end: Snapshot<'_>, record: &mut Replication) {
        record.fragmentation = (self.samples > 0).then(|| self.sum / self.samples as f64);
        if end.model.failures.is_some() {
            record.store_sums("fragmentation", [self.sum, self.samples as f64]);
        }
    }
}

impl Fragmentation {
    #[inline(never)]
    fn sample(&mut self, occupancy: &Occupancy) {
        let (edge, lane) = self.places[self.turn % self.places.len()];
        self.turn += 1;
        if occupancy.is_up(&[edge]) {
            let free = occupancy.lanes[lane].free(edge);
            if let Some(widest) = free.intervals().map(Interval::width).max() {
                self.sum += 1.0 - widest as f64 / free.len() as f64;
            }
            self.samples += 1;
        }
    }
}

/// Without failures, the number of samples follows from that of the requests.
fn sums(point: &Point<'_>) -> Option<Vec<Ratio>> {
    point.each(|record| {
        let samples = (record.counts().offered / SAMPLING_PERIOD).max(1) as f64;
        record.ratio("fragmentation").or(Some(Ratio::weighted(record.fragmentation, samples)))
    })
}
