//! Clears a window by moving its blockers, and if need be theirs in turn.

use super::windows::{Finder, Window};
use crate::{
    policy::rule::Rule,
    state::{Connection, LightpathSpec, Occupancy, Placement, Problem, Step},
    traffic::{Request, Rng},
};
use eonsim_routing::CandidatePaths;

/// The windows tried for the request, and for a blocker that has no free place to go to.
const WINDOWS: usize = 100;
const WINDOWS_IN_A_CHAIN: usize = 6;
/// The most searches for one request, in each of its two rounds.
const SEARCHES: usize = 400;

/// Moves that have been tried so far. Going back is a matter of keeping a copy.
#[derive(Clone, Default)]
struct Trial {
    held: Occupancy,
    steps: Vec<Step>,
    /// The entries of the connections that have moved, or are about to.
    pinned: Vec<usize>,
    /// The windows that are being cleared, and that no move may enter.
    kept: Vec<Window>,
}

pub(super) struct Planner<'a, 'p> {
    pub problem: &'a Problem<'p>,
    pub rule: &'a mut dyn Rule,
    pub rng: &'a mut Rng,
    pub paths: &'a CandidatePaths,
    pub finder: &'a mut Finder,
    pub is_hitless: bool,
    pub most_moves: usize,
    /// The entries of connections that have no other place even before anything has moved.
    pub stuck: Vec<usize>,
    /// Those for which no chain of so many further moves was found.
    pub hopeless: Vec<(usize, usize)>,
    pub searches: usize,
}

impl Planner<'_, '_> {
    /// Fills in the moves and the place, if it finds any. It tries chains only if single moves fail.
    pub fn make_room(&mut self, placement: &mut Placement) {
        let (problem, mut start) = (self.problem, Trial::default());
        start.held.copy(problem);
        self.finder.movables.survey(problem);
        let windows = self.windows(&start, problem.request, [self.most_moves, WINDOWS]);
        let mut trial = Trial::default();
        for (chains, window) in
            [false, true].into_iter().flat_map(|chains| windows.iter().map(move |it| (chains, it)))
        {
            let is_stuck = |entry| self.stuck.contains(entry);
            let may_do = if chains {
                window.blockers.len() < self.most_moves
            } else {
                !window.blockers.iter().any(is_stuck)
            };
            if !may_do || self.searches > SEARCHES * (1 + usize::from(chains)) {
                continue;
            }
            trial.reset(&start);
            if self.clear(&mut trial, window, chains)
                && self.fits(&mut trial, problem.request, window)
            {
                placement.cause = None;
                placement.steps = trial.steps;
                return placement.add(&window.path, self.spec(window).first_slot);
            }
        }
    }

    fn windows(&mut self, trial: &Trial, request: &Request, limits: [usize; 2]) -> Vec<Window> {
        let paths =
            self.paths.paths(self.problem.model.network.graph(), request.source, request.target);
        let problem = Problem { request, ..trial.held.in_place_of(self.problem) };
        let mut windows = self.finder.windows(&problem, &paths, &trial.pinned, limits);
        windows.retain(|window| !trial.kept.iter().any(|kept| self.meet(kept, window)));
        windows
    }

    fn meet(&self, one: &Window, other: &Window) -> bool {
        let fibre = |&edge: &usize| self.problem.lanes[0].fibre(edge);
        one.lane == other.lane
            && one.slots.start() < other.slots.end()
            && other.slots.start() < one.slots.end()
            && one
                .path
                .iter()
                .map(fibre)
                .any(|ours| other.path.iter().map(fibre).any(|theirs| ours == theirs))
    }

    /// Moves all blockers out of `window`, which is then free.
    fn clear(&mut self, trial: &mut Trial, window: &Window, chains: bool) -> bool {
        let problem = self.problem;
        trial.pinned.extend(&window.blockers);
        trial.kept.push(window.clone());
        for connection in
            window.blockers.iter().map(|&entry| &problem.table[entry]).filter(|_| !self.is_hitless)
        {
            trial.held.free(problem.model, connection.lightpaths());
            trial.steps.push(Step::Lift(connection.request.id));
        }
        trial.keep_clear();
        // One that cannot move yet may be able to once another has.
        let mut left = window.blockers.clone();
        loop {
            let before = left.len();
            left.retain(|&entry| !self.reroute(trial, entry));
            if left.len() == before || left.is_empty() {
                break;
            }
        }
        let is_clear = left.into_iter().all(|entry| chains && self.displace(trial, entry));
        trial.kept.pop();
        window
            .path
            .iter()
            .for_each(|&edge| trial.held.lanes[window.lane].offer(edge, window.slots));
        is_clear
    }

