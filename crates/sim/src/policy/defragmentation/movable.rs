//! The connections that could be moved, by fibre, as they stood before any move.

use crate::state::Problem;
use eonsim_routing::{Interval, SlotSet};

#[derive(Clone, Copy)]
pub(super) struct MovableConnection {
    /// In the table of connections.
    pub entry: u32,
    pub start: u32,
    pub end: u32,
    /// Slots times hops: how hard it is to move.
    pub bulk: u32,
}

impl MovableConnection {
    fn slots(self) -> Interval {
        Interval::new(self.start as usize, self.end as usize)
    }
}

#[derive(Clone, Default)]
pub(super) struct MovableConnections {
    /// By fibre and then by lane.
    rows: Vec<Row>,
    /// For each entry, the last path on which it was met.
    met: Vec<u32>,
    paths: u32,
    obtainable: SlotSet,
}

#[derive(Clone, Default)]
struct Row {
    movables: Vec<MovableConnection>,
    /// Theirs, once a path has asked.
    slots: SlotSet,
}

impl MovableConnections {
    pub fn survey(&mut self, problem: &Problem<'_>) {
        let (spectrum, lanes) = (&problem.lanes[0], problem.lanes.len());
        self.rows.resize_with(spectrum.fibres() * lanes, Row::default);
        for row in &mut self.rows {
            row.movables.clear();
            row.slots.clear();
        }
        self.met.clear();
        self.met.resize(problem.table.len(), 0);
        self.paths = 0;
        for (entry, connection) in problem.table.iter().enumerate().filter(|(_, it)| it.is_live) {
            let Some(lightpath) = connection.single_lightpath() else { continue };
            let [start, end] = [lightpath.slots.start(), lightpath.slots.end()].map(|it| it as u32);
            let bulk = (end - start) * lightpath.path.len() as u32;
            let movable = MovableConnection { entry: entry as u32, start, end, bulk };
            for (edge, lane) in lightpath.hops() {
                self.rows[spectrum.fibre(edge) * lanes + lane].movables.push(movable);
            }
        }
    }

    /// Adds each tenant of `path` to `found` once, and makes `common` the slots that are free or
    /// theirs on all its edges. Those in `pinned` count as walls.
    pub fn gather(
        &mut self,
        problem: &Problem<'_>,
        (path, lane): (&[usize], usize),
        pinned: &[usize],
        found: &mut Vec<MovableConnection>,
        common: &mut SlotSet,
    ) {
        let Self { rows, met, paths, obtainable } = self;
        let spectrum = &problem.lanes[lane];
        *paths += 1;
        pinned.iter().for_each(|&entry| met[entry] = u32::MAX);
        for (hop, &edge) in path.iter().enumerate() {
            let row = &mut rows[spectrum.fibre(edge) * problem.lanes.len() + lane];
            if row.slots.is_empty() {
                row.movables.iter().for_each(|movable| row.slots.insert(movable.slots()));
            }
            obtainable.clear();
            obtainable.union_with(&row.slots);
            for &movable in &row.movables {
                let met = &mut met[movable.entry as usize];
                if *met == u32::MAX {
                    obtainable.remove(movable.slots());
                } else if std::mem::replace(met, *paths) != *paths {
                    found.push(movable);
                }
            }
            obtainable.union_with(&spectrum.free(edge));
            if hop == 0 {
                common.clear();
                common.union_with(obtainable);
            }
            common.intersect_with(obtainable);
        }
        pinned.iter().for_each(|&entry| met[entry] = 0);
    }
}
