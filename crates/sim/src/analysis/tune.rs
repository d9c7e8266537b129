//! A seeded search for the weights of the priced policy. `docs/priced.md` gives the method.

use crate::{
    error::RunError,
    policy::{PolicyKind, PolicySpec, WEIGHTS, weights},
    run::{Event, Sweep},
    stats::table::rounded,
    traffic::{Purpose, rng},
};
use eonsim_input::InputError;
use eonsim_routing::Pricing;
use libm::{exp, log};
use rand::RngExt;
use rand_distr::StandardNormal;
use std::{array::from_fn, ops::ControlFlow};

/// Tuning numbers its replications from here, so no run or capacity search ever sees its requests.
const FIRST_REPLICATION: u32 = 1 << 31;
/// Each trial runs until about this many requests are blocked.
const BLOCKED: f64 = 100.0;
/// The random steps that a round tries, each forward and backward.
const MUTATIONS: usize = 6;
/// The weights of a round's best trials in the next round's centre.
const RECOMBINATION_WEIGHTS: [f64; 5] = [0.32, 0.25, 0.19, 0.14, 0.1];

/// The logarithms of the weights. That of a weight of 0 is −∞, so it stays off.
type Position = [f64; WEIGHTS.len()];

/// What [`Sweep::tune`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tuning {
    /// The weights found, or the first ones if those did no worse in the last trial.
    pub pricing: Pricing,
    /// The load of that trial, in the scenario's unit.
    pub load: f64,
    /// Its blocking with the first weights.
    pub blocking_before: f64,
    /// Its blocking with the weights found.
    pub blocking_after: f64,
}

impl Tuning {
    /// [`Self::pricing`] as an inline TOML table: the value of a policy's `weights` key.
    pub fn weights_toml(&self) -> String {
        let pairs = WEIGHTS.iter().zip(weights::values(self.pricing));
        let pairs: Vec<_> =
            pairs.map(|(weight, value)| format!("{} = {value}", weight.name)).collect();
        format!("{{ {} }}", pairs.join(", "))
    }
}

/// Simulates candidate weights, each time on new replications.
struct Trials<'a, Listen> {
    sweep: &'a Sweep<'a>,
    listen: Listen,
    next_replication: u32,
    /// The blocking probability at which to tune.
    goal: f64,
    /// The load that gives about that blocking.
    load: f64,
}

impl Sweep<'_> {
    /// Searches for weights that block less, at the load where about `blocking` of the requests are
    /// blocked. It starts from the scenario's first priced policy, or else from the defaults.
    ///
    /// `listen` is called with the number of finished `rounds`, and may interrupt the search.
    pub fn tune(
        &self,
        blocking: f64,
        rounds: u32,
        listen: impl FnMut(u32) -> ControlFlow<()>,
    ) -> Result<Tuning, RunError> {
        let scenario = self.scenario;
        scenario.require_single("tuning")?;
        if !(1e-5..=0.5).contains(&blocking) || !(1..=1000).contains(&rounds) {
            let cause = "tuning needs a blocking from 1e-5 to 0.5, and 1 to 1000 rounds";
            return Err(InputError::new(scenario.name(), cause).into());
        }
        if scenario.model.traffic.trace.is_some() {
            let cause = "weights cannot be tuned on a trace, because they would overfit its one set of requests";
            return Err(InputError::new(scenario.name(), cause).into());
        }
        if scenario.model.equipment.has_converters() {
            let cause = "weights cannot be tuned with `equipment.conversion`, which the cost \"priced\" does not use";
            return Err(InputError::new(scenario.name(), cause).into());
        }
        let priced = scenario.policies.iter().find_map(|policy| match policy.kind {
            PolicyKind::Priced(pricing) if !policy.options.parts.are_used() => Some(pricing),
            _ => None,
        });
        let (first, loads) = (priced.unwrap_or_default(), &scenario.plan().loads);
        let mut trials = Trials {
            sweep: self,
            listen,
            next_replication: FIRST_REPLICATION,
            goal: blocking,
            load: loads[loads.len() / 2].stated,
        };
        trials.find_load(first)?;
        let found = trials.evolve(first, rounds)?;
        let last = trials.blocking(&[first, found], 10.0, rounds)?;
        Ok(Tuning {
            pricing: if last[1] < last[0] { found } else { first },
            load: trials.load,
            blocking_before: last[0],
            blocking_after: last[1],
        })
    }
}