    /// Moves a connection to where the policy would put it.
    fn reroute(&mut self, trial: &mut Trial, entry: usize) -> bool {
        let (problem, mut placement) = (self.problem, Placement::default());
        let request = &problem.table[entry].request;
        if self.is_hitless && trial.steps.is_empty() && self.stuck.contains(&entry) {
            return false;
        }
        self.searches += 1;
        self.rule.propose(
            &Problem { request, ..trial.held.in_place_of(problem) },
            self.rng,
            &mut placement,
        );
        if placement.is_empty() && self.is_hitless && trial.steps.is_empty() {
            self.stuck.push(entry);
        }
        !placement.is_empty() && self.put(trial, entry, placement.specs())
    }

    /// Moves a connection into a window whose own blockers can go elsewhere.
    fn displace(&mut self, trial: &mut Trial, entry: usize) -> bool {
        let budget = self.most_moves - trial.pinned.len();
        let is_hopeless = self.hopeless.iter().any(|it| it.0 == entry && it.1 >= budget);
        if budget == 0 || is_hopeless || self.searches > 2 * SEARCHES {
            return false;
        }
        self.searches += 1;
        let windows = self.windows(
            trial,
            &self.problem.table[entry].request,
            [budget, 4 * WINDOWS_IN_A_CHAIN],
        );
        let (before, mut tried) = (trial.clone(), 0);
        for window in &windows {
            let is_last_link = window.blockers.len() == budget;
            if tried == WINDOWS_IN_A_CHAIN
                || is_last_link && window.blockers.iter().any(|it| self.stuck.contains(it))
            {
                continue;
            }
            tried += 1;
            if self.clear(trial, window, !is_last_link)
                && self.put(trial, entry, &[self.spec(window)])
            {
                return true;
            }
            trial.reset(&before);
        }
        self.hopeless.push((entry, budget));
        false
    }

    fn put(&self, trial: &mut Trial, entry: usize, specs: &[LightpathSpec]) -> bool {
        let (model, old) = (self.problem.model, &self.problem.table[entry]);
        let Ok(new) = old.clone().placed(model, &mut trial.held, specs, 0.0) else { return false };
        if self.is_hitless {
            trial.held.free(model, old.lightpaths());
            trial.keep_clear();
        }
        trial.steps.push(Step::Place(
            old.request.id,
            new.lightpaths().iter().map(LightpathSpec::of).collect(),
        ));
        true
    }

    /// Under actual loading a free window may still be too noisy.
    fn fits(&self, trial: &mut Trial, request: &Request, window: &Window) -> bool {
        let mut connection = Connection::new(request);
        trial.held.take(self.problem.model, &[self.spec(window)], &mut connection, 0.0).is_ok()
    }

    fn spec(&self, window: &Window) -> LightpathSpec {
        let first_slot =
            self.problem.model.network.lanes()[window.lane].first_slot + window.slots.start();
        LightpathSpec { path: window.path.clone(), first_slot, ..LightpathSpec::default() }
    }
}

impl Trial {
    fn reset(&mut self, to: &Self) {
        self.held.lanes.clone_from(&to.held.lanes);
        self.held.signals.clone_from(&to.held.signals);
        self.held.down.clone_from(&to.held.down);
        self.steps.clone_from(&to.steps);
        self.pinned.clone_from(&to.pinned);
        self.kept.clone_from(&to.kept);
    }

    /// Takes the free slots of the windows that are being cleared off the market.
    fn keep_clear(&mut self) {
        for window in &self.kept {
            window
                .path
                .iter()
                .for_each(|&edge| self.held.lanes[window.lane].withdraw(edge, window.slots));
        }
    }
}
