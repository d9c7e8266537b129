//! Routing by load-dependent link prices, with a fragmentation-aware choice of slots.
//!
//! [`Priced`] is the search, and [`Pricing`] holds its weights. `LinkPrices` turns utilization into
//! prices, `ByPrice` orders the labels of generic Dijkstra by those prices, and `RecentRoutes`
//! estimates what a window would take from later demands. `HoldingTimes` changes the scores where
//! departures are known.

mod bounds;
mod holding_times;
mod order;
mod prices;
mod pricing;
mod recent_routes;

use crate::{
    Interval, Metric, Query, Search, SlotSet, Spectrum,
    distances::ScratchTable,
    generic_dijkstra::MultiLabelSearch,
    simd::{self, MaskSearch, SlotMask},
};
use holding_times::HoldingTimes;
use order::ByPrice;
use prices::LinkPrices;
pub use pricing::Pricing;
use recent_routes::RecentRoutes;
use std::slice;

/// How many of the best windows also get the term for options, which is slow to compute.
const SHORTLIST: usize = 8;

/// A [`Search`] that looks for the path and slots that later demands will miss least.
///
/// A path costs its links' prices times the slots that its length needs. The search finds the
/// target's efficient labels in order of that cost, and this part is exact: the first is the
/// cheapest of all feasible paths, and a demand is blocked only if no path is feasible. It stops
/// after eight paths, or at a quarter above the least cost. Among both ends of their free
/// intervals, it then offers the one start that [`Pricing`] scores lowest, which is a heuristic.
///
/// As a [`Search`] it learns from the states that it sees and the paths that it traces, so keep one for
/// each network, and trace each accepted demand once. [`propose`](Self::propose) and
/// [`commit`](Self::commit) keep asking and learning apart.
#[derive(Clone, Debug, Default)]
pub struct Priced {
    pricing: Pricing,
    prices: LinkPrices,
    /// The recent routes of the lane (band or core) that is being searched.
    recent: RecentRoutes,
    /// The recent routes of each lane, where there are several lanes.
    by_lane: Vec<RecentRoutes>,
    labels: MultiLabelSearch,
    scratch_table: ScratchTable,
    /// The path of each target label. Further entries are unused buffers.
    paths: Vec<Vec<usize>>,
    /// The shortlist, with the best window first.
    windows: Vec<ScoredWindow>,
    starts: SlotSet,
    holding_times: Option<Box<HoldingTimes>>,
}

/// A candidate assignment: a path and its slots. A lower score is better.
#[derive(Clone, Copy, Debug)]
struct ScoredWindow {
    score: f32,
    /// An index into [`Priced::paths`].
    path: usize,
    slots: Interval,
}

impl Priced {
    /// A search that has seen no traffic yet.
    pub fn new(pricing: Pricing) -> Self {
        Self { pricing, ..Self::default() }
    }

    /// The path and first slot for `query`, if any path is feasible. The search learns nothing from
    /// this call.
    pub fn propose(&mut self, query: &Query<'_>) -> Option<(&[usize], usize)> {
        self.prices.update_for_request(slice::from_ref(query.spectrum), &self.pricing);
        simd::dispatch(self, query);
        self.windows.first().map(|window| (&self.paths[window.path][..], window.slots.start()))
    }

    /// Records a demand, and the path that the demand is about to get, if any.
    pub fn commit(&mut self, query: &Query<'_>, path: Option<&[usize]>) {
        self.prices.count_request(slice::from_ref(query.spectrum), &self.pricing);
        if let Some(path) = path
            && let Some(width) = query.widths.at(query.graph.path_length(path))
        {
            self.recent.remember(query.spectrum, path, width);
        }
    }

