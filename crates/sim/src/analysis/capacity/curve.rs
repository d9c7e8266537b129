//! One policy's blocking against load, known at the steps of a fixed geometric grid.

use super::{goal::CapacitySearch, target::Target};
use crate::{
    model::{Cause, Failures, Model},
    run::VariantResults,
    stats::{Estimate, Load, table::rounded},
    traffic::PhaseLength,
};
use eonsim_input::InputError;
use std::{collections::BTreeMap, ops::RangeInclusive};

/// The steps of the grid of loads over which the load doubles.
pub(super) const STEPS_PER_DOUBLING: i64 = 4096;

/// Why a search cannot go on.
pub(super) enum SearchStop {
    /// The search needs this many replications at this load.
    NeedsReplications(Load, u32),
    /// No load can be found for the target.
    NoSolution(InputError),
}

/// The rising form of the target's measure, such as blocking, at one step.
#[derive(Clone, Copy)]
pub(super) struct CurvePoint {
    pub step: i64,
    pub load: f64,
    pub measure: Estimate,
}

/// Where a curve meets the target.
pub(super) enum TargetCrossing {
    /// The first point is below the target, and the second is not.
    Between(CurvePoint, CurvePoint),
    /// The curve is above the target at the lowest load worth trying.
    Under(CurvePoint),
    /// The curve is below the target at the highest load worth trying.
    Over(CurvePoint),
}

/// One policy's blocking as a function of the load, read from the stored replications.
pub(super) struct Curve<'a> {
    model: &'a Model,
    results: VariantResults<'a>,
    policy: usize,
    pub target: Target,
    /// The lowest and the highest step worth trying.
    range: RangeInclusive<i64>,
    /// By step.
    counts: BTreeMap<i64, PointCounts>,
}

/// What the replications at one load have counted.
struct PointCounts {
    requests: u64,
    search_limit_hits: u64,
}

impl<'a> Curve<'a> {
    pub fn new(search: &CapacitySearch<'a>, results: VariantResults<'a>, policy: usize) -> Self {
        let model = &search.scenario.model;
        // Other measures get the loads that could have a blocking of 0.5.
        let target = match search.target {
            target if target.is_probability() => target.rising(target.value),
            _ => 0.5,
        };
        // Contention needs a connection in service, and the load in Erlang bounds the probability
        // of that.
        let least = match model.measure {
            _ if model.traffic.is_incremental => 1.0,
            PhaseLength::Time(time) => {
                (target / 100.0).max(10.0 * model.traffic.holding_time / time)
            }
            _ => target / 100.0,
        };
        // At a lower load there would be over 100 failures for each request, and a run would never end.
        let failure_rate = model.failures.as_ref().map_or(0.0, Failures::rate);
        let least = least.max(model.traffic.holding_time * failure_rate / 100.0);
        // Every connection holds a slot, so steady-state blocking is at least 1 − slots / Erlang.
        let most = 2.0 * model.network.capacity() as f64
            / (1.0 - target)
            / model.traffic.true_load_fraction();
        let [lowest, highest] =
            [least.min(most / 2.0), most].map(|erlang| step_of(erlang / model.erlang(1.0)));
        Self {
            model,
            results,
            policy,
            target: search.target,
            range: lowest..=highest,
            counts: BTreeMap::new(),
        }
    }