impl<Listen: FnMut(u32) -> ControlFlow<()>> Trials<'_, Listen> {
    /// Scales the load until the blocking passes the goal, and then bisects.
    fn find_load(&mut self, pricing: Pricing) -> Result<(), RunError> {
        let scenario = self.sweep.scenario;
        let (mut log_step, mut first_side, mut passed) = (0.5, None, false);
        while log_step > 0.005 {
            let blocking = self.blocking(&[pricing], 0.5, 0)?[0];
            let below = blocking < self.goal;
            passed |= *first_side.get_or_insert(below) != below;
            log_step /= if passed { 2.0 } else { 1.0 };
            self.load *= exp(if below { log_step } else { -log_step });
            let most = 10.0 * scenario.model.network.capacity() as f64;
            let erlang =
                scenario.model.erlang(self.load) * scenario.model.traffic.true_load_fraction();
            if !passed && (if below { erlang > most } else { erlang < self.goal }) {
                let cause = format!("no load blocks {} of the requests", self.goal);
                let help = "`eonsim run` shows the blocking and its causes";
                return Err(InputError::new(scenario.name(), cause).with_help(help).into());
            }
        }
        Ok(())
    }

    /// An evolution strategy with shrinking steps. The mean of its later centres evens out the noise.
    fn evolve(&mut self, first: Pricing, rounds: u32) -> Result<Pricing, RunError> {
        let mut rng = rng(self.sweep.scenario.model.seed, u32::MAX, Purpose::Policy);
        let (mut centre, mut centres) = (weights::values(first).map(log), Vec::new());
        for round in 0..rounds {
            let scale = 1.0 - 0.5 * f64::from(round) / f64::from(rounds);
            let mut tried: Vec<Position> = Vec::new();
            for _ in 0..MUTATIONS {
                let step = WEIGHTS
                    .map(|weight| scale * weight.spread * rng.sample::<f64, _>(StandardNormal));
                tried.extend([1.0, -1.0].map(|sign| from_fn(|at| centre[at] + sign * step[at])));
            }
            let blocking =
                self.blocking(&tried.iter().map(pricing_at).collect::<Vec<_>>(), 1.0, round)?;
            let mut ranked: Vec<_> = tried.iter().zip(blocking).collect();
            ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
            centre = from_fn(|at| {
                let best = ranked
                    .iter()
                    .zip(RECOMBINATION_WEIGHTS)
                    .map(|((trial, _), recombination_weight)| recombination_weight * trial[at]);
                best.sum::<f64>().min(log(WEIGHTS[at].most))
            });
            centres.push(centre);
        }
        let later = &centres[centres.len() / 2..];
        Ok(pricing_at(&from_fn(|at| {
            later.iter().map(|centre| centre[at]).sum::<f64>() / later.len() as f64
        })))
    }

    /// The blocking of each of `pricings`, all on the same new requests.
    fn blocking(
        &mut self,
        pricings: &[Pricing],
        effort: f64,
        round: u32,
    ) -> Result<Vec<f64>, RunError> {
        let requests = self.sweep.scenario.model.expected_requests(self.load).measure;
        let count = (effort * BLOCKED / self.goal / requests).ceil().clamp(1.0, 1e5) as u32;
        let numbers = self.next_replication..self.next_replication + count;
        self.next_replication = numbers.end;
        let policies: Vec<_> = (0..pricings.len())
            .map(|index| PolicySpec {
                name: "priced".to_owned(),
                key: index.to_string(),
                kind: PolicyKind::Priced(pricings[index]),
                options: Default::default(),
            })
            .collect();
        let load = self.load;
        let tasks = numbers
            .flat_map(|number| (0..pricings.len()).map(move |policy| (policy, load, number)));
        let mut counts = vec![[0; 2]; pricings.len()];
        let listen = |_: Event<'_>| (self.listen)(round);
        self.sweep.simulate(&policies, tasks.collect(), listen, |record| {
            let sums = &mut counts[record.policy.parse::<usize>().expect("keys are numbers")];
            *sums = from_fn(|which| sums[which] + <[u64; 2]>::from(record.counts())[which]);
        })?;
        Ok(counts.iter().map(|&[all, blocked]| blocked as f64 / all.max(1) as f64).collect())
    }
}

/// Rounded as it is printed, so that the policy pasted is the one that was tried.
fn pricing_at(position: &Position) -> Pricing {
    let mut pricing = Pricing::default();
    for (weight, &logarithm) in WEIGHTS.iter().zip(position) {
        *(weight.of)(&mut pricing) = rounded(exp(logarithm).min(weight.most), 3);
    }
    pricing
}
