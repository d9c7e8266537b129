//! The free windows of many routes, counted for MSCL.
//!
//! A row holds, for each slot, how many windows begin there, and then how many end there. That is how
//! far the free slots run from it, up to the widest window. So a route's row is the least of its
//! fibres' rows, and rows add up over routes: all in plain loops that the compiler vectorizes.

use crate::network::Network;
use eonsim_routing::{SlotSet, Spectrum};
use std::collections::BTreeMap;

/// Rows come in blocks of one size, so that no loop has a remainder.
type Block = [i16; BLOCK];
const BLOCK: usize = 32;

pub(super) struct Routes {
    /// Fibres, and how many pairs have a route over just those.
    all: Vec<(Vec<usize>, i16)>,
    /// For each fibre, one of its edges, and a bit for each route over it.
    fibres: Vec<(usize, Vec<u64>)>,
    widest: i16,
}

impl Routes {
    pub fn new(network: &Network, all: BTreeMap<Vec<usize>, i16>, widest: usize) -> Self {
        let none = vec![0; all.len().div_ceil(64)];
        let mut fibres: Vec<_> = network.fibre_edges().map(|edge| (edge, none.clone())).collect();
        for (route, used) in all.keys().enumerate() {
            used.iter().for_each(|&fibre| fibres[fibre].1[route / 64] |= 1 << (route % 64));
        }
        Self { all: all.into_iter().collect(), fibres, widest: widest as i16 }
    }
}

/// The rows of one lane, each worked out again only when its slots have changed.
#[derive(Clone, Default)]
pub(super) struct Windows {
    request: u64,
    slots: usize,
    /// For each fibre, the free slots that its row stands for.
    free: Vec<Vec<u64>>,
    fibre_rows: Vec<Block>,
    route_rows: Vec<Block>,
    /// A bit for each route whose row is out of date, that is in `sum`, and that should be.
    stale: Vec<u64>,
    summed: Vec<u64>,
    wanted: Vec<u64>,
    sum: Vec<i32>,
    /// What is yet to be added to `sum`. Short numbers add twice as fast.
    pending: Vec<Block>,
    below: [Vec<i64>; 2],
}

impl Windows {
    /// Where connections may change cores, a slot counts as free if it is in any.
    pub fn look(&mut self, routes: &Routes, cores: &[Spectrum], request: u64) {
        if std::mem::replace(&mut self.request, request) == request {
            return;
        }
        if self.free.is_empty() {
            self.make_room(routes, cores[0].slots());
        }
        self.summed.fill(0);
        let rows = self.fibre_rows.chunks_exact_mut(self.pending.len());
        for (((edge, over), free), row) in routes.fibres.iter().zip(&mut self.free).zip(rows) {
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

    /// At first no slot is free, and every row is 0.
    fn make_room(&mut self, routes: &Routes, slots: usize) {
        let blocks = (2 * slots).div_ceil(BLOCK);
        let rows = |count: usize| vec![[0; BLOCK]; count * blocks];
        let bits = vec![0; routes.all.len().div_ceil(64)];
        *self = Self {
            request: self.request,
            slots,
            free: vec![vec![0; slots.div_ceil(64)]; routes.fibres.len()],
            fibre_rows: rows(routes.fibres.len()),
            route_rows: rows(routes.all.len()),
            stale: bits.clone(),
            summed: bits.clone(),
            wanted: bits,
            sum: vec![0; blocks * BLOCK],
            pending: rows(1),
            below: [vec![0; slots + 1], vec![0; slots + 1]],
        };
    }

    /// For each slot, the windows that begin below it, and those that end below it, on all routes that
    /// share one of `fibres`. Paths of one pair share most routes, so it starts from the last sum.
    pub fn beside(
        &mut self,
        routes: &Routes,
        fibres: impl Iterator<Item = usize>,
    ) -> &[Vec<i64>; 2] {
        self.wanted.fill(0);
        for fibre in fibres {
            self.wanted
                .iter_mut()
                .zip(&routes.fibres[fibre].1)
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
                let pairs = routes.all[64 * word + bit].1;
                let most = pairs as usize * routes.widest as usize;
                if most_pending + most > i16::MAX as usize {
                    self.settle();
                    most_pending = 0;
                }
                most_pending += most;
                let is_wanted = self.wanted[word] >> bit & 1 == 1;
                self.add(routes, 64 * word + bit, if is_wanted { pairs } else { -pairs });
            }
        }
        self.settle();
        std::mem::swap(&mut self.summed, &mut self.wanted);
        for (below, each) in self.below.iter_mut().zip(self.sum.chunks(self.slots)) {
            let mut total = 0;
            for (below, &count) in below[1..].iter_mut().zip(each) {
                total += i64::from(count);
                *below = total;
            }
        }
        &self.below
    }

    fn add(&mut self, routes: &Routes, route: usize, times: i16) {
        let blocks = self.pending.len();
        let row = &mut self.route_rows[route * blocks..][..blocks];
        let (stale, bit) = (&mut self.stale[route / 64], 1 << (route % 64));
        if *stale & bit != 0 {
            *stale ^= bit;
            for (at, block) in row.iter_mut().enumerate() {
                let mut least = [i16::MAX; BLOCK];
                for fibre in &routes.all[route].0 {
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

    fn settle(&mut self) {
        for (sum, pending) in self.sum.iter_mut().zip(self.pending.as_flattened_mut()) {
            *sum += i32::from(std::mem::take(pending));
        }
    }
}
