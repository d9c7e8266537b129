//! Routing over k shortest paths (KSP), the usual heuristic.
//!
//! [`CandidatePaths`] computes and caches the paths of each pair of nodes, by Yen's algorithm.
//! [`KShortest`] is the search that tries them in order.

mod candidates;
mod networkx;
mod yen;

use crate::{
    Interval, Obstacle, Query, Search, SlotSet,
    simd::{self, MaskSearch, SlotMask},
};
pub use candidates::CandidatePaths;
use std::sync::Arc;

/// A search over [`CandidatePaths`] alone. It may block a demand that another path could carry.
///
/// A query takes O(k) intersections along a path. `labels` counts the paths tried.
#[derive(Clone, Debug)]
pub struct KShortest {
    candidates: Arc<CandidatePaths>,
    stop_at_first: bool,
    starts: SlotSet,
    tried: usize,
}

impl KShortest {
    /// Offers the starts on the first candidate that has any. With first fit, this is KSP-FF.
    pub fn first_path(candidates: Arc<CandidatePaths>) -> Self {
        Self { candidates, stop_at_first: true, starts: SlotSet::default(), tried: 0 }
    }

    /// Offers the starts on all candidates, and traces the first candidate that has the chosen
    /// start. With first fit, this is FF-KSP.
    pub fn all_paths(candidates: Arc<CandidatePaths>) -> Self {
        Self { stop_at_first: false, ..Self::first_path(candidates) }
    }
}

impl MaskSearch for KShortest {
    #[inline(always)]
    fn search_with_masks<M: SlotMask>(&mut self, query: &Query<'_>) {
        for (path, length) in
            self.candidates.between(query.graph, query.source, query.target).iter()
        {
            self.tried += 1;
            let Some(width) = query.widths.at(*length) else { continue };
            let starts = M::along(query.spectrum, path).starts(width);
            if starts.any() {
                starts.add_to(&mut self.starts);
                if self.stop_at_first {
                    return;
                }
            }
        }
    }
}

/// KSP-FF in one pass, which needs no set of starts.
struct FirstFit<'a> {
    candidates: &'a CandidatePaths,
    path: &'a mut Vec<usize>,
    tried: usize,
    start: Option<usize>,
}

impl MaskSearch for FirstFit<'_> {
    #[inline(always)]
    fn search_with_masks<M: SlotMask>(&mut self, query: &Query<'_>) {
        for (path, length) in
            self.candidates.between(query.graph, query.source, query.target).iter()
        {
            self.tried += 1;
            let Some(width) = query.widths.at(*length) else { continue };
            let starts = M::along(query.spectrum, path).starts(width);
            if starts.any() {
                self.start = Some(starts.lowest());
                self.path.clear();
                return self.path.extend_from_slice(path);
            }
        }
    }
}

impl Search for KShortest {
    #[inline]
    fn first_fit(&mut self, query: &Query<'_>, path: &mut Vec<usize>) -> Option<usize> {
        if !self.stop_at_first {
            let start = self.search(query).first()?;
            self.trace(query, start, path);
            return Some(start);
        }
        let mut search = FirstFit { candidates: &self.candidates, path, tried: 0, start: None };
        simd::dispatch(&mut search, query);
        self.tried = search.tried;
        search.start
    }

    #[inline]
    fn search(&mut self, query: &Query<'_>) -> &SlotSet {
        self.starts.clear();
        self.tried = 0;
        simd::dispatch(self, query);
        &self.starts
    }

    #[inline]
    fn trace(&mut self, query: &Query<'_>, start: usize, path: &mut Vec<usize>) {
        path.clear();
        let candidates = self.candidates.between(query.graph, query.source, query.target);
        if self.stop_at_first {
            return path.extend_from_slice(&candidates[self.tried - 1].0);
        }
        let feasible = candidates.iter().find(|(path, length)| {
            let window = query
                .widths
                .at(*length)
                .map(|width| Interval::new(start, start.saturating_add(width)));
            window.is_some_and(|window| {
                path.iter().all(|&edge| query.spectrum.free(edge).includes(window))
            })
        });
        path.extend(&feasible.expect("the search offered this start").0);
    }

    fn labels(&self) -> usize {
        self.tried
    }

    fn obstacle(&mut self, query: &Query<'_>) -> Obstacle {
        let mut cause = Obstacle::Unreachable;
        for (path, length) in
            self.candidates.between(query.graph, query.source, query.target).iter()
        {
            cause = cause.max(Obstacle::on_path(query, path, *length));
            if cause == Obstacle::Fragmentation {
                break;
            }
        }
        cause
    }
}
