//! The arrival times of traffic that has memory.

use super::{offered::Traffic, random::Rng};
use rand::RngExt;

/// A renewal process: the gaps between arrivals are independent, and follow the traffic's law.
#[derive(Clone)]
pub(super) struct Renewal {
    mean_gap: f64,
    /// The last two arrivals that were taken, and the one to come.
    before_last: f64,
    last: f64,
    next: f64,
}

impl Renewal {
    /// A process in its steady state: time 0 is a random instant between two arrivals.
    pub fn new(traffic: &Traffic, mean_gap: f64, rng: &mut Rng) -> Self {
        let gap = mean_gap * traffic.gaps.draw_length_biased(rng);
        let last = -gap * rng.random::<f64>();
        Self { mean_gap, before_last: last, last, next: last + gap }
    }

    /// The time of the next arrival.
    #[inline]
    pub fn next_time(&self) -> f64 {
        self.next
    }

    /// Takes the next arrival, and draws the one after it.
    #[inline]
    pub fn advance(&mut self, traffic: &Traffic, rng: &mut Rng) {
        (self.before_last, self.last) = (self.last, self.next);
        self.next += self.mean_gap * traffic.gaps.draw(rng);
    }

    /// Forgets the last arrival. Call [`redraw`](Self::redraw) afterwards.
    pub fn take_back(&mut self) {
        self.last = self.before_last;
    }

    /// Draws the next arrival again, given that none has come between the last one and `now`.
    pub fn redraw(&mut self, traffic: &Traffic, now: f64, rng: &mut Rng) {
        if now == 0.0 {
            *self = Self::new(traffic, self.mean_gap, rng);
            return;
        }
        let age = ((now - self.last) / self.mean_gap).max(0.0);
        self.next = now + self.mean_gap * traffic.gaps.draw_residual(age, rng);
    }
}
