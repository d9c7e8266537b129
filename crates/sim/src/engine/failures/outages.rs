//! One replication's failures and repairs. Nothing here depends on the traffic or the policy.

use crate::{
    model::{Failures, LinkEvent, Timing},
    traffic::Rng,
};
use rand::RngExt;
use rand_distr::Exp1;
use std::{cmp::Reverse, collections::BinaryHeap};

/// The source of the failure and repair events of each shared risk link group (SRLG).
#[derive(Clone)]
pub(crate) struct Outages {
    rng: Rng,
    /// Under random failures, each group with the time of its next event. Times are stored as bits,
    /// which sort in the same order.
    drawn: BinaryHeap<Reverse<(u64, usize)>>,
    /// Under a list of events, how many of them have happened.
    listed: usize,
    is_down: Vec<bool>,
}

impl Outages {
    /// Random failures start from their steady state, so some groups go down at time 0.
    pub fn new(failures: &Failures, mut rng: Rng) -> Self {
        let mut drawn = BinaryHeap::new();
        if let Timing::Random { to_failure, to_repair } = &failures.timing {
            for (group, mean) in to_failure.iter().enumerate().filter(|(_, mean)| mean.is_finite())
            {
                let is_down = rng.random::<f64>() < to_repair / (mean + to_repair);
                let time = if is_down { 0.0 } else { mean * rng.sample::<f64, _>(Exp1) };
                drawn.push(Reverse((time.to_bits(), group)));
            }
        }
        Self { rng, drawn, listed: 0, is_down: vec![false; failures.groups.len()] }
    }

    /// Draws all events after `now` again, for a fork. Under a list of events, the fork gets no
    /// further ones.
    pub fn branch_off(&mut self, failures: &Failures, now: f64, rng: Rng) {
        (self.rng, self.listed) = (rng, usize::MAX);
        let mut groups: Vec<_> = self.drawn.drain().map(|Reverse((_, group))| group).collect();
        groups.sort_unstable();
        groups.into_iter().for_each(|group| self.draw(failures, group, now));
    }

    /// The next failure or repair, if it is due by `time`.
    pub fn pop_by(&mut self, failures: &Failures, time: f64) -> Option<LinkEvent> {
        if let Timing::Listed(changes) = &failures.timing {
            let change = *changes.get(self.listed).filter(|change| change.time <= time)?;
            self.listed += 1;
            return Some(change);
        }
        let &Reverse((due, group)) =
            self.drawn.peek().filter(|next| f64::from_bits(next.0.0) <= time)?;
        self.drawn.pop();
        self.is_down[group] ^= true;
        self.draw(failures, group, f64::from_bits(due));
        let time = f64::from_bits(due);
        Some(LinkEvent { time, stated_time: time, group, fails: self.is_down[group] })
    }

    fn draw(&mut self, failures: &Failures, group: usize, now: f64) {
        if let Timing::Random { to_failure, to_repair } = &failures.timing {
            let mean = if self.is_down[group] { *to_repair } else { to_failure[group] };
            self.drawn
                .push(Reverse(((now + mean * self.rng.sample::<f64, _>(Exp1)).to_bits(), group)));
        }
    }
}
