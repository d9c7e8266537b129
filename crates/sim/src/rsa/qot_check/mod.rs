//! QoT-aware assignment under actual loading: formats and slots are tried in order until one meets
//! the QoT thresholds. This is a heuristic, unlike the exact routings.

pub(crate) mod cause;
mod validator;

use super::{
    assignment::{Assignment, Fitter, PlainFit},
    routing::{Offers, WantedStarts},
};
use crate::{
    model::Cause,
    state::{Placement, Problem, Rejection},
    traffic::Rng,
};
use eonsim_routing::{Fit, Interval, SlotSet};
use validator::{Prune, QotValidator};

/// Finds a format and slots on given paths, such that the new lightpath and all live ones meet
/// their QoT thresholds.
#[derive(Clone)]
pub(crate) struct QotAdmission {
    fitter: Box<dyn Fitter>,
    offers: Offers,
    validator: QotValidator,
    /// Of the rejections since the last [`take_cause`](Self::take_cause), the one that was closest
    /// to success.
    pub closest: Option<Rejection>,
}

impl QotAdmission {
    pub fn new(fitter: Box<dyn Fitter>) -> Self {
        Self {
            fitter,
            offers: Offers::wanting(WantedStarts::All),
            validator: QotValidator::default(),
            closest: None,
        }
    }

    pub fn first_fit() -> Self {
        Self::new(Box::new(PlainFit::new(Fit::First)))
    }

    /// Adds the first lightpath on `paths` that QoT allows, and says whether there was one. Formats
    /// are tried from the fewest slots up, and slots in the order that the fit prefers.
    pub fn place(
        &mut self,
        problem: &Problem<'_>,
        paths: &[&[usize]],
        rng: &mut Rng,
        placement: &mut Placement,
    ) -> bool {
        self.validator.begin();
        for format in formats(problem) {
            self.offer(problem, paths, format);
            while !self.offers.is_empty() {
                let Assignment { offer: chosen, start } =
                    self.fitter.choose(problem, self.offers.sorted(), rng);
                let offer = &self.offers.all()[chosen];
                let Err(rejection) = self.validator.assess(problem, offer, start, format) else {
                    let lane = problem.model.network.lanes()[offer.lane];
                    let spec = placement.begin(lane.first_slot + start);
                    spec.path.extend_from_slice(&offer.path);
                    spec.format = Some(format);
                    return true;
                };
                self.closest = self.closest.filter(|&it| it > rejection).or(Some(rejection));
                // Starts that harm live lightpaths are pruned only after one was rejected for that.
                // Otherwise the cause of a block would be lost.
                let prune = Prune {
                    harmful: self.closest != Some(Rejection::TooNoisy),
                    too_noisy: rejection == Rejection::TooNoisy,
                    // What other fits choose may depend on the starts that are left.
                    by_bounds: matches!(self.fitter.plain(), Some(Fit::First | Fit::Last))
                        .then_some(rejection),
                };
                self.offers.remove_starts(chosen, |starts| {
                    self.validator.prune(problem, starts, start, prune)
                });
            }
        }
        false
    }

    /// Sets `starts` to the first slots, numbered through all lanes, at which some format is legal.
    pub fn starts(&mut self, problem: &Problem<'_>, path: &[usize], starts: &mut SlotSet) {
        starts.clear();
        self.validator.begin();
        for format in formats(problem) {
            self.offer(problem, &[path], format);
            for offer in self.offers.all() {
                let first_slot = problem.model.network.lanes()[offer.lane].first_slot;
                for start in offer.starts.intervals().flat_map(|run| run.start()..run.end()) {
                    let slot = Interval::new(first_slot + start, first_slot + start + 1);
                    if !starts.includes(slot)
                        && self.validator.assess(problem, offer, start, format).is_ok()
                    {
                        starts.insert(slot);
                    }
                }
            }
        }
    }

    /// Why nothing was placed, if QoT rejected any lightpath.
    pub fn take_cause(&mut self) -> Option<Cause> {
        self.closest
            .take()
            .map(|it| if it == Rejection::TooNoisy { Cause::Noise } else { Cause::Harm })
    }

    /// Sets the offers to the free blocks for `format` on those `paths` that are within its reach.
    fn offer(&mut self, problem: &Problem<'_>, paths: &[&[usize]], format: u8) {
        self.offers.clear();
        for lane in problem.placement_lanes() {
            let Some(mode) = problem.format_table(lane).modes.iter().find(|it| it.format == format)
            else {
                continue;
            };
            let graph = problem.query(lane).graph;
            for path in paths.iter().filter(|path| graph.path_length(path) <= mode.reach) {
                self.offers.add(path, lane, mode.slots, |starts| {
                    problem.starts(lane, path, mode.slots, starts)
                });
            }
        }
    }
}

/// The formats that can carry the request in some lane, from the fewest slots up.
fn formats(problem: &Problem<'_>) -> Vec<u8> {
    let mut modes: Vec<_> = problem
        .placement_lanes()
        .flat_map(|lane| problem.format_table(lane).modes.iter())
        .collect();
    modes.sort_by_key(|mode| mode.slots);
    let mut formats = Vec::with_capacity(modes.len());
    for mode in modes {
        if !formats.contains(&mode.format) {
            formats.push(mode.format);
        }
    }
    formats
}
