//! The phases of a replication: the warm-up, the batches of the measurement, and the drain phase.

use super::transient;
use crate::{model::Model, stats::BATCHES, traffic::PhaseLength};

/// An automatic warm-up samples the slots in use ten times in a mean holding time, and sums this
/// many samples into each value of its series (MSER-5).
const SAMPLES_PER_SUM: usize = 5;

/// The present phase. It lasts for a number of requests or until a deadline, and then
/// [`advance`](Self::advance) starts the next.
#[derive(Clone)]
pub(super) struct Schedule {
    pub requests_left: u64,
    pub deadline: f64,
    phase: Phase,
}

/// The kind of phase.
#[derive(Clone)]
enum Phase {
    FixedWarmUp,
    /// An automatic warm-up, with the sums of its samples so far and the number of samples.
    AutoWarmUp {
        sums: Vec<f64>,
        samples: usize,
    },
    /// The measurement, with the present batch (from 1) and the time at which the first began.
    Measuring {
        batch: u64,
        began: f64,
    },
    /// No more requests come, but links still fail.
    Drain,
    /// The replication is over, or it is endless.
    Last,
}

/// What happens at the end of a phase.
#[derive(PartialEq)]
pub(super) enum Transition {
    WarmUpGoesOn,
    MeasurementBegins,
    BatchEnds,
    MeasurementEnds,
    DrainEnds,
    AllIsOver,
}

impl Schedule {
    pub fn new(model: &Model) -> Self {
        let phase = Phase::FixedWarmUp;
        match model.warmup {
            PhaseLength::Requests(requests) => Self::for_requests(requests, phase),
            PhaseLength::Time(time) => Self::until(time, phase),
            PhaseLength::Auto if let Some(time) = model.traffic.settling_time() => {
                Self::until(time, phase)
            }
            // The warm-up must not depend on the policy, or the same failures would meet other
            // requests.
            PhaseLength::Auto if model.failures.is_some() => {
                Self::until(100.0 * sample_interval(model), phase)
            }
            PhaseLength::Auto => Self::until(
                sample_interval(model),
                Phase::AutoWarmUp { sums: Vec::new(), samples: 0 },
            ),
        }
    }

    pub fn endless() -> Self {
        Self::for_requests(u64::MAX, Phase::Last)
    }

    pub fn drain_phase(deadline: f64) -> Self {
        Self { requests_left: 0, deadline, phase: Phase::Drain }
    }

    pub fn is_over(&self) -> bool {
        matches!(self.phase, Phase::Last)
    }

    fn for_requests(requests_left: u64, phase: Phase) -> Self {
        Self { requests_left, deadline: f64::INFINITY, phase }
    }

    fn until(deadline: f64, phase: Phase) -> Self {
        Self { requests_left: u64::MAX, deadline, phase }
    }

    /// Starts the next phase.
    pub fn advance(
        &mut self,
        model: &Model,
        load: f64,
        now: f64,
        slots_in_use: impl FnOnce() -> usize,
    ) -> Transition {
        let (batch, began, transition) = match &mut self.phase {
            Phase::Last => return Transition::AllIsOver,
            Phase::Drain => {
                *self = Self::for_requests(0, Phase::Last);
                return Transition::DrainEnds;
            }
            Phase::FixedWarmUp => (1, now, Transition::MeasurementBegins),
            Phase::AutoWarmUp { sums, samples } => {
                sums.resize(*samples / SAMPLES_PER_SUM + 1, 0.0);
                sums[*samples / SAMPLES_PER_SUM] += slots_in_use() as f64;
                *samples += 1;
                // The warm-up lasts from 8 to 256 mean holding times.
                let has_settled = samples.is_multiple_of(SAMPLES_PER_SUM)
                    && sums.len() >= 16
                    && (sums.len() >= 512 || transient::has_settled(sums));
                if !has_settled {
                    self.deadline = now + sample_interval(model);
                    return Transition::WarmUpGoesOn;
                }
                (1, now, Transition::MeasurementBegins)
            }
            Phase::Measuring { batch: BATCHES, .. } => {
                *self = Self::for_requests(0, Phase::Last);
                return Transition::MeasurementEnds;
            }
            Phase::Measuring { batch, began } => (*batch + 1, *began, Transition::BatchEnds),
        };
        let phase = Phase::Measuring { batch, began };
        *self = match model.measure_at(load) {
            PhaseLength::Requests(all) => {
                Self::for_requests(all * batch / BATCHES - all * (batch - 1) / BATCHES, phase)
            }
            PhaseLength::Time(time) => {
                Self::until(began + time * (batch as f64 / BATCHES as f64), phase)
            }
            PhaseLength::Auto => unreachable!("only a warm-up can be automatic"),
        };
        // The filled network stands for a unit of time, so every time average is that of its final state.
        if model.traffic.is_incremental && batch == BATCHES {
            self.deadline = 1.0;
        }
        transition
    }
}

/// The time between two samples of an automatic warm-up.
fn sample_interval(model: &Model) -> f64 {
    model.traffic.holding_time * model.traffic.true_load_fraction() / 10.0
}
