//! Splits a request that fits nowhere as a whole over several transparent lightpaths.

use super::{algorithm::Algorithm, search::FitStage};
use crate::{
    state::{Dimensions, Placement, Problem, SegmentOptions, holding},
    traffic::Rng,
};
use eonsim_routing::{CandidatePaths, Length, SlotSet, Spectrum};
use std::sync::Arc;

/// How far a policy may split a request.
#[derive(Clone)]
pub(crate) struct SplitOptions {
    pub most_parts: usize,
    /// The most by which the parts' paths may differ in length. With none, all parts take one path.
    pub max_skew: Option<Length>,
    pub paths: Arc<CandidatePaths>,
}

/// Wraps an algorithm, and splits the requests that it blocks. Each part carries as much as one
/// block of free slots allows.
#[derive(Clone)]
pub(super) struct Splitting {
    algorithm: Box<dyn Algorithm>,
    options: SplitOptions,
    fit_stage: FitStage,
    /// The spectrum with the parts so far.
    lanes: Vec<Spectrum>,
    starts: SlotSet,
}

/// A part that fits, before its slots are chosen.
struct Part<'a> {
    path: &'a [usize],
    lane: usize,
    slots: usize,
    size: f64,
}

impl Splitting {
    pub fn new(algorithm: Box<dyn Algorithm>, options: SplitOptions, fit_stage: FitStage) -> Self {
        Self { algorithm, options, fit_stage, lanes: Vec::new(), starts: SlotSet::default() }
    }

    /// Puts the first part on `first`, and each other part on whichever of `paths` carries most
    /// within the skew. Says whether the whole request was placed.
    fn split(
        &mut self,
        problem: &Problem<'_>,
        first: &[usize],
        paths: &[Vec<usize>],
        rng: &mut Rng,
        placement: &mut Placement,
    ) -> bool {
        let Self { options, fit_stage, lanes, starts, .. } = self;
        let (graph, mut remaining) = (problem.model.network.graph(), problem.request.size);
        let (mut shortest, mut longest) = (graph.path_length(first), graph.path_length(first));
        problem.lanes.clone_into(lanes);
        for number in 0..options.most_parts {
            let state = &Problem { lanes, ..*problem };
            let is_within_skew = |path: &&[usize]| {
                let length = graph.path_length(path);
                longest.max(length) <= shortest.min(length) + options.max_skew.unwrap_or_default()
            };
            let others =
                paths.iter().map(Vec::as_slice).filter(|_| number > 0).filter(is_within_skew);
            let mut best = None::<Part<'_>>;
            for path in [first].into_iter().chain(others) {
                for lane in state.placement_lanes() {
                    let part = largest_part(state, path, lane, remaining, starts);
                    best = part
                        .filter(|part| best.as_ref().is_none_or(|it| part.size > it.size))
                        .or(best);
                }
            }
            let Some(Part { path, lane, slots, size }) = best else { break };
            fit_stage.offers.clear();
            fit_stage
                .offers
                .add(path, lane, slots, |starts| state.starts(lane, path, slots, starts));
            fit_stage.place(state, rng, placement);
            let spec = placement.last_mut();
            spec.segment = Some(SegmentOptions { size: Some(size), ..SegmentOptions::default() });
            if size == remaining {
                return true;
            }
            holding::hold_window(&problem.model.network, lanes, path, spec.first_slot, slots);
            remaining -= size;
            let length = graph.path_length(path);
            (shortest, longest) = (shortest.min(length), longest.max(length));
        }
        placement.clear_paths();
        false
    }
}

/// The most of `remaining` that one lightpath on `path` can carry in `lane`.
fn largest_part<'a>(
    problem: &Problem<'_>,
    path: &'a [usize],
    lane: usize,
    remaining: f64,
    starts: &mut SlotSet,
) -> Option<Part<'a>> {
    let (model, impairment) = (problem.model, problem.model.impairment(lane, path));
    let dimensions = |size| {
        let options = SegmentOptions { size: Some(size), ..SegmentOptions::default() };
        Dimensions::of(model, problem.request, options, None, lane, impairment).ok()
    };
    let all = dimensions(remaining)?;
    let (mut widest, mut too_wide) =
        (model.guard_slots, all.slots.min(problem.lanes[lane].slots()) + 1);
    while widest + 1 < too_wide {
        let middle = widest.midpoint(too_wide);
        problem.starts(lane, path, middle, starts);
        *(if starts.is_empty() { &mut too_wide } else { &mut widest }) = middle;
    }
    let size = match widest == all.slots {
        true => remaining,
        false => all.rate.capacity(widest - model.guard_slots).min(remaining),
    };
    let slots = Some(size).filter(|&size| size > 0.0).and_then(dimensions)?.slots;
    (slots <= widest).then_some(Part { path, lane, slots, size })
}

impl Algorithm for Splitting {
    fn propose(&mut self, problem: &Problem<'_>, rng: &mut Rng, placement: &mut Placement) {
        self.algorithm.propose(problem, rng, placement);
        if !placement.is_empty() {
            return;
        }
        let (graph, request) = (problem.model.network.graph(), problem.request);
        let paths = self.options.paths.paths(graph, request.source, request.target);
        let is_placed = paths.iter().any(|path| self.split(problem, path, &[], rng, placement))
            || self.options.max_skew.is_some()
                && paths.iter().any(|first| self.split(problem, first, &paths, rng, placement));
        placement.cause.take_if(|_| is_placed);
    }

    fn commit(&mut self, problem: &Problem<'_>, placement: &Placement) {
        self.algorithm.commit(problem, placement);
    }

    fn learns(&self) -> bool {
        self.algorithm.learns()
    }
}
