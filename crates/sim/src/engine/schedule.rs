//! The warm-up and the measurement, as a series of stretches.

use super::transient;
use crate::{model::Model, traffic::PhaseLength};

const BATCHES: u64 = 10;
/// An automatic warm-up looks at the slots in use ten times a holding time, and sums so many looks.
const LOOKS_IN_A_SUM: usize = 5;

/// The simulation goes on for so many requests, or up to a deadline, and then asks what comes next.
#[derive(Clone)]
pub(super) struct Schedule {
    pub requests_left: u64,
    pub deadline: f64,
    stage: Stage,
}

#[derive(Clone)]
enum Stage {
    FixedWarmUp,
    /// The sums of the looks so far, and how many looks there were.
    Settling {
        sums: Vec<f64>,
        looks: usize,
    },
    /// The batch under way, from 1.
    Measuring {
        batch: u64,
        began: f64,
    },
    /// No more requests come, but links still fail.
    Drain,
    /// Over, or else without an end.
    Last,
}

/// What the end of a stretch means.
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
        let stage = Stage::FixedWarmUp;
        match model.warmup {
            PhaseLength::Requests(requests) => Self::for_requests(requests, stage),
            PhaseLength::Time(time) => Self::until(time, stage),
            // It must not depend on the policy, or the same failures would meet other requests.
            PhaseLength::Auto if model.failures.is_some() => {
                Self::until(100.0 * look(model), stage)
            }
            PhaseLength::Auto => {
                Self::until(look(model), Stage::Settling { sums: Vec::new(), looks: 0 })
            }
        }
    }

    pub fn endless() -> Self {
        Self::for_requests(u64::MAX, Stage::Last)
    }

    pub fn drain_phase(deadline: f64) -> Self {
        Self { requests_left: 0, deadline, stage: Stage::Drain }
    }

    pub fn is_over(&self) -> bool {
        matches!(self.stage, Stage::Last)
    }

    fn for_requests(requests_left: u64, stage: Stage) -> Self {
        Self { requests_left, deadline: f64::INFINITY, stage }
    }

    fn until(deadline: f64, stage: Stage) -> Self {
        Self { requests_left: u64::MAX, deadline, stage }
    }

    /// Starts the next stretch.
    pub fn advance(
        &mut self,
        model: &Model,
        now: f64,
        slots_in_use: impl FnOnce() -> usize,
    ) -> Transition {
        let (batch, began, transition) = match &mut self.stage {
            Stage::Last => return Transition::AllIsOver,
            Stage::Drain => {
                *self = Self::for_requests(0, Stage::Last);
                return Transition::DrainEnds;
            }
            Stage::FixedWarmUp => (1, now, Transition::MeasurementBegins),
            Stage::Settling { sums, looks } => {
                sums.resize(*looks / LOOKS_IN_A_SUM + 1, 0.0);
                sums[*looks / LOOKS_IN_A_SUM] += slots_in_use() as f64;
                *looks += 1;
                // From 8 to 256 holding times.
                let has_settled = looks.is_multiple_of(LOOKS_IN_A_SUM)
                    && sums.len() >= 16
                    && (sums.len() >= 512 || transient::has_settled(sums));
                if !has_settled {
                    self.deadline = now + look(model);
                    return Transition::WarmUpGoesOn;
                }
                (1, now, Transition::MeasurementBegins)
            }
            Stage::Measuring { batch: BATCHES, .. } => {
                *self = Self::for_requests(0, Stage::Last);
                return Transition::MeasurementEnds;
            }
            Stage::Measuring { batch, began } => (*batch + 1, *began, Transition::BatchEnds),
        };
        let stage = Stage::Measuring { batch, began };
        *self = match model.measure {
            PhaseLength::Requests(all) => {
                Self::for_requests(all * batch / BATCHES - all * (batch - 1) / BATCHES, stage)
            }
            PhaseLength::Time(time) => {
                Self::until(began + time * (batch as f64 / BATCHES as f64), stage)
            }
            PhaseLength::Auto => unreachable!("only a warm-up can be automatic"),
        };
        transition
    }
}

/// The time between two looks.
fn look(model: &Model) -> f64 {
    model.traffic.holding_time * model.traffic.true_load_fraction() / 10.0
}
