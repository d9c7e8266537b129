//! One replication's failures and repairs. Nothing here depends on the traffic or the policy.

use crate::{
    model::{Failures, LinkEvent, MeanTimes, Timing},
    traffic::Rng,
};
use rand::RngExt;
use rand_distr::Exp1;
use std::{cmp::Reverse, collections::BinaryHeap};

/// The source of the failure and repair events of each risk: a group of links, a node or a region.
#[derive(Clone)]
pub(crate) struct Outages {
    rng: Rng,
    /// Under random failures, each risk with the time of its next event. Times are stored as bits,
    /// which sort in the same order.
    drawn: BinaryHeap<Reverse<(u64, usize)>>,
    /// Under a list of events, how many of them have happened.
    listed: usize,
    /// Under random failures, whether each risk is down.
    is_down: Vec<bool>,
}

impl Outages {
    /// Random failures start from their steady state, so some risks go down at time 0.
    pub fn new(failures: &Failures, mut rng: Rng) -> Self {
        let mut drawn = BinaryHeap::new();
        for (risk, &MeanTimes { to_failure, to_repair }) in failures.mean_times().iter().enumerate()
        {
            if to_failure.is_finite() {
                let is_down = rng.random::<f64>() < to_repair / (to_failure + to_repair);
                let time = if is_down { 0.0 } else { to_failure * rng.sample::<f64, _>(Exp1) };
                drawn.push(Reverse((time.to_bits(), risk)));
            }
        }
        Self { rng, drawn, listed: 0, is_down: vec![false; failures.mean_times().len()] }
    }

    /// Draws all events after `now` again, for a fork. Under a list of events, the fork gets no
    /// further ones.
    pub fn branch_off(&mut self, failures: &Failures, now: f64, rng: Rng) {
        (self.rng, self.listed) = (rng, usize::MAX);
        let mut risks: Vec<_> = self.drawn.drain().map(|Reverse((_, risk))| risk).collect();
        risks.sort_unstable();
        risks.into_iter().for_each(|risk| self.draw(failures, risk, now));
    }

    /// The next failure or repair, if it is due by `time`.
    pub fn pop_by(&mut self, failures: &Failures, time: f64) -> Option<LinkEvent> {
        if let Timing::Listed(changes) = &failures.timing {
            let change = *changes.get(self.listed).filter(|change| change.time <= time)?;
            self.listed += 1;
            return Some(change);
        }
        let &Reverse((due, risk)) =
            self.drawn.peek().filter(|next| f64::from_bits(next.0.0) <= time)?;
        self.drawn.pop();
        self.is_down[risk] ^= true;
        self.draw(failures, risk, f64::from_bits(due));
        let time = f64::from_bits(due);
        Some(LinkEvent { time, stated_time: time, risk, fails: self.is_down[risk] })
    }

    fn draw(&mut self, failures: &Failures, risk: usize, now: f64) {
        let MeanTimes { to_failure, to_repair } = failures.mean_times()[risk];
        let mean = if self.is_down[risk] { to_repair } else { to_failure };
        self.drawn.push(Reverse(((now + mean * self.rng.sample::<f64, _>(Exp1)).to_bits(), risk)));
    }
}
