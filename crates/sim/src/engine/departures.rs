//! When each connection ends.

use crate::state::ConnectionIndex;
use std::hint::select_unpredictable;

/// As a time, this is NaN, which is never due.
const NEVER: u64 = u64::MAX;

/// The queue of departures: a tournament tree with a leaf for each record of the connection table.
///
/// A heap has an unpredictable branch and a dependent load at each level of a removal. This tree
/// has neither.
#[derive(Clone)]
pub(super) struct Departures {
    /// The root is at 1, and the leaves are the upper half. Times are never negative, so their bits
    /// sort as they do.
    times: Vec<u64>,
    /// For each node, the index of the connection whose time it holds.
    indices: Vec<usize>,
}

impl Departures {
    pub fn new() -> Self {
        Self { times: vec![NEVER; 2], indices: vec![0; 2] }
    }

    /// Schedules the departure of a connection that has none yet.
    #[inline(always)]
    pub fn schedule(&mut self, ConnectionIndex(index): ConnectionIndex, time: f64) {
        while index >= self.times.len() / 2 {
            self.grow();
        }
        let (time, mut at) = (time.abs().to_bits(), self.times.len() / 2 + index);
        debug_assert_eq!(self.times[at], NEVER);
        // Most new times rise at most two levels.
        while at > 0 && time <= self.times[at] {
            (self.times[at], self.indices[at]) = (time, index);
            at /= 2;
        }
    }

    /// Removes the first departure if it is due by `now`, and returns its connection and time.
    ///
    /// Simultaneous departures come in any order, since all of them precede the next arrival.
    #[inline]
    pub fn pop_by(&mut self, now: f64) -> Option<(ConnectionIndex, f64)> {
        let time = f64::from_bits(self.times[1]);
        (time <= now).then(|| {
            let index = ConnectionIndex(self.indices[1]);
            self.cancel(index);
            (index, time)
        })
    }

    #[inline]
    pub fn cancel(&mut self, ConnectionIndex(mut index): ConnectionIndex) {
        // The size is a power of two, so the mask changes no position. It lets the compiler omit
        // bounds checks.
        let mask = self.times.len() - 1;
        let (times, indices) = (&mut self.times[..=mask], &mut self.indices[..=mask]);
        let (mut at, mut time) = (times.len() / 2 + index, NEVER);
        times[at] = time;
        while at > 1 {
            let sibling = (at ^ 1) & mask;
            index = select_unpredictable(times[sibling] < time, indices[sibling], index);
            time = time.min(times[sibling]);
            at = (at / 2) & mask;
            (times[at], indices[at]) = (time, index);
        }
    }

    /// The connections that have a departure.
    pub fn scheduled(&self) -> impl Iterator<Item = ConnectionIndex> + '_ {
        let leaves = &self.times[self.times.len() / 2..];
        (0..leaves.len()).filter(|&index| leaves[index] != NEVER).map(ConnectionIndex)
    }

    #[cold]
    fn grow(&mut self) {
        let leaves = self.times.len();
        let (mut times, mut indices) = (vec![NEVER; 2 * leaves], vec![0; leaves]);
        times[leaves..][..leaves / 2].copy_from_slice(&self.times[leaves / 2..]);
        indices.extend(0..leaves);
        for at in (1..leaves).rev() {
            let winner = 2 * at + usize::from(times[2 * at + 1] < times[2 * at]);
            (times[at], indices[at]) = (times[winner], indices[winner]);
        }
        *self = Self { times, indices };
    }
}

#[cfg(test)]
mod tests {
    use super::{ConnectionIndex, Departures};

    #[test]
    fn departures_come_in_order_once_they_are_due() {
        let mut expected: Vec<_> =
            (0..101).map(|index| (ConnectionIndex(index), (index * 37 % 101) as f64)).collect();
        let mut departures = Departures::new();
        expected.iter().for_each(|&(index, time)| departures.schedule(index, time));
        expected.sort_by(|a, b| a.1.total_cmp(&b.1));
        for (now, due) in [(7.0, &expected[..8]), (f64::INFINITY, &expected[8..])] {
            assert_eq!(std::iter::from_fn(|| departures.pop_by(now)).collect::<Vec<_>>(), due);
        }
    }
}
