//! Plans the moves that free a window of slots for a request.
//!
//! A *blocker* is a connection that holds slots of the window. If a blocker has no free slots to go
//! to, its own blockers are moved in turn, which makes a *chain* of moves.

use super::windows::{Window, WindowFinder, WindowLimits};
use crate::{
    policy::algorithm::Algorithm,
    state::{Connection, ConnectionIndex, LightpathSpec, MoveStep, Occupancy, Placement, Problem},
    traffic::{Request, Rng},
};
use eonsim_routing::CandidatePaths;

/// The most windows that are tried for the request.
const WINDOWS: usize = 100;
/// The most windows that are tried for a blocker that has no free slots to go to.
const WINDOWS_IN_A_CHAIN: usize = 6;
/// The most searches for one request, in each of its two rounds.
const SEARCHES: usize = 400;

/// The state after the moves so far. The planner backtracks by keeping a copy.
#[derive(Clone, Default)]
struct Trial {
    occupancy: Occupancy,
    steps: Vec<MoveStep>,
    /// The connections that have moved, or are about to.
    pinned: Vec<ConnectionIndex>,
    /// The windows that are being cleared, and that no move may enter.
    reserved: Vec<Window>,
}

/// The search for the moves that admit one request.
pub(super) struct Planner<'a, 'p> {
    pub problem: &'a Problem<'p>,
    pub algorithm: &'a mut dyn Algorithm,
    pub rng: &'a mut Rng,
    pub paths: &'a CandidatePaths,
    pub finder: &'a mut WindowFinder,
    pub is_hitless: bool,
    pub max_moves: usize,
    /// The connections that cannot be rerouted while nothing else has moved.
    pub stuck: Vec<ConnectionIndex>,
    pub failed_chains: Vec<FailedChain>,
    pub searches: usize,
}

/// A record that no chain of at most `budget` further moves was found for `connection`.
pub(super) struct FailedChain {
    connection: ConnectionIndex,
    budget: usize,
}

