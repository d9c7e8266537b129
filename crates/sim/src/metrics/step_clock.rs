//! Where in the period of a profile a time lies, and integrals over each step of that period.

use crate::traffic::{Profile, Time, Traffic};

/// An event at the start of a step belongs to that step, even if rounding puts it so many steps earlier.
const ROUNDING: f64 = 1e-9;

/// Follows the engine's time through the steps of a profile.
#[derive(Clone, Default)]
pub(super) struct StepClock {
    pub steps: usize,
    steps_per_time: f64,
    /// The engine's time 0, in steps. The periods of a trace count from 0 on its own clock.
    origin: f64,
    /// The whole steps, and the whole periods, up to the present time.
    all_steps: f64,
    periods: f64,
    /// The present step of the period, and the fraction of it that has passed.
    pub step: usize,
    fraction: f64,
}

impl StepClock {
    pub fn new(traffic: &Traffic, profile: &Profile) -> Self {
        let period = Time::from_f64(profile.period).expect("a period is at most 1e9");
        let origin = traffic.timeline.start.modulo(period).to_f64() / profile.step_length();
        let (steps, steps_per_time) = (profile.levels.len(), 1.0 / profile.step_length());
        Self { steps, steps_per_time, origin: origin + ROUNDING, ..Self::default() }
    }

    /// Time must not go back.
    #[inline]
    pub fn set(&mut self, now: f64) {
        let position = self.origin + now * self.steps_per_time;
        if position >= self.all_steps + 1.0 {
            self.all_steps = position.floor();
            self.periods = (self.all_steps / self.steps as f64).floor();
            self.step = (self.all_steps % self.steps as f64) as usize;
        }
        self.fraction = position - self.all_steps;
    }
}

/// The integral of a quantity over each step of the period, with the length of a step as its unit.
///
/// A change counts as if it had applied since time 0, and that excess is noted. So it takes constant
/// time, however many steps have passed since the last change.
#[derive(Clone, Default)]
pub(super) struct StepIntegral {
    /// The excess in every step.
    everywhere: f64,
    /// For each step, the excess in all earlier steps, and in the step itself.
    before: Vec<f64>,
    within: Vec<f64>,
}

impl StepIntegral {
    pub fn new(steps: usize) -> Self {
        Self { everywhere: 0.0, before: vec![0.0; steps], within: vec![0.0; steps] }
    }

    #[inline]
    pub fn change(&mut self, clock: &StepClock, by: f64) {
        self.everywhere += by * clock.periods;
        self.before[clock.step] += by;
        self.within[clock.step] += by * clock.fraction;
    }

    /// The integrals, once the quantity is back at 0.
    pub fn by_step(&self) -> Vec<f64> {
        let (mut integrals, mut excess) = (vec![0.0; self.within.len()], self.everywhere);
        for step in (0..integrals.len()).rev() {
            integrals[step] = (-excess - self.within[step]).max(0.0);
            excess += self.before[step];
        }
        integrals
    }
}
