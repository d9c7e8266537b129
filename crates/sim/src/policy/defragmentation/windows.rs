//! The windows on a path that few live connections stand in.

use super::movable::{MovableConnection, MovableConnections};
use crate::state::Problem;
use eonsim_routing::{Interval, SlotSet};

/// What each slot that the request itself would hold counts for, beside one that must be moved.
const OWN_WEIGHT: u64 = 2;

/// A place that a request could take if its blockers went elsewhere.
#[derive(Clone, Debug)]
pub(super) struct Window {
    pub path: Vec<usize>,
    pub lane: usize,
    pub slots: Interval,
    /// Entries of the table, the largest first.
    pub blockers: Vec<usize>,
}

#[derive(Clone, Default)]
pub(super) struct Finder {
    pub movables: MovableConnections,
    /// The tenants of one path and lane after another.
    gathered: Vec<MovableConnection>,
    courses: Vec<Course>,
    common: SlotSet,
    /// For each start, what its blockers add to those of the start before.
    rises: Vec<u64>,
    found: Vec<Found>,
}

/// A path in a lane.
#[derive(Clone)]
struct Course {
    path: usize,
    lane: usize,
    width: usize,
    movables: std::ops::Range<usize>,
}

/// A window before it is spelled out. The best comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Found {
    /// The number of blockers in the high half, and their bulk in the low.
    burden: u64,
    course: u32,
    start: u32,
}

impl Finder {
    /// The first `most` windows for the request on `paths` that 1 to `budget` connections stand in,
    /// the fewest and smallest first. No connection in `pinned` counts as one that could move.
    pub fn windows(
        &mut self,
        problem: &Problem<'_>,
        paths: &[Vec<usize>],
        pinned: &[usize],
        [budget, most]: [usize; 2],
    ) -> Vec<Window> {
        self.found.clear();
        self.gathered.clear();
        self.courses.clear();
        let is_up = |path: &[usize]| problem.down.iter().all(|cut| !path.contains(&cut.edge));
        for (number, path) in paths.iter().enumerate().filter(|(_, path)| is_up(path)) {
            for lane in 0..problem.lanes.len() {
                let Some(width) = problem.query(lane).slots_on(path) else { continue };
                let Self { movables, gathered, common, courses, .. } = self;
                let first = gathered.len();
                movables.gather(problem, (path, lane), pinned, gathered, common);
                courses.push(Course { path: number, lane, width, movables: first..gathered.len() });
                self.sweep(problem.lanes[lane].slots(), path.len(), budget);
            }
        }
        if self.found.len() > most {
            self.found.select_nth_unstable(most);
            self.found.truncate(most);
        }
        self.found.sort_unstable();
        self.found.iter().map(|found| self.spell_out(found, paths)).collect()
    }

    /// Notes, on the last course, the lowest start of each stretch of starts with the same blockers.
    fn sweep(&mut self, slots: usize, hops: usize, budget: usize) {
        let Self { gathered, courses, common, rises, found, .. } = self;
        let course = courses.len() - 1;
        let Course { width, ref movables, .. } = courses[course];
        rises.clear();
        rises.resize(slots + 1, 0);
        for movable in &gathered[movables.clone()] {
            let (first, end) =
                ((movable.start as usize + 1).saturating_sub(width), movable.end as usize);
            let burden = 1 << 32 | u64::from(movable.bulk);
            rises[first] = rises[first].wrapping_add(burden);
            rises[end] = rises[end].wrapping_sub(burden);
        }
        let mut burden = OWN_WEIGHT * (width * hops) as u64;
        for rise in rises.iter_mut() {
            burden = burden.wrapping_add(*rise);
            *rise = burden;
        }
        common.keep_starts(width);
        for run in common.intervals() {
            let mut last = 0;
            for (start, &burden) in (run.start() as u32..).zip(&rises[run.start()..run.end()]) {
                if burden != last && (1..=budget).contains(&((burden >> 32) as usize)) {
                    found.push(Found { burden, course: course as u32, start });
                }
                last = burden;
            }
        }
    }

    fn spell_out(&self, found: &Found, paths: &[Vec<usize>]) -> Window {
        let Course { path, lane, width, ref movables } = self.courses[found.course as usize];
        let (start, end) = (found.start, found.start + width as u32);
        let inside =
            self.gathered[movables.clone()].iter().filter(|it| it.start < end && start < it.end);
        let mut blockers: Vec<_> = inside.map(|it| (!it.bulk, it.entry as usize)).collect();
        blockers.sort_unstable();
        Window {
            path: paths[path].clone(),
            lane,
            slots: Interval::new(start as usize, end as usize),
            blockers: blockers.into_iter().map(|(_, entry)| entry).collect(),
        }
    }
}
