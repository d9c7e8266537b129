//! The scores of windows when holding times are known. All times are in mean holding times.

use super::{Priced, SHORTLIST, ScoredWindow};
use crate::{Interval, Query, Spectrum};

/// The weight `contact` counts this many times as much, because it now tells more windows apart.
const CONTACT_FACTOR: f32 = 3.0;
/// The weight `position` is multiplied by 1 − `TILT` for the shortest demands, and by 1 + `TILT`
/// for the longest. So long connections go low in the band, and the shortest go high.
const TILT: f32 = 2.0;
/// Times are limited to this range, so that their ratios are always defined.
const TIMES: (f64, f64) = (1e-6, 1e6);

/// How long the present demand and the live lightpaths will stay.
#[derive(Clone, Debug, Default)]
pub(super) struct HoldingTimes {
    /// The lane that is being searched.
    pub lane: usize,
    holding: f32,
    /// For each lane, fibre and slot: the time left to the lightpath that begins or ends there, or
    /// else 0.
    time_left: Vec<Vec<f32>>,
}

impl Priced {
    /// Makes the searches from now on use holding times. Call it before each demand.
    ///
    /// `holding` is the demand's. `live` has the lane, the edge, the slots and the time left of
    /// each hop of each live lightpath. Times are in mean holding times, and may be infinite.
    pub fn use_holding_times(
        &mut self,
        lanes: &[Spectrum],
        holding: f64,
        live: impl Iterator<Item = (usize, usize, Interval, f64)>,
    ) {
        let limited = |time: f64| time.clamp(TIMES.0, TIMES.1) as f32;
        let times = &mut **self.holding_times.get_or_insert_default();
        (times.lane, times.holding) = (0, limited(holding));
        times.time_left.resize_with(lanes.len(), Vec::new);
        for (time_left, lane) in times.time_left.iter_mut().zip(lanes) {
            time_left.clear();
            time_left.resize(lane.fibres() * lane.slots(), 0.0);
        }
        live.for_each(|(lane, edge, slots, left)| {
            let (fibre, left) = (lanes[lane].fibre(edge), limited(left));
            let row = &mut times.time_left[lane][fibre * lanes[lane].slots()..];
            for end in [slots.start(), slots.end() - 1] {
                row[end] = row[end].max(left);
            }
        });
    }

    /// As `shortlist`, with terms for position and contact that depend on the holding times.
    pub(super) fn shortlist_by_holding_times(&mut self, query: &Query<'_>) {
        let Some(times) = &self.holding_times else { return };
        let (band, prices) = (query.spectrum.slots(), &self.prices.by_edge);
        // The fraction of exponential holding times that are shorter than this one.
        let rank = -libm::expm1f(-times.holding);
        let slope = self.pricing.position as f32 / 100.0 * (1.0 + TILT * (2.0 * rank - 1.0));
        let contact = self.pricing.contact as f32 * CONTACT_FACTOR;
        self.windows.clear();
        for (index, target_label) in self.labels.target_labels().enumerate() {
            self.paths.resize_with(self.paths.len().max(index + 1), Vec::new);
            let (path, width) = (&mut self.paths[index], target_label.width);
            self.labels.path(&target_label, path);
            let price = target_label.weight as f32;
            let runs = target_label.free.intervals().filter(|run| run.width() >= width);
            let ends = |run: Interval| {
                [run.start(), run.end() - width]
                    .into_iter()
                    .take(1 + usize::from(run.width() > width))
            };
            for start in runs.flat_map(ends) {
                let from_end = if slope < 0.0 { band - width - start } else { start };
                let mut score = price * (width as f32 + slope.abs() * from_end as f32);
                if self.windows.get(SHORTLIST - 1).is_some_and(|last| score >= last.score) {
                    continue;
                }
                for &edge in path.iter() {
                    let free = query.spectrum.free(edge);
                    let row =
                        &times.time_left[times.lane][query.spectrum.fibre(edge) * band..][..band];
                    let is_free = |slot: usize| {
                        free.words().get(slot / 64).is_some_and(|word| word >> (slot % 64) & 1 == 1)
                    };
                    // A side costs the fraction of the demand's stay for which its neighbour is free.
                    let side = |slot: usize| match row.get(slot) {
                        Some(_) if is_free(slot) => contact,
                        Some(&left) if left > 0.0 => {
                            contact * (1.0 - left / times.holding).max(0.0)
                        }
                        _ => 0.0,
                    };
                    let sides = side(start.wrapping_sub(1)) + side(start + width);
                    score += prices[edge] as f32 * width as f32 * sides;
                }
                let place = self.windows.partition_point(|window| window.score <= score);
                let slots = Interval::new(start, start + width);
                self.windows.insert(place, ScoredWindow { score, path: index, slots });
                self.windows.truncate(SHORTLIST);
            }
        }
    }
}