    pub fn name(&self) -> &'a str {
        &self.results.plan.policies[self.policy].0
    }

    /// How an error message names this curve.
    pub fn place(&self) -> String {
        self.results.plan.about(&format!("policy {:?}", self.name()))
    }

    pub fn requests_used(&self) -> u64 {
        self.counts.values().map(|counts| counts.requests).sum()
    }

    pub fn search_limit_hits(&self) -> u64 {
        self.counts.values().map(|counts| counts.search_limit_hits).sum()
    }

    /// Finds neighbouring multiples of `stride` between which one `part` of the blocking's estimate
    /// passes the target: by growing jumps from `near`, and then by bisection.
    pub fn crossing(
        &mut self,
        part: fn(Estimate) -> f64,
        replications: u32,
        stride: i64,
        near: i64,
    ) -> Result<TargetCrossing, SearchStop> {
        let [lowest, highest] =
            [self.range.start(), self.range.end()].map(|step| step.div_euclid(stride) * stride);
        let target = self.target.rising(self.target.value);
        let is_below = |measured: CurvePoint| part(measured.measure) < target;
        let nearest = (near + stride / 2).div_euclid(stride) * stride;
        let mut from = self.point_at(nearest.clamp(lowest, highest), replications)?;
        let rising = is_below(from);
        let mut jump = stride;
        let (mut below, mut above) = loop {
            let step = (from.step + if rising { jump } else { -jump }).clamp(lowest, highest);
            if step == from.step {
                return Ok(if rising {
                    TargetCrossing::Over(from)
                } else {
                    TargetCrossing::Under(from)
                });
            }
            let to = self.point_at(step, replications)?;
            if is_below(to) != rising {
                break if rising { (from, to) } else { (to, from) };
            }
            // A load far too high would take long to warm up.
            (from, jump) = (
                to,
                (2 * jump).min(if rising { STEPS_PER_DOUBLING } else { 4 * STEPS_PER_DOUBLING }),
            );
        };
        while above.step - below.step > stride {
            let step = below.step + (above.step - below.step) / stride / 2 * stride;
            let middle = self.point_at(step, replications)?;
            *(if is_below(middle) { &mut below } else { &mut above }) = middle;
        }
        Ok(TargetCrossing::Between(below, above))
    }

    /// The load at which a failure comes with every tenth request, if links fail at random.
    pub fn step_with_many_failures(&self) -> Option<i64> {
        let rate = self.model.failures.as_ref().map(Failures::rate).filter(|&rate| rate > 0.0)?;
        let erlang = 10.0 * rate * self.model.traffic.holding_time;
        Some(step_of(erlang / self.model.erlang(1.0)).clamp(*self.range.start(), *self.range.end()))
    }

    pub fn point_at(&mut self, step: i64, replications: u32) -> Result<CurvePoint, SearchStop> {
        let load = self.load(step);
        let point = self.results.first(replications, self.policy, load);
        if point.replications() < replications as usize {
            return Err(SearchStop::NeedsReplications(load, replications));
        }
        let requests = point.total(|record| record.counts().offered);
        self.counts
            .insert(step, PointCounts { requests, search_limit_hits: point.search_limit_hits() });
        let measure = self.target.rising_estimate(&point).ok_or_else(|| {
            let cause = format!("`{}` has no value at load {}", self.target.name, load.stated);
            SearchStop::NoSolution(InputError::new(self.place(), cause))
        })?;
        Ok(CurvePoint { step, load: load.stated, measure })
    }

    /// Finds out whether a measure rises or falls, from the loads around `step`.
    pub fn find_direction(&mut self, step: i64, replications: u32) -> Result<(), SearchStop> {
        if !self.target.is_probability() {
            let lower = self.point_at(step - STEPS_PER_DOUBLING, replications)?;
            let upper = self.point_at(step + STEPS_PER_DOUBLING, replications)?;
            self.target.falls = upper.measure.value < lower.measure.value;
        }
        Ok(())
    }

    /// The commonest cause of blocking at a point.
    pub fn main_cause(&self, measured: CurvePoint, replications: u32) -> Cause {
        let point = self.results.first(replications, self.policy, self.load(measured.step));
        let count = |&cause: &Cause| point.total(|record| record.blocked_by(cause).unwrap_or(0));
        Cause::ALL.into_iter().max_by_key(count).expect("there are causes")
    }

    fn load(&self, step: i64) -> Load {
        let stated = rounded(libm::exp2(step as f64 / STEPS_PER_DOUBLING as f64), 6);
        let stated =
            if self.model.traffic.is_incremental { stated.round().max(1.0) } else { stated };
        Load { stated, erlang: self.model.erlang(stated) }
    }
}

pub(super) fn step_of(load: f64) -> i64 {
    (libm::log2(load) * STEPS_PER_DOUBLING as f64).round() as i64
}
