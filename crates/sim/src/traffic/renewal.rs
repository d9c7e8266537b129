//! The arrival times of traffic that has memory or a profile.

use super::{offered::Traffic, profile::Step, random::Rng};
use rand::RngExt;

/// A renewal process in [operational time](super::profile): the gaps between arrivals are
/// independent, and follow the traffic's law.
#[derive(Clone)]
pub(super) struct Renewal {
    mean_gap: f64,
    /// The operational times of the last two arrivals that were taken, and of the one to come.
    before_last: f64,
    last: f64,
    next: f64,
    /// The step and the time of the arrival to come.
    pub step: Step,
    pub next_time: f64,
}

impl Renewal {
    /// A process in its steady state: time 0 is a random instant between two arrivals.
    pub fn new(traffic: &Traffic, mean_gap: f64, rng: &mut Rng) -> Self {
        let gap = mean_gap * traffic.gaps.draw_length_biased(rng);
        let last = -gap * rng.random::<f64>();
        let (next, step) = (last + gap, Step::ENDLESS);
        let mut renewal = Self { mean_gap, before_last: last, last, next, step, next_time: 0.0 };
        renewal.locate(traffic, 0.0);
        renewal
    }

    /// Takes the next arrival, and draws the one after it.
    #[inline]
    pub fn advance(&mut self, traffic: &Traffic, rng: &mut Rng) {
        (self.before_last, self.last) = (self.last, self.next);
        self.next += self.mean_gap * traffic.gaps.draw(rng);
        if self.next < self.step.operational_end {
            self.next_time = self.step.time(self.next).max(self.next_time);
        } else {
            self.locate(traffic, self.next_time);
        }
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
        let operational = traffic.profile.as_ref().map_or(now, |it| it.operational_time(now));
        let age = ((operational - self.last) / self.mean_gap).max(0.0);
        self.next = operational + self.mean_gap * traffic.gaps.draw_residual(age, rng);
        self.locate(traffic, now);
    }

    /// Finds the step and the time of the next arrival. Rounding must not put it before `now`.
    fn locate(&mut self, traffic: &Traffic, now: f64) {
        self.step = traffic.profile.as_ref().map_or(Step::ENDLESS, |it| it.step_at(self.next));
        self.next_time = self.step.time(self.next).max(now);
    }
}
