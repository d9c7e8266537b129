//! The free windows of many routes, counted for MSCL.
//!
//! A row holds, for each slot, how many free windows begin there, and then, for each slot, how many
//! end there. Either count is the length of the free run from that slot, up to the widest window.
//! So a route's row is the minimum of its fibres' rows, and the rows of routes add up. These are
//! plain loops, which the compiler vectorizes.

use crate::network::Network;
use eonsim_routing::{SlotSet, Spectrum};
use std::collections::BTreeMap;

/// Rows come in blocks of one size, so that no loop has a remainder.
type Block = [i16; BLOCK];
const BLOCK: usize = 32;

/// The routes whose capacity MSCL protects: the first route of each node pair.
pub(super) struct RouteSet {
    all: Vec<Route>,
    fibres: Vec<RoutesOnFibre>,
    /// The widest window that is counted.
    widest: i16,
}

/// A set of fibres, and how many node pairs have a route over exactly those.
struct Route {
    fibres: Vec<usize>,
    pairs: i16,
}

/// The routes that use one fibre.
struct RoutesOnFibre {
    /// One of the fibre's edges.
    edge: usize,
    /// A bit for each route.
    over: Vec<u64>,
}

/// For each slot, how many free windows begin below it, and how many end below it.
#[derive(Clone, Default)]
pub(super) struct WindowsBelow {
    pub begun: Vec<i64>,
    pub ended: Vec<i64>,
}

impl RouteSet {
    pub fn new(network: &Network, all: BTreeMap<Vec<usize>, i16>, widest: usize) -> Self {
        let none = vec![0; all.len().div_ceil(64)];
        let mut fibres: Vec<_> =
            network.fibre_edges().map(|edge| RoutesOnFibre { edge, over: none.clone() }).collect();
        for (route, used) in all.keys().enumerate() {
            used.iter().for_each(|&fibre| fibres[fibre].over[route / 64] |= 1 << (route % 64));
        }
        let all = all.into_iter().map(|(fibres, pairs)| Route { fibres, pairs }).collect();
        Self { all, fibres, widest: widest as i16 }
    }
}

/// The counts of free windows in one lane. A row is computed again only when its slots have
/// changed.
#[derive(Clone, Default)]
pub(super) struct WindowCounts {
    /// The call of the fit for which the rows were last updated.
    call: u64,
    slots: usize,
    /// For each fibre, the free slots that its row stands for.
    free: Vec<Vec<u64>>,
    fibre_rows: Vec<Block>,
    route_rows: Vec<Block>,
    /// A bit for each route whose row is out of date.
    stale: Vec<u64>,
    /// A bit for each route that is in `sum`.
    summed: Vec<u64>,
    /// A bit for each route that should be in `sum`.
    wanted: Vec<u64>,
    sum: Vec<i32>,
    /// What is still to be added to `sum`. 16-bit numbers add twice as fast.
    pending: Vec<Block>,
    below: WindowsBelow,
}

impl WindowCounts {
    /// Updates the fibres' rows. Where connections may change cores, a slot counts as free if it is
    /// free in any core.
    pub fn update(&mut self, routes: &RouteSet, cores: &[Spectrum], call: u64) {
        if std::mem::replace(&mut self.call, call) == call {
            return;
        }
        if self.free.is_empty() {
            self.allocate(routes, cores[0].slots());
        }
        self.summed.fill(0);
        let rows = self.fibre_rows.chunks_exact_mut(self.pending.len());
        for ((RoutesOnFibre { edge, over }, free), row) in
            routes.fibres.iter().zip(&mut self.free).zip(rows)
        {
            let mut has_changed = false;
            for (at, word) in free.iter_mut().enumerate() {
                let now = cores.iter().fold(0, |any, core| any | core.free(*edge).words()[at]);
                has_changed |= std::mem::replace(word, now) != now;
            }
            if !has_changed {
                continue;
            }
            self.stale.iter_mut().zip(over).for_each(|(stale, over)| *stale |= over);
            row.fill([0; BLOCK]);
            let (begin, end) = row.as_flattened_mut().split_at_mut(self.slots);
            for run in SlotSet::from_words(&free[..]).intervals() {
                let (slots, length) = (run.start()..run.end(), run.width() as i16);
                for ((begin, end), at) in
                    begin[slots.clone()].iter_mut().zip(&mut end[slots]).zip(0..length)
                {
                    (*begin, *end) =
                        ((length - at).min(routes.widest), (at + 1).min(routes.widest));
                }
            }
        }
    }

