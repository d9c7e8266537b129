//! Checks the QoT of a candidate lightpath: by the quick estimate where that is certain, and else
//! in full.

use crate::{
    rsa::routing::Offer,
    state::{CandidateChannel, InterfererSet, Lightpath, Problem, Rejection, StartRange, holding},
};
use eonsim_routing::{Interval, SlotSet};

/// Checks the candidates of one request, and caches the interferers of each path.
#[derive(Clone)]
pub(super) struct QotValidator {
    /// The candidate that was last assessed.
    trial: Lightpath,
    /// The interferers of each path and lane so far. The sets from `used` on are spare buffers.
    interferer_sets: Vec<InterfererSet>,
    used: usize,
    full_scans: Vec<FullScan>,
    /// The same for the bounds on ranges of starts, with the lane in place of the set.
    bounded_lanes: Vec<FullScan>,
}

/// A record that all starts of one path and format were tested at once, which is done only once.
#[derive(Clone, Copy, PartialEq)]
struct FullScan {
    /// The index of the path's interferer set.
    set: usize,
    format: u8,
    /// Whether the test was for harm to live lightpaths, and not for the candidate's own noise.
    is_harm: bool,
}

/// Which starts to remove together with a rejected one.
#[derive(Clone, Copy)]
pub(super) struct Prune {
    /// Those at which the candidate would miss its own threshold.
    pub too_noisy: bool,
    /// Those at which it would push a live lightpath below its threshold.
    pub harmful: bool,
    /// Where there is no quick estimate, those that a bound shows to meet this same rejection.
    pub by_bounds: Option<Rejection>,
}

impl Default for QotValidator {
    fn default() -> Self {
        Self {
            trial: Lightpath::empty(),
            interferer_sets: Vec::new(),
            used: 0,
            full_scans: Vec::new(),
            bounded_lanes: Vec::new(),
        }
    }
}

impl QotValidator {
    /// Forgets the last state of the network.
    pub fn begin(&mut self) {
        self.used = 0;
        self.full_scans.clear();
        self.bounded_lanes.clear();
    }

    /// Whether QoT allows a lightpath on the path of `offer`, from `start`, in `format`.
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
        let gbaud = model.modulation.formats()[usize::from(format)].gbaud_at(problem.request.size);
        trial.details_mut().gbaud = gbaud;
        if problem.changes_cores() {
            holding::choose_cores(&model.network, problem.lanes, trial);
        }
        let quick = self
            .interferers(problem)
            .and_then(|(at, it)| self.interferer_sets[at].assess(&it, start));
        quick.unwrap_or_else(|| signals.assess(model, &self.trial))
    }

    /// Removes from `starts` the `start` that was just rejected, and others that would certainly be
    /// rejected.
    pub fn prune(
        &mut self,
        problem: &Problem<'_>,
        starts: &mut SlotSet,
        start: usize,
        prune: Prune,
    ) {
        let mut removed = [start, start];
        if let Some((at, candidate)) = self.interferers(problem) {
            let (interferers, format) = (&self.interferer_sets[at], self.trial.format.unwrap_or(0));
            let mut is_first = |is_harm| {
                let scan = FullScan { set: at, format, is_harm };
                let is_new = !self.full_scans.contains(&scan);
                self.full_scans.extend(is_new.then_some(scan));
                is_new
            };
            if prune.too_noisy {
                let all = [starts.first(), starts.last()].map(|end| end.unwrap_or(start));
                if is_first(false) && interferers.is_too_noisy(&candidate, all) {
                    return starts.clear();
                }
                let run = starts.intervals().find(|run| start < run.end());
                removed = run.map_or(removed, |run| [run.start(), run.end() - 1]);
                while removed != [start, start] && !interferers.is_too_noisy(&candidate, removed) {
                    removed = [start - (start - removed[0]) / 2, start + (removed[1] - start) / 2];
                }
            }
            if prune.harmful && is_first(true) {
                let slots = problem.lanes[self.trial.lane].slots();
                interferers.harmful_starts(&candidate, slots, |harmful| starts.remove(harmful));
            }
        } else if let Some(rejection) = prune.by_bounds {
            removed = self.rejected_around(problem, starts, start, rejection);
        }
        starts.remove(Interval::new(removed[0], removed[1] + 1));
    }

    /// A wide range around `start` in which all `starts` would certainly be rejected too.
    fn rejected_around(
        &mut self,
        problem: &Problem<'_>,
        starts: &SlotSet,
        start: usize,
        rejection: Rejection,
    ) -> [usize; 2] {
        let (mut known, trial) = ([start, start], &self.trial);
        let Some(signals) = problem.signals else { return known };
        let core = if problem.changes_cores() {
            problem.model.network.lanes()[trial.lane].core
        } else {
            0
        };
        let (state, lane) = ((problem.model, signals, problem.lanes), trial.lane - core);
        let is_rejected = |range| {
            StartRange::new(state, (trial, lane), range).is_some_and(|it| it.is_rejected(rejection))
        };
        let all = [starts.first(), starts.last()].map(|end| end.unwrap_or(start));
        let is_harm = rejection != Rejection::TooNoisy;
        let scan = FullScan { set: lane, format: trial.format.unwrap_or(0), is_harm };
        if all != known && !self.bounded_lanes.contains(&scan) {
            self.bounded_lanes.push(scan);
            if is_rejected(all) {
                return all;
            }
        }
        let mut radius = 4;
        while known != all {
            let range = [start.saturating_sub(radius).max(all[0]), (start + radius).min(all[1])];
            if !is_rejected(range) {
                break;
            }
            (known, radius) = (range, 4 * radius);
        }
        known
    }

    /// The index of the interferer set of the last candidate's path, and that candidate's channel.
    fn interferers<'a>(&mut self, problem: &Problem<'a>) -> Option<(usize, CandidateChannel<'a>)> {
        let Lightpath { path, lane, slots, format, .. } = &self.trial;
        let candidate = CandidateChannel::new(problem.model, *lane, slots.width(), (*format)?)?;
        let known = self.interferer_sets[..self.used]
            .iter()
            .position(|it| it.lane == *lane && it.path == *path);
        if known.is_none() {
            self.interferer_sets
                .resize_with(self.interferer_sets.len().max(self.used + 1), InterfererSet::default);
            self.interferer_sets[self.used].gather(problem.model, problem.signals?, path, *lane);
            self.used += 1;
        }
        Some((known.unwrap_or(self.used - 1), candidate))
    }
}
