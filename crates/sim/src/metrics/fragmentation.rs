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
    traffic::Request,
};
use eonsim_routing::Interval;
use std::sync::Arc;

/// One measured request in this many has its search timed and a fibre's fragmentation sampled.
pub(crate) const SAMPLING_PERIOD: u64 = 64;

/// Samples the external fragmentation of the spectrum.
#[derive(Clone)]
pub(super) struct Fragmentation {
    sampler: Sampler,
    samples: usize,
    sum: f64,
}

/// Goes through the lanes of all fibres in turn.
#[derive(Clone)]
pub(super) struct Sampler {
    /// Each edge and lane to sample.
    places: Arc<[(usize, usize)]>,
    turn: usize,
}

impl Sampler {
    pub fn new(model: &Model, replication: u32) -> Self {
        // Replications start at different fibres, in case they end before they have seen them all.
        Self { places: model.network.existing_lanes().collect(), turn: 7919 * replication as usize }
    }

    /// The arriving request, if a sample is taken at this event.
    #[inline(always)]
    pub fn is_due(event: SimEvent<'_>) -> Option<&Request> {
        match event {
            SimEvent::Arrive(it) if (it.id + 1).is_multiple_of(SAMPLING_PERIOD) => Some(it),
            _ => None,
        }
    }

    /// The next edge and lane, unless its link is down.
    pub fn next(&mut self, occupancy: &Occupancy) -> Option<(usize, usize)> {
        let (edge, lane) = self.places[self.turn % self.places.len()];
        self.turn += 1;
        occupancy.is_up(&[edge]).then_some((edge, lane))
    }
}

/// The share of the slots of the free `blocks` that lie outside the widest one.
pub(super) fn external(blocks: impl Iterator<Item = Interval>) -> f64 {
    let (widest, all) =
        blocks.fold((0, 0), |(widest, all), it| (it.width().max(widest), all + it.width()));
    if all == 0 { 0.0 } else { 1.0 - widest as f64 / all as f64 }
}

impl Metric for Fragmentation {
    const COLUMNS: &[Column] =
        &[Column::measure("fragmentation", "Fragmentation", Measure::mean(sums)).lower_is_better()];

    fn new(model: &Model, replication: u32) -> Self {
        Self { sampler: Sampler::new(model, replication), samples: 0, sum: 0.0 }
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        if Sampler::is_due(event).is_some() {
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
        if let Some((edge, lane)) = self.sampler.next(occupancy) {
            self.sum += external(occupancy.lanes[lane].free(edge).intervals());
            self.samples += 1;
        }
    }
}

/// The weight of a record's samples. Without failures, their number follows from that of the requests.
pub(super) fn weight(record: &Replication) -> f64 {
    let from_requests = || (record.counts().offered / SAMPLING_PERIOD).max(1) as f64;
    record.ratio("fragmentation").map_or_else(from_requests, |sums| sums.whole)
}

fn sums(point: &Point<'_>) -> Option<Vec<Ratio>> {
    point.each(|record| {
        record
            .ratio("fragmentation")
            .or(Some(Ratio::weighted(record.fragmentation, weight(record))))
    })
}
