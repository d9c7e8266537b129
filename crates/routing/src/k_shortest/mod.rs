//! The usual heuristics, which try only a few precomputed paths.

mod candidates;
mod yen;

use crate::{Interval, Obstacle, Query, Search, SlotSet};
pub use candidates::CandidatePaths;
use std::sync::Arc;

/// A search over [`CandidatePaths`] alone. It may block a demand that another path could carry.
///
/// A query takes O(k) intersections along a path. `labels` counts the paths tried.
#[derive(Debug)]
pub struct KShortest {
    candidates: Arc<CandidatePaths>,
    stop_at_first: bool,
    starts: SlotSet,
    /// The starts on each path tried; those from `tried` on are stale.
    starts_by_path: Vec<SlotSet>,
    tried: usize,
}

impl KShortest {
    /// Offers the starts on the first candidate that has any. With first fit, this is KSP-FF.
    pub fn first_path(candidates: Arc<CandidatePaths>) -> Self {
        Self {
            candidates,
            stop_at_first: true,
            starts: SlotSet::default(),
            starts_by_path: Vec::new(),
            tried: 0,
        }
    }

    /// Offers the starts on all candidates, and traces the first candidate that has the one
    /// chosen. With first fit, this is FF-KSP.
    pub fn all_paths(candidates: Arc<CandidatePaths>) -> Self {
        Self { stop_at_first: false, ..Self::first_path(candidates) }
    }
}

impl Search for KShortest {
    #[inline]
    fn search(&mut self, query: &Query<'_>) -> &SlotSet {
        self.starts.clear();
        self.tried = 0;
        let paths = self.candidates.between(query.graph, query.source, query.target);
        if self.starts_by_path.len() < paths.len() {
            self.starts_by_path.resize_with(paths.len(), SlotSet::default);
        }
        for (index, (path, length)) in paths.iter().enumerate() {
            self.tried += 1;
            let starts = &mut self.starts_by_path[index];
            match query.widths.at(*length) {
                Some(width) => query.spectrum.starts(path, width, starts),
                None => starts.clear(),
            }
            if !self.stop_at_first {
                self.starts.union_with(starts);
            } else if !starts.is_empty() {
                return &self.starts_by_path[index];
            }
        }
        &self.starts
    }

    #[inline]
    fn trace(&mut self, query: &Query<'_>, start: usize, path: &mut Vec<usize>) {
        let index = if self.stop_at_first {
            self.tried - 1
        } else {
            let has_start = |starts: &SlotSet| starts.includes(Interval::new(start, start + 1));
            self.starts_by_path[..self.tried]
                .iter()
                .position(has_start)
                .expect("the search offered this start")
        };
        path.clear();
        path.extend(
            self.candidates.between(query.graph, query.source, query.target)[index]
                .0
                .iter()
                .copied(),
        );
    }

    fn labels(&self) -> usize {
        self.tried
    }

    fn obstacle(&mut self, query: &Query<'_>) -> Obstacle {
        let mut nearest_miss = Obstacle::Unreachable;
        for (path, length) in
            self.candidates.between(query.graph, query.source, query.target).iter()
        {
            nearest_miss = nearest_miss.max(Obstacle::on_path(query, path, *length));
            if nearest_miss == Obstacle::Fragmentation {
                break;
            }
        }
        nearest_miss
    }
}
