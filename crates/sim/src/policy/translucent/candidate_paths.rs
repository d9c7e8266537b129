//! Regeneration and conversion on k candidate paths: first longest reach (FLR), first narrowest
//! spectrum (FNS), the fewest regenerators, and regeneration everywhere.

use super::{Regeneration, segment_fit::SegmentFit};
use crate::{
    policy::{algorithm::Algorithm, search::FitStage},
    rsa::CandidateRouter,
    state::{Begins, Placement, Problem},
    traffic::Rng,
};
use std::ops::Range;

/// Cuts each candidate path into segments in turn, and takes the first on which all segments fit.
/// For the fewest regenerators, it compares all paths.
#[derive(Clone)]
pub(crate) struct OnCandidatePaths {
    router: CandidateRouter,
    walk: Walk,
    best_path: Vec<usize>,
    best_cuts: Vec<Cut>,
}

/// Walks along one path, and decides where to regenerate.
#[derive(Clone)]
struct Walk {
    regeneration: Regeneration,
    fit: SegmentFit,
    cuts: Vec<Cut>,
}

/// One segment of a path.
#[derive(Clone)]
struct Cut {
    hops: Range<usize>,
    most_slots: usize,
}

impl OnCandidatePaths {
    pub fn new(router: CandidateRouter, regeneration: Regeneration, fit_stage: FitStage) -> Self {
        let walk = Walk { regeneration, fit: SegmentFit::new(fit_stage), cuts: Vec::new() };
        Self { router, walk, best_path: Vec::new(), best_cuts: Vec::new() }
    }
}

impl Algorithm for OnCandidatePaths {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        let Self { router, walk, best_path, best_cuts } = self;
        best_cuts.clear();
        router.each(problem, |path| {
            placement.labels += 1;
            if walk.cut(problem, path)
                && (best_cuts.is_empty() || walk.cuts.len() < best_cuts.len())
            {
                path.clone_into(best_path);
                std::mem::swap(best_cuts, &mut walk.cuts);
            }
            best_cuts.is_empty() || walk.regeneration == Regeneration::Fewest && best_cuts.len() > 1
        });
        for Cut { hops, most_slots } in best_cuts.iter() {
            let begins = if hops.start == 0 { Begins::Part } else { Begins::Lightpath };
            walk.fit.place(
                problem,
                (&best_path[hops.clone()], *most_slots),
                begins,
                rng,
                placement,
            );
        }
    }
}

impl Walk {
    /// Fills `cuts`, and says whether they reach the end of `path`.
    fn cut(&mut self, problem: &Problem<'_>, path: &[usize]) -> bool {
        self.cuts.clear();
        let mut start = 0;
        while start < path.len() {
            let Some(cut) = self.next_cut(problem, path, start) else { return false };
            start = cut.hops.end;
            self.cuts.push(cut);
        }
        true
    }

    /// Any stretch of a segment that fits does so too. So going as far as possible each time also
    /// gives the fewest regenerators on one path.
    fn next_cut(&mut self, problem: &Problem<'_>, path: &[usize], start: usize) -> Option<Cut> {
        let graph = problem.model.network.graph();
        let ends = match self.regeneration {
            Regeneration::None => path.len()..=path.len(),
            Regeneration::Everywhere => start + 1..=start + 1,
            _ => start + 1..=path.len(),
        };
        let mut farthest_first = ends.rev().filter(|&end| {
            end == path.len() || problem.free_regenerators(graph.source(path[end])) > 0
        });
        if self.regeneration != Regeneration::Narrowest {
            let end = farthest_first
                .find(|&end| self.fit.first_need(problem, &path[start..end]).is_some())?;
            return Some(Cut { hops: start..end, most_slots: usize::MAX });
        }
        let needs = farthest_first
            .filter_map(|end| Some((self.fit.least_need(problem, &path[start..end])?, end)));
        let (need, end) =
            needs.reduce(|least, next| if next.0 < least.0 { next } else { least })?;
        Some(Cut { hops: start..end, most_slots: need.slots })
    }
}
