//! Finds the windows of slots that the fewest live connections block.

use super::movable::{MovableConnection, MovableConnections};
use crate::state::{ConnectionIndex, Problem};
use eonsim_routing::{Interval, SlotSet};

/// The cost of each slot that the request would hold, where a slot that must be moved costs 1.
const OWN_WEIGHT: u64 = 2;

/// A block of slots on a path, which a request could take if the blockers moved elsewhere.
#[derive(Clone, Debug)]
pub(super) struct Window {
    pub path: Vec<usize>,
    pub lane: usize,
    pub slots: Interval,
    /// The connections that hold some of the slots, the largest first.
    pub blockers: Vec<ConnectionIndex>,
}

/// Limits on a search for windows.
#[derive(Clone, Copy)]
pub(super) struct WindowLimits {
    /// The most blockers that a window may have.
    pub max_blockers: usize,
    /// The most windows to return.
    pub max_windows: usize,
}

/// Finds and ranks windows, and keeps its memory between requests.
#[derive(Clone, Default)]
pub(super) struct WindowFinder {
    pub movables: MovableConnections,
    /// The movable connections of all `candidates`, one after another.
    gathered: Vec<MovableConnection>,
    candidates: Vec<PathInLane>,
    common: SlotSet,
    /// For each start, the change in cost from the start before. A running sum then makes it the
    /// cost.
    cost_changes: Vec<u64>,
    ranked: Vec<RankedWindow>,
}

/// A candidate path in one lane, with the request's width there and its range in `gathered`.
#[derive(Clone)]
struct PathInLane {
    path: usize,
    lane: usize,
    width: usize,
    movables: std::ops::Range<usize>,
}

/// A window in compact form, for ranking. The best one sorts first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct RankedWindow {
    /// The number of blockers in the high 32 bits. The low bits have their slots times hops, plus
    /// the request's own, weighted.
    cost: u64,
    candidate: u32,
    start: u32,
}

impl WindowFinder {
    /// The best windows for the request on `paths` that have at least one blocker. Those with the
    /// fewest and smallest blockers come first. The connections in `pinned` cannot move.
    pub fn windows(
        &mut self,
        problem: &Problem<'_>,
        paths: &[Vec<usize>],
        pinned: &[ConnectionIndex],
        WindowLimits { max_blockers, max_windows }: WindowLimits,
    ) -> Vec<Window> {
        self.ranked.clear();
        self.gathered.clear();
        self.candidates.clear();
        let is_up = |path: &[usize]| problem.down.iter().all(|failed| !path.contains(&failed.edge));
        for (number, path) in paths.iter().enumerate().filter(|(_, path)| is_up(path)) {
            for lane in 0..problem.lanes.len() {
                let Some(width) = problem.query(lane).slots_on(path) else { continue };
                let Self { movables, gathered, common, candidates, .. } = self;
                let first = gathered.len();
                movables.gather(problem, (path, lane), pinned, gathered, common);
                candidates.push(PathInLane {
                    path: number,
                    lane,
                    width,
                    movables: first..gathered.len(),
                });
                self.rank(problem.lanes[lane].slots(), path.len(), max_blockers);
            }
        }
        if self.ranked.len() > max_windows {
            self.ranked.select_nth_unstable(max_windows);
            self.ranked.truncate(max_windows);
        }
        self.ranked.sort_unstable();
        self.ranked.iter().map(|ranked| self.expand(ranked, paths)).collect()
    }

    /// Ranks the windows of the last of `candidates`. Of adjacent starts with the same blockers, only
    /// the lowest is kept.
    fn rank(&mut self, slots: usize, hops: usize, max_blockers: usize) {
        let Self { gathered, candidates, common, cost_changes, ranked, .. } = self;
        let candidate = candidates.len() - 1;
        let PathInLane { width, ref movables, .. } = candidates[candidate];
        cost_changes.clear();
        cost_changes.resize(slots + 1, 0);
        for movable in &gathered[movables.clone()] {
            let (first, end) =
                ((movable.start as usize + 1).saturating_sub(width), movable.end as usize);
            let cost = 1 << 32 | u64::from(movable.slot_hops);
            cost_changes[first] = cost_changes[first].wrapping_add(cost);
            cost_changes[end] = cost_changes[end].wrapping_sub(cost);
        }
        let mut cost = OWN_WEIGHT * (width * hops) as u64;
        for change in cost_changes.iter_mut() {
            cost = cost.wrapping_add(*change);
            *change = cost;
        }
        common.keep_starts(width);
        for run in common.intervals() {
            let mut last = 0;
            for (start, &cost) in (run.start() as u32..).zip(&cost_changes[run.start()..run.end()])
            {
                if cost != last && (1..=max_blockers).contains(&((cost >> 32) as usize)) {
                    ranked.push(RankedWindow { cost, candidate: candidate as u32, start });
                }
                last = cost;
            }
        }
    }

    /// The full window, with its list of blockers.
    fn expand(&self, ranked: &RankedWindow, paths: &[Vec<usize>]) -> Window {
        let PathInLane { path, lane, width, ref movables } =
            self.candidates[ranked.candidate as usize];
        let (start, end) = (ranked.start, ranked.start + width as u32);
        let inside =
            self.gathered[movables.clone()].iter().filter(|it| it.start < end && start < it.end);
        let mut blockers: Vec<_> =
            inside.map(|it| (!it.slot_hops, ConnectionIndex(it.index as usize))).collect();
        blockers.sort_unstable();
        Window {
            path: paths[path].clone(),
            lane,
            slots: Interval::new(start as usize, end as usize),
            blockers: blockers.into_iter().map(|(_, index)| index).collect(),
        }
    }
}