    /// Allocates the rows. At first no slot is free, and every row is 0.
    fn allocate(&mut self, routes: &RouteSet, slots: usize) {
        let blocks = (2 * slots).div_ceil(BLOCK);
        let rows = |count: usize| vec![[0; BLOCK]; count * blocks];
        let bits = vec![0; routes.all.len().div_ceil(64)];
        *self = Self {
            call: self.call,
            slots,
            free: vec![vec![0; slots.div_ceil(64)]; routes.fibres.len()],
            fibre_rows: rows(routes.fibres.len()),
            route_rows: rows(routes.all.len()),
            stale: bits.clone(),
            summed: bits.clone(),
            wanted: bits,
            sum: vec![0; blocks * BLOCK],
            pending: rows(1),
            below: WindowsBelow { begun: vec![0; slots + 1], ended: vec![0; slots + 1] },
        };
    }

    /// Counts the windows on all routes that use one of `fibres`. The paths of one node pair meet
    /// mostly the same routes, so the count starts from the last sum.
    pub fn on_routes_over(
        &mut self,
        routes: &RouteSet,
        fibres: impl Iterator<Item = usize>,
    ) -> &WindowsBelow {
        self.wanted.fill(0);
        for fibre in fibres {
            self.wanted
                .iter_mut()
                .zip(&routes.fibres[fibre].over)
                .for_each(|(all, more)| *all |= more);
        }
        let both = || self.wanted.iter().zip(&self.summed);
        let kept: u32 = both().map(|(wanted, summed)| (wanted & summed).count_ones()).sum();
        if kept <= both().map(|(wanted, summed)| (summed & !wanted).count_ones()).sum() {
            self.summed.fill(0);
            self.sum.fill(0);
        }
        let mut most_pending = 0;
        for word in 0..self.wanted.len() {
            let mut changing = self.wanted[word] ^ self.summed[word];
            while changing != 0 {
                let bit = changing.trailing_zeros() as usize;
                changing &= changing - 1;
                let pairs = routes.all[64 * word + bit].pairs;
                let most = pairs as usize * routes.widest as usize;
                if most_pending + most > i16::MAX as usize {
                    self.flush_pending();
                    most_pending = 0;
                }
                most_pending += most;
                let is_wanted = self.wanted[word] >> bit & 1 == 1;
                self.add(routes, 64 * word + bit, if is_wanted { pairs } else { -pairs });
            }
        }
        self.flush_pending();
        std::mem::swap(&mut self.summed, &mut self.wanted);
        let WindowsBelow { begun, ended } = &mut self.below;
        for (below, each) in [begun, ended].into_iter().zip(self.sum.chunks(self.slots)) {
            let mut total = 0;
            for (below, &count) in below[1..].iter_mut().zip(each) {
                total += i64::from(count);
                *below = total;
            }
        }
        &self.below
    }

    fn add(&mut self, routes: &RouteSet, route: usize, times: i16) {
        let blocks = self.pending.len();
        let row = &mut self.route_rows[route * blocks..][..blocks];
        let (stale, bit) = (&mut self.stale[route / 64], 1 << (route % 64));
        if *stale & bit != 0 {
            *stale ^= bit;
            for (at, block) in row.iter_mut().enumerate() {
                let mut least = [i16::MAX; BLOCK];
                for fibre in &routes.all[route].fibres {
                    let own = &self.fibre_rows[fibre * blocks + at];
                    least.iter_mut().zip(own).for_each(|(least, &own)| *least = own.min(*least));
                }
                *block = least;
            }
        }
        for (pending, &block) in self.pending.iter_mut().zip(&*row) {
            pending.iter_mut().zip(block).for_each(|(pending, count)| *pending += times * count);
        }
    }

    fn flush_pending(&mut self) {
        for (sum, pending) in self.sum.iter_mut().zip(self.pending.as_flattened_mut()) {
            *sum += i32::from(std::mem::take(pending));
        }
    }
}
