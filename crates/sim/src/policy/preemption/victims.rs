//! The connections that a request may preempt, and the sets of them that would free a window for it.

use crate::state::{Connection, ConnectionIndex, Lightpath, Occupancy, Placement, Problem};
use eonsim_routing::{Interval, SlotSet};

/// The live connections of a lower priority than a request.
pub(super) struct Victims {
    /// The first is the best one to end: of the lowest priority, then the smallest, then the newest.
    ranked: Vec<Victim>,
    /// By fibre and lane: the rank of each connection there, with its slots.
    holders: Vec<Vec<(usize, Interval)>>,
}

struct Victim {
    index: ConnectionIndex,
    /// Sums of it order sets of victims: by their number, then by their priorities, then by their size.
    cost: u64,
}

/// A block of slots on one of the paths that are tried. The best one sorts first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Window {
    cost: u64,
    path: usize,
    lane: usize,
    start: usize,
    width: usize,
}

impl Victims {
    /// `None` if there are none.
    pub fn new(problem: &Problem<'_>) -> Option<Self> {
        let classes = &problem.model.traffic.classes;
        let own = classes.priority(problem.request.class);
        let lower_classes =
            |class| classes.all.iter().filter(|it| it.priority < classes.priority(class)).count();
        if lower_classes(problem.request.class) == 0 {
            return None;
        }
        let victim = |(index, connection): (usize, &Connection)| {
            let slot_hops =
                connection.lightpaths().iter().map(|it| it.slots.width() * it.path.len());
            let size = slot_hops.sum::<usize>().min(1 << 14) as u64;
            let priority = lower_classes(connection.request.class) as u64;
            Victim { index: ConnectionIndex(index), cost: 1 << 44 | priority << 26 | size }
        };
        let is_lower = |it: &Connection| it.is_live && classes.priority(it.request.class) < own;
        let lower = problem.table.iter().enumerate().filter(|(_, it)| is_lower(it));
        let mut ranked = Vec::from_iter(lower.map(victim));
        ranked.sort_by_key(|it| (it.cost, !problem.table[it.index].request.id));

        let mut holders = vec![Vec::new(); problem.lanes[0].fibres() * problem.lanes.len()];
        for (rank, victim) in ranked.iter().enumerate() {
            for lightpath in problem.table[victim.index].lightpaths() {
                let places = lightpath.hops().map(|hop| place(problem, hop));
                places.for_each(|place| holders[place].push((rank, lightpath.slots)));
            }
        }
        (!ranked.is_empty()).then_some(Self { ranked, holders })
    }

    /// This list, and every other set of victims, is in the order of their rank.
    pub fn all(&self) -> Vec<ConnectionIndex> {
        self.ranked.iter().map(|victim| victim.index).collect()
    }

    /// The victims in each of the `most` cheapest windows on `paths`. In `freed`, all have ended.
    pub fn of_best_windows(
        &self,
        freed: &Problem<'_>,
        paths: &[&[usize]],
        most: usize,
    ) -> Vec<Vec<ConnectionIndex>> {
        let mut windows = Vec::new();
        for number in (0..paths.len()).filter(|&at| !paths[..at].contains(&paths[at])) {
            for lane in 0..freed.lanes.len() {
                self.add_windows(freed, (number, paths[number]), lane, &mut windows);
            }
        }
        windows.sort_unstable();
        let victims = |&Window { path, lane, start, width, .. }: &Window| {
            let slots = Interval::new(start, start + width);
            self.holding(paths[path].iter().map(|&edge| (place(freed, (edge, lane)), slots)))
        };
        windows.iter().take(most).map(victims).collect()
    }

    /// Of adjacent starts with the same cost, only the lowest is added.
    fn add_windows(
        &self,
        freed: &Problem<'_>,
        (number, path): (usize, &[usize]),
        lane: usize,
        windows: &mut Vec<Window>,
    ) {
        let Some(width) = freed.query(lane).slots_on(path) else { return };
        let mut starts = SlotSet::default();
        freed.lanes[lane].starts(path, width, &mut starts);
        let on_path = path.iter().flat_map(|&edge| &self.holders[place(freed, (edge, lane))]);
        let mut on_path = Vec::from_iter(on_path.map(|(rank, it)| (*rank, it.start(), it.end())));
        on_path.sort_unstable();
        on_path.dedup();

        // First the change of the cost from one start to the next, and then its running sum.
        let mut costs = vec![0_i64; freed.lanes[lane].slots() + 1];
        for (rank, start, end) in on_path {
            costs[(start + 1).saturating_sub(width)] += self.ranked[rank].cost as i64;
            costs[end] -= self.ranked[rank].cost as i64;
        }
        (1..costs.len()).for_each(|start| costs[start] += costs[start - 1]);
        for run in starts.intervals() {
            let is_new = |&start: &usize| start == run.start() || costs[start] != costs[start - 1];
            let with_victims = (run.start()..run.end()).filter(is_new).filter(|&it| costs[it] > 0);
            windows.extend(with_victims.map(|start| Window {
                cost: costs[start] as u64,
                path: number,
                lane,
                start,
                width,
            }));
        }
    }

    /// The victims that hold slots of `placement`, which is legal in `freed`.
    pub fn in_the_way(
        &self,
        freed: &Problem<'_>,
        placement: &Placement,
    ) -> Option<Vec<ConnectionIndex>> {
        let mut copy = Occupancy::default();
        copy.copy(freed);
        let draft = Connection::new(freed.request)
            .placed(freed.model, &mut copy, placement.specs(), 0.0)
            .ok()?;
        let blocks = |lightpath: &Lightpath| {
            Vec::from_iter(lightpath.hops().map(|hop| (place(freed, hop), lightpath.slots)))
        };
        Some(self.holding(draft.lightpaths().iter().flat_map(blocks)))
    }

    /// The victims that hold a slot of `blocks`, each of which is a place in `holders` and its slots.
    fn holding(&self, blocks: impl Iterator<Item = (usize, Interval)>) -> Vec<ConnectionIndex> {
        let mut ranks = Vec::new();
        for (place, slots) in blocks {
            let overlaps =
                |held: Interval| held.start() < slots.end() && slots.start() < held.end();
            ranks.extend(self.holders[place].iter().filter(|it| overlaps(it.1)).map(|it| it.0));
        }
        ranks.sort_unstable();
        ranks.dedup();
        ranks.into_iter().map(|rank| self.ranked[rank].index).collect()
    }
}

fn place(problem: &Problem<'_>, (edge, lane): (usize, usize)) -> usize {
    problem.lanes[lane].fibre(edge) * problem.lanes.len() + lane
}
