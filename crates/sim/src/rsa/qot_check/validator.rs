//! Whether a place is legal, by a crowd's quick answer where it has one.

use crate::{
    rsa::routing::Offer,
    state::{InterfererSet, Lightpath, Newcomer, Problem, Rejection, holding},
};
use eonsim_routing::{Interval, SlotSet};

#[derive(Clone)]
pub(super) struct QotValidator {
    /// The place that was last assessed.
    trial: Lightpath,
    /// Those from `used` on are spare buffers.
    crowds: Vec<InterfererSet>,
    used: usize,
    /// The crowds and formats whose starts have been looked at as a whole for noise, and for harm.
    swept: Vec<(usize, u8, bool)>,
}

impl Default for QotValidator {
    fn default() -> Self {
        Self { trial: Lightpath::empty(), crowds: Vec::new(), used: 0, swept: Vec::new() }
    }
}

impl QotValidator {
    /// Forgets the last state of the network.
    pub fn begin(&mut self) {
        self.used = 0;
        self.swept.clear();
    }

    pub fn assess(
        &mut self,
        problem: &Problem<'_>,
        offer: &Offer,
        start: usize,
        format: u8,
    ) -> Result<(), Rejection> {
        let (trial, model) = (&mut self.trial, problem.model);
        let Some(signals) = problem.signals else { return Ok(()) };
        trial.path.clone_from(&offer.path);
        (trial.lane, trial.slots, trial.format) =
            (offer.lane, Interval::new(start, start + offer.width), Some(format));
        if problem.changes_cores() {
            holding::choose_cores(&model.network, problem.lanes, trial);
        }
        let quick =
            self.interferers(problem).and_then(|(at, it)| self.crowds[at].validator(&it, start));
        quick.unwrap_or_else(|| signals.assess(model, &self.trial))
    }

    /// Takes `start`, which was just rejected, out of `starts`, and any others that are sure to be.
    pub fn strike(
        &mut self,
        problem: &Problem<'_>,
        starts: &mut SlotSet,
        start: usize,
        [for_noise, for_harm]: [bool; 2],
    ) {
        let mut struck = [start, start];
        if let Some((at, newcomer)) = self.interferers(problem) {
            let (interferers, format) = (&self.crowds[at], self.trial.format.unwrap_or(0));
            let mut is_first = |is_harm| {
                let is_new = !self.swept.contains(&(at, format, is_harm));
                self.swept.extend(is_new.then_some((at, format, is_harm)));
                is_new
            };
            if for_noise {
                let all = [starts.first(), starts.last()].map(|end| end.unwrap_or(start));
                if is_first(false) && interferers.is_too_noisy(&newcomer, all) {
                    return starts.clear();
                }
                let run = starts.intervals().find(|run| start < run.end());
                struck = run.map_or(struck, |run| [run.start(), run.end() - 1]);
                while struck != [start, start] && !interferers.is_too_noisy(&newcomer, struck) {
                    struck = [start - (start - struck[0]) / 2, start + (struck[1] - start) / 2];
                }
            }
            if for_harm && is_first(true) {
                let slots = problem.lanes[self.trial.lane].slots();
                interferers.harmful(&newcomer, slots, |harmful| starts.remove(harmful));
            }
        }
        starts.remove(Interval::new(struck[0], struck[1] + 1));
    }

    /// The trial's crowd, and the trial as that sees it.
    fn interferers<'a>(&mut self, problem: &Problem<'a>) -> Option<(usize, Newcomer<'a>)> {
        let Lightpath { path, lane, slots, format, .. } = &self.trial;
        let newcomer = Newcomer::new(problem.model, *lane, slots.width(), (*format)?)?;
        let known =
            self.crowds[..self.used].iter().position(|it| it.lane == *lane && it.path == *path);
        if known.is_none() {
            self.crowds.resize_with(self.crowds.len().max(self.used + 1), InterfererSet::default);
            self.crowds[self.used].gather(problem.model, problem.signals?, path, *lane);
            self.used += 1;
        }
        Some((known.unwrap_or(self.used - 1), newcomer))
    }
}
