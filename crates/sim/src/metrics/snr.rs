//! The generalized signal-to-noise ratio (GSNR) of accepted connections, at set-up.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric},
};
use crate::{
    model::Model,
    stats::{Measure, Ratio, Replication},
};

/// The histogram has a bin for each dB from 0 up to this.
const HIGHEST_DB: f64 = 60.0;

/// The sum and the histogram of the GSNR at set-up.
#[derive(Clone, Default)]
pub(super) struct Snr {
    has_noise: bool,
    sum_db: f64,
    bins: Vec<u64>,
}

impl Metric for Snr {
    const COLUMNS: &[Column] = &[Column::measure(
        "mean_snr_db",
        "Mean GSNR (dB)",
        Measure::mean(|point| {
            point.each(|it| {
                let lightpaths =
                    it.sums("snr_bins").map_or(it.accepted() as f64, |bins| bins.iter().sum());
                Some(Ratio::new(*it.sums("snr_db")?.first()?, lightpaths))
            })
        }),
    )
    .higher_is_better()
    .main_if_used()];

    const IS_OPTIONAL: bool = true;

    fn new(model: &Model, _: u32) -> Self {
        Self { has_noise: model.noise_graph(0).is_some(), ..Self::default() }
    }

    fn is_needed(&self) -> bool {
        self.has_noise
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, _: Snapshot<'_>) {
        if let SimEvent::AcceptOn(lightpath) = event
            && let Some(db) = lightpath.snr_db()
        {
            // A path of no length has no noise.
            let db = db.min(HIGHEST_DB);
            self.sum_db += db;
            let bin = db.round() as usize;
            self.bins.resize(self.bins.len().max(bin + 1), 0);
            self.bins[bin] += 1;
        }
    }

    fn write(&self, _: Snapshot<'_>, record: &mut Replication) {
        if self.has_noise {
            record.store_sums("snr_db", [self.sum_db]);
            record.store_sums("snr_bins", self.bins.iter().map(|&count| count as f64));
        }
    }
}