    /// As [`propose`](Self::propose), on a network with several `lanes`: bands or cores, each with a
    /// spectrum. Each of `layers` is the demand in one lane. Gives the lane, path and first slot.
    ///
    /// A link has one price, from the fraction of its slots in use in all lanes.
    pub fn propose_among(
        &mut self,
        lanes: &[Spectrum],
        layers: &[(usize, Query<'_>)],
    ) -> Option<(usize, Vec<usize>, usize)> {
        self.prices.update_for_request(lanes, &self.pricing);
        self.by_lane.resize_with(lanes.len(), Default::default);
        let (mut best, mut least) = (None, f32::INFINITY);
        for &(lane, ref query) in layers {
            self.holding_times.iter_mut().for_each(|times| times.lane = lane);
            std::mem::swap(&mut self.recent, &mut self.by_lane[lane]);
            simd::dispatch(self, query);
            std::mem::swap(&mut self.recent, &mut self.by_lane[lane]);
            if let Some(window) = self.windows.first().filter(|window| window.score < least) {
                least = window.score;
                best = Some((lane, self.paths[window.path].clone(), window.slots.start()));
            }
        }
        best
    }

    /// As [`commit`](Self::commit), given the lane, path and width that the demand is about to get.
    pub fn commit_among(&mut self, lanes: &[Spectrum], place: Option<(usize, &[usize], usize)>) {
        self.prices.count_request(lanes, &self.pricing);
        self.by_lane.resize_with(lanes.len(), Default::default);
        if let Some((lane, path, width)) = place {
            self.by_lane[lane].remember(&lanes[lane], path, width);
        }
    }

    /// The price that the last search used for each edge, by edge number. Prices are whole numbers,
    /// scaled so that an empty link costs 32.
    pub fn prices(&self) -> &[u32] {
        &self.prices.by_edge
    }

    /// The edges of each feasible path that the last search chose among, the cheapest path first.
    pub fn candidates(&self) -> &[Vec<usize>] {
        &self.paths[..self.labels.target_labels().len()]
    }

    /// Scores the lowest and the highest window of each free interval, without the term for
    /// options, and keeps the best windows.
    fn shortlist(&mut self, query: &Query<'_>) {
        let (contact, position) =
            (self.pricing.contact as f32, self.pricing.position as f32 / 100.0);
        self.windows.clear();
        for (index, target_label) in self.labels.target_labels().enumerate() {
            self.paths.resize_with(self.paths.len().max(index + 1), Vec::new);
            let (path, width) = (&mut self.paths[index], target_label.width);
            self.labels.path(&target_label, path);
            let real_width = (width * query.slots_per_window) as f32;
            let runs = target_label.free.intervals().filter(|run| run.width() >= width);
            let ends = |run: Interval| {
                [run.start(), run.end() - width]
                    .into_iter()
                    .take(1 + usize::from(run.width() > width))
            };
            for start in runs.flat_map(ends) {
                let mut score = target_label.weight as f32 * (real_width + position * start as f32);
                let worst =
                    self.windows.get(SHORTLIST - 1).map_or(f32::INFINITY, |last| last.score);
                if score >= worst {
                    continue;
                }
                let free_sides = path.iter().map(|&edge| {
                    let free = query.spectrum.free(edge);
                    let is_free = |slot: usize| {
                        free.words().get(slot / 64).map_or(0, |word| word >> (slot % 64) & 1)
                    };
                    let sides = is_free(start.wrapping_sub(1)) + is_free(start + width);
                    sides * u64::from(self.prices.by_edge[edge])
                });
                score += contact * real_width * free_sides.sum::<u64>() as f32;
                let place = self.windows.partition_point(|window| window.score <= score);
                let slots = Interval::new(start, start + width);
                self.windows.insert(place, ScoredWindow { score, path: index, slots });
                self.windows.truncate(SHORTLIST);
            }
        }
    }

    /// Adds the term for options to the scores, and keeps only the best window.
    #[inline(always)]
    fn choose<M: SlotMask>(&mut self, query: &Query<'_>) {
        let weight = self.pricing.options as f32 * query.spectrum.slots() as f32;
        let has_alternatives = self.windows.len() > 1 || !self.by_lane.is_empty();
        // Among windows that stand for wider ones, the recent routes' options cannot be counted.
        if has_alternatives && weight > 0.0 && !query.slots_are_windows {
            let mut least = f32::INFINITY;
            for index in 0..self.windows.len() {
                let mut window = self.windows[index];
                for &edge in &self.paths[window.path] {
                    if window.score >= least {
                        break;
                    }
                    let loss = self.recent.loss::<M>(query.spectrum, edge, window.slots);
                    window.score += weight * self.prices.by_edge[edge] as f32 * loss;
                }
                if window.score < least {
                    (least, self.windows[0]) = (window.score, window);
                }
            }
        }
        self.windows.truncate(1);
    }
}

impl MaskSearch for Priced {
    #[inline(always)]
    fn search_with_masks<M: SlotMask>(&mut self, query: &Query<'_>) {
        let lengths =
            query.graph.distances_to(query.target, Metric::Length, &mut self.scratch_table);
        let order = ByPrice::new(
            self.prices.distances_to(query.graph, query.target),
            query,
            lengths.cost[query.source],
        );
        self.labels.search::<M, _>(query, &lengths.cost, order);
        self.recent.begin::<M>(query.spectrum);
        // Among windows that stand for wider ones, the neighbours are not known.
        if self.holding_times.is_some() && !query.slots_are_windows {
            self.shortlist_by_holding_times(query);
        } else {
            self.shortlist(query);
        }
        self.choose::<M>(query);
    }
}

impl Search for Priced {
    fn search(&mut self, query: &Query<'_>) -> &SlotSet {
        self.prices.count_request(slice::from_ref(query.spectrum), &self.pricing);
        simd::dispatch(self, query);
        self.starts.clear();
        if let Some(ScoredWindow { slots, .. }) = self.windows.first() {
            self.starts.insert(Interval::new(slots.start(), slots.start() + 1));
        }
        &self.starts
    }

    fn trace(&mut self, query: &Query<'_>, _: usize, path: &mut Vec<usize>) {
        let window = self.windows[0];
        path.clone_from(&self.paths[window.path]);
        self.recent.remember(query.spectrum, path, window.slots.width());
    }

    fn labels(&self) -> usize {
        self.labels.permanent_count()
    }
}
