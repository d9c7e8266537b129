//! Under actual loading, places are tried in order until one is legal. This part is not exact.

pub(crate) mod cause;
mod validator;

use super::{
    assignment::{Fitter, Plain},
    routing::{Offers, Wants},
};
use crate::{
    model::Cause,
    state::{Placement, Problem, Rejection},
    traffic::Rng,
};
use eonsim_routing::{Fit, Interval, SlotSet};
use validator::QotValidator;

#[derive(Clone)]
pub(crate) struct Admission {
    fitter: Box<dyn Fitter>,
    offers: Offers,
    validator: QotValidator,
    /// The best that any place did since this was last taken.
    pub closest: Option<Rejection>,
}

impl Admission {
    pub fn new(fitter: Box<dyn Fitter>) -> Self {
        Self {
            fitter,
            offers: Offers::wanting(Wants::All),
            validator: QotValidator::default(),
            closest: None,
        }
    }

    pub fn first_fit() -> Self {
        Self::new(Box::new(Plain::new(Fit::First)))
    }

    /// Adds the first legal place on `paths`: by format from the fewest slots up, and then as the fit
    /// prefers. Says whether there was one.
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
                let (chosen, start) = self.fitter.choose(problem, self.offers.sorted(), rng);
                let offer = &self.offers.all()[chosen];
                let Err(rejection) = self.validator.assess(problem, offer, start, format) else {
                    let lane = problem.model.network.lanes()[offer.lane];
                    let spec = placement.begin(lane.first_slot + start);
                    spec.path.extend_from_slice(&offer.path);
                    spec.format = Some(format);
                    return true;
                };
                self.closest = self.closest.filter(|&it| it > rejection).or(Some(rejection));
                // Harmful starts go only once one has proved so, or the cause of a block would be lost.
                let has_harmed = self.closest != Some(Rejection::TooNoisy);
                let is_noisy = rejection == Rejection::TooNoisy;
                self.offers.strike(chosen, |starts| {
                    self.validator.strike(problem, starts, start, [is_noisy, has_harmed])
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

    /// Why nothing was placed, if any place was tried.
    pub fn take_cause(&mut self) -> Option<Cause> {
        self.closest
            .take()
            .map(|it| if it == Rejection::TooNoisy { Cause::Noise } else { Cause::Harm })
    }

    fn offer(&mut self, problem: &Problem<'_>, paths: &[&[usize]], format: u8) {
        self.offers.clear();
        for lane in problem.entries() {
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

/// Those that carry the request in any lane, from the fewest slots up.
fn formats(problem: &Problem<'_>) -> Vec<u8> {
    let mut modes: Vec<_> =
        problem.entries().flat_map(|lane| problem.format_table(lane).modes.iter()).collect();
    modes.sort_by_key(|mode| mode.slots);
    let mut formats = Vec::with_capacity(modes.len());
    for mode in modes {
        if !formats.contains(&mode.format) {
            formats.push(mode.format);
        }
    }
    formats
}
