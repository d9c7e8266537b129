//! An index by fibre of the connections that could be moved, as they were before any move.

use crate::state::{ConnectionIndex, Problem};
use eonsim_routing::{Interval, SlotSet};

/// A connection of one lightpath. The fields are 32 bits wide, to keep the lists small.
#[derive(Clone, Copy)]
pub(super) struct MovableConnection {
    /// The connection's [`ConnectionIndex`].
    pub index: u32,
    pub start: u32,
    pub end: u32,
    /// Slots times hops, which measures how hard the connection is to move.
    pub slot_hops: u32,
}

impl MovableConnection {
    fn slots(self) -> Interval {
        Interval::new(self.start as usize, self.end as usize)
    }
}

/// The movable connections on each fibre and lane.
#[derive(Clone, Default)]
pub(super) struct MovableConnections {
    /// By fibre and then by lane.
    by_fibre: Vec<FibreMovables>,
    /// For each connection, the number of the last path on which it was found, or `u32::MAX` if it
    /// is pinned.
    last_path: Vec<u32>,
    /// How many paths have been examined.
    path_count: u32,
    /// A buffer for the slots of one edge that are free or could be freed.
    obtainable: SlotSet,
}

/// The movable connections on one fibre in one lane.
#[derive(Clone, Default)]
struct FibreMovables {
    movables: Vec<MovableConnection>,
    /// The slots that they hold. The set is filled when it is first needed.
    slots: SlotSet,
}

impl MovableConnections {
    /// Builds the index from the live connections.
    pub fn rebuild(&mut self, problem: &Problem<'_>) {
        let (spectrum, lanes) = (&problem.lanes[0], problem.lanes.len());
        self.by_fibre.resize_with(spectrum.fibres() * lanes, FibreMovables::default);
        for on_fibre in &mut self.by_fibre {
            on_fibre.movables.clear();
            on_fibre.slots.clear();
        }
        self.last_path.clear();
        self.last_path.resize(problem.table.len(), 0);
        self.path_count = 0;
        for (index, connection) in problem.table.iter().enumerate().filter(|(_, it)| it.is_live) {
            let Some(lightpath) = connection.single_lightpath() else { continue };
            let [start, end] = [lightpath.slots.start(), lightpath.slots.end()].map(|it| it as u32);
            let slot_hops = (end - start) * lightpath.path.len() as u32;
            let movable = MovableConnection { index: index as u32, start, end, slot_hops };
            for (edge, lane) in lightpath.hops() {
                self.by_fibre[spectrum.fibre(edge) * lanes + lane].movables.push(movable);
            }
        }
    }

    /// Adds each movable connection on `path` to `found` once. Sets `common` to the slots that, on
    /// every edge, are free or held by a movable connection. The connections in `pinned` cannot
    /// move.
    pub fn gather(
        &mut self,
        problem: &Problem<'_>,
        (path, lane): (&[usize], usize),
        pinned: &[ConnectionIndex],
        found: &mut Vec<MovableConnection>,
        common: &mut SlotSet,
    ) {
        let Self { by_fibre, last_path, path_count, obtainable } = self;
        let spectrum = &problem.lanes[lane];
        *path_count += 1;
        pinned.iter().for_each(|&index| last_path[index.0] = u32::MAX);
        for (hop, &edge) in path.iter().enumerate() {
            let on_fibre = &mut by_fibre[spectrum.fibre(edge) * problem.lanes.len() + lane];
            if on_fibre.slots.is_empty() {
                on_fibre.movables.iter().for_each(|movable| on_fibre.slots.insert(movable.slots()));
            }
            obtainable.clear();
            obtainable.union_with(&on_fibre.slots);
            for &movable in &on_fibre.movables {
                let last_path = &mut last_path[movable.index as usize];
                if *last_path == u32::MAX {
                    obtainable.remove(movable.slots());
                } else if std::mem::replace(last_path, *path_count) != *path_count {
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
        pinned.iter().for_each(|&index| last_path[index.0] = 0);
    }
}