impl Planner<'_, '_> {
    /// Fills in the moves and the request's lightpath, if it finds any. Chains are tried only if
    /// direct moves fail.
    pub fn plan_moves(&mut self, placement: &mut Placement) {
        let (problem, mut start) = (self.problem, Trial::default());
        start.occupancy.copy(problem);
        self.finder.movables.rebuild(problem);
        let limits = WindowLimits { max_blockers: self.max_moves, max_windows: WINDOWS };
        let windows = self.windows(&start, problem.request, limits);
        let mut trial = Trial::default();
        for (chains, window) in
            [false, true].into_iter().flat_map(|chains| windows.iter().map(move |it| (chains, it)))
        {
            let is_stuck = |index| self.stuck.contains(index);
            let is_worth_trying = if chains {
                window.blockers.len() < self.max_moves
            } else {
                !window.blockers.iter().any(is_stuck)
            };
            if !is_worth_trying || self.searches > SEARCHES * (1 + usize::from(chains)) {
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

    fn windows(&mut self, trial: &Trial, request: &Request, limits: WindowLimits) -> Vec<Window> {
        let paths =
            self.paths.paths(self.problem.model.network.graph(), request.source, request.target);
        let problem = Problem { request, ..trial.occupancy.in_place_of(self.problem) };
        let mut windows = self.finder.windows(&problem, &paths, &trial.pinned, limits);
        windows
            .retain(|window| !trial.reserved.iter().any(|reserved| self.overlap(reserved, window)));
        windows
    }

    /// Whether two windows have a slot of a fibre in common.
    fn overlap(&self, one: &Window, other: &Window) -> bool {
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
        trial.reserved.push(window.clone());
        for connection in
            window.blockers.iter().map(|&index| &problem.table[index]).filter(|_| !self.is_hitless)
        {
            trial.occupancy.free(problem.model, connection.lightpaths());
            trial.steps.push(MoveStep::Lift(connection.request.id));
        }
        trial.reserve_windows();
        // A blocker that cannot move yet may be able to after another has moved.
        let mut left = window.blockers.clone();
        loop {
            let before = left.len();
            left.retain(|&index| !self.reroute(trial, index));
            if left.len() == before || left.is_empty() {
                break;
            }
        }
        let is_clear = left.into_iter().all(|index| chains && self.displace(trial, index));
        trial.reserved.pop();
        window
            .path
            .iter()
            .for_each(|&edge| trial.occupancy.lanes[window.lane].offer(edge, window.slots));
        is_clear
    }

    /// Moves a connection to where the policy would put it.
    fn reroute(&mut self, trial: &mut Trial, index: ConnectionIndex) -> bool {
        let (problem, mut placement) = (self.problem, Placement::default());
        let request = &problem.table[index].request;
        if self.is_hitless && trial.steps.is_empty() && self.stuck.contains(&index) {
            return false;
        }
        self.searches += 1;
        self.algorithm.propose(
            &Problem { request, ..trial.occupancy.in_place_of(problem) },
            self.rng,
            &mut placement,
        );
        if placement.is_empty() && self.is_hitless && trial.steps.is_empty() {
            self.stuck.push(index);
        }
        !placement.is_empty() && self.move_to(trial, index, placement.specs())
    }

    /// Moves a connection into a window whose own blockers can go elsewhere.
    fn displace(&mut self, trial: &mut Trial, index: ConnectionIndex) -> bool {
        let budget = self.max_moves - trial.pinned.len();
        let has_failed =
            self.failed_chains.iter().any(|it| it.connection == index && it.budget >= budget);
        if budget == 0 || has_failed || self.searches > 2 * SEARCHES {
            return false;
        }
        self.searches += 1;
        let windows = self.windows(
            trial,
            &self.problem.table[index].request,
            WindowLimits { max_blockers: budget, max_windows: 4 * WINDOWS_IN_A_CHAIN },
        );
        let (before, mut tried) = (trial.clone(), 0);
        for window in &windows {
            let ends_chain = window.blockers.len() == budget;
            if tried == WINDOWS_IN_A_CHAIN
                || ends_chain && window.blockers.iter().any(|it| self.stuck.contains(it))
            {
                continue;
            }
            tried += 1;
            if self.clear(trial, window, !ends_chain)
                && self.move_to(trial, index, &[self.spec(window)])
            {
                return true;
            }
            trial.reset(&before);
        }
        self.failed_chains.push(FailedChain { connection: index, budget });
        false
    }

    /// Moves a connection to `specs`, and says whether that is legal.
    fn move_to(&self, trial: &mut Trial, index: ConnectionIndex, specs: &[LightpathSpec]) -> bool {
        let (model, old) = (self.problem.model, &self.problem.table[index]);
        let Ok(new) = old.clone().placed(model, &mut trial.occupancy, specs, 0.0) else {
            return false;
        };
        if self.is_hitless {
            trial.occupancy.free(model, old.lightpaths());
            trial.reserve_windows();
        }
        trial.steps.push(MoveStep::Place(
            old.request.id,
            new.lightpaths().iter().map(LightpathSpec::of).collect(),
        ));
        true
    }

    /// Whether the request can take `window`. Under actual loading, a free window may still fail on
    /// QoT.
    fn fits(&self, trial: &mut Trial, request: &Request, window: &Window) -> bool {
        let mut connection = Connection::new(request);
        trial.occupancy.take(self.problem.model, &[self.spec(window)], &mut connection, 0.0).is_ok()
    }

    fn spec(&self, window: &Window) -> LightpathSpec {
        let first_slot =
            self.problem.model.network.lanes()[window.lane].first_slot + window.slots.start();
        LightpathSpec { path: window.path.clone(), first_slot, ..LightpathSpec::default() }
    }
}

impl Trial {
    fn reset(&mut self, to: &Self) {
        self.occupancy.lanes.clone_from(&to.occupancy.lanes);
        self.occupancy.signals.clone_from(&to.occupancy.signals);
        self.occupancy.down.clone_from(&to.occupancy.down);
        self.steps.clone_from(&to.steps);
        self.pinned.clone_from(&to.pinned);
        self.reserved.clone_from(&to.reserved);
    }

    /// Marks the free slots of the windows that are being cleared as taken, so that no move uses
    /// them.
    fn reserve_windows(&mut self) {
        for window in &self.reserved {
            window
                .path
                .iter()
                .for_each(|&edge| self.occupancy.lanes[window.lane].withdraw(edge, window.slots));
        }
    }
}
