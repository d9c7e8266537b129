//! One policy's blocking against load, known at the steps of a fixed geometric grid.

use super::goal::CapacitySearch;
use crate::{
    model::{Cause, Failures, Model},
    run::Part,
    stats::{Estimate, Load, table::rounded},
    traffic::PhaseLength,
};
use eonsim_input::InputError;
use std::collections::BTreeMap;

/// The steps that double the load.
pub(super) const OCTAVE: i64 = 4096;

/// Why a search cannot go on.
pub(super) enum Halt {
    /// It needs so many replications at this load.
    Lacks(Load, u32),
    Hopeless(InputError),
}

/// The blocking measured at one step.
#[derive(Clone, Copy)]
pub(super) struct Probe {
    pub step: i64,
    pub load: f64,
    pub blocking: Estimate,
}

/// Where a curve meets the target.
pub(super) enum Crossing {
    /// The first is below the target, and the second is not.
    Between(Probe, Probe),
    /// The curve is above the target at the lowest load worth trying.
    Under(Probe),
    /// It is below the target at the highest.
    Over(Probe),
}

pub(super) struct Curve<'a> {
    model: &'a Model,
    results: Part<'a>,
    policy: usize,
    target: f64,
    /// The lowest and the highest step worth trying.
    range: [i64; 2],
    /// The requests looked at and the hits of the search limit, by step.
    used: BTreeMap<i64, [u64; 2]>,
}

impl<'a> Curve<'a> {
    pub fn new(search: &CapacitySearch<'a>, results: Part<'a>, policy: usize) -> Self {
        let (model, target) = (&search.scenario.model, search.target);
        // Contention blocks a request only if a connection is up, and the Erlang bound that chance.
        let least = match model.measure {
            PhaseLength::Time(time) => {
                (target / 100.0).max(10.0 * model.traffic.holding_time / time)
            }
            _ => target / 100.0,
        };
        // At a lower load there would be over 100 failures for each request, and a run would never end.
        let failure_rate = model.failures.as_ref().map_or(0.0, Failures::rate);
        let least = least.max(model.traffic.holding_time * failure_rate / 100.0);
        // Every connection holds a slot, so a settled network blocks at least 1 − slots / Erlang.
        let most =
            2.0 * model.network.capacity() as f64 / (1.0 - target) / model.traffic.true_share();
        let range = [least.min(most / 2.0), most].map(|erlang| step_of(erlang / model.erlang(1.0)));
        Self { model, results, policy, target, range, used: BTreeMap::new() }
    }

    pub fn name(&self) -> &'a str {
        &self.results.plan.policies[self.policy].0
    }

    /// What an error calls it.
    pub fn place(&self) -> String {
        self.results.plan.about(&format!("policy {:?}", self.name()))
    }

    pub fn requests_used(&self) -> u64 {
        self.used.values().map(|[requests, _]| requests).sum()
    }

    pub fn search_limit_hits(&self) -> u64 {
        self.used.values().map(|[_, hits]| hits).sum()
    }

    /// Finds neighbouring multiples of `stride` between which one `part` of the blocking's estimate
    /// passes the target: by ever longer leaps from `near`, and then by halving.
    pub fn crossing(
        &mut self,
        part: fn(Estimate) -> f64,
        replications: u32,
        stride: i64,
        near: i64,
    ) -> Result<Crossing, Halt> {
        let [lowest, highest] = self.range.map(|step| step.div_euclid(stride) * stride);
        let target = self.target;
        let is_below = |probe: Probe| part(probe.blocking) < target;
        let nearest = (near + stride / 2).div_euclid(stride) * stride;
        let mut from = self.probe(nearest.clamp(lowest, highest), replications)?;
        let rising = is_below(from);
        let mut leap = stride;
        let (mut below, mut above) = loop {
            let step = (from.step + if rising { leap } else { -leap }).clamp(lowest, highest);
            if step == from.step {
                return Ok(if rising { Crossing::Over(from) } else { Crossing::Under(from) });
            }
            let to = self.probe(step, replications)?;
            if is_below(to) != rising {
                break if rising { (from, to) } else { (to, from) };
            }
            // A load far too high would take long to warm up.
            (from, leap) = (to, (2 * leap).min(if rising { OCTAVE } else { 4 * OCTAVE }));
        };
        while above.step - below.step > stride {
            let step = below.step + (above.step - below.step) / stride / 2 * stride;
            let middle = self.probe(step, replications)?;
            *(if is_below(middle) { &mut below } else { &mut above }) = middle;
        }
        Ok(Crossing::Between(below, above))
    }

    /// The load at which a failure comes with every tenth request, if links fail at random.
    pub fn step_with_many_failures(&self) -> Option<i64> {
        let rate = self.model.failures.as_ref().map(Failures::rate).filter(|&rate| rate > 0.0)?;
        let erlang = 10.0 * rate * self.model.traffic.holding_time;
        Some(step_of(erlang / self.model.erlang(1.0)).clamp(self.range[0], self.range[1]))
    }

    pub fn probe(&mut self, step: i64, replications: u32) -> Result<Probe, Halt> {
        let load = self.load(step);
        let point = self.results.first(replications, self.policy, load);
        if point.replications() < replications as usize {
            return Err(Halt::Lacks(load, replications));
        }
        self.used.insert(
            step,
            [point.total(|record| record.counts().offered), point.search_limit_hits()],
        );
        let blocking = point.blocking();
        // Where no request came, none was blocked.
        let blocking = Estimate { value: blocking.value.max(0.0), ..blocking };
        Ok(Probe { step, load: load.stated, blocking })
    }

    /// The commonest cause of blocking at a probe.
    pub fn main_cause(&self, probe: Probe, replications: u32) -> Cause {
        let point = self.results.first(replications, self.policy, self.load(probe.step));
        let count = |&cause: &Cause| point.total(|record| record.blocked_by(cause).unwrap_or(0));
        Cause::ALL.into_iter().max_by_key(count).expect("there are causes")
    }

    fn load(&self, step: i64) -> Load {
        let stated = rounded(libm::exp2(step as f64 / OCTAVE as f64), 6);
        Load { stated, erlang: self.model.erlang(stated) }
    }
}

pub(super) fn step_of(load: f64) -> i64 {
    (libm::log2(load) * OCTAVE as f64).round() as i64
}
