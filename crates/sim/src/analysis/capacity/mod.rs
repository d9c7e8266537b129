//! The load that each policy carries at a given blocking. `docs/statistics.md` gives the method.

mod average;
mod curve;
mod goal;
mod search;
mod target;

pub use goal::{Capacity, CapacitySearch};

use crate::{
    error::RunError,
    run::{Event, Results, Sweep, Task},
    scenario::Scenario,
    stats::{Effort, Load, Table, Value},
};
use curve::{Curve, SearchStop};
use eonsim_input::InputError;
use std::{collections::HashSet, ops::ControlFlow};
use target::Target;

/// The half-width of a load's interval, relative to the load, unless `precision` asks for less.
const PRECISION: f64 = 0.01;
/// The replications at one load, where a scenario has no `max_replications`.
const BUDGET: u32 = 1000;

/// Whether it makes sense to ask at which load the scenario reaches this blocking.
pub(crate) fn check_goal(scenario: &Scenario, blocking: f64) -> Result<(), InputError> {
    Target::new(scenario.plan(), "blocking", blocking)?;
    check_load_can_vary(scenario)
}

fn check_load_can_vary(scenario: &Scenario) -> Result<(), InputError> {
    if scenario.variants().iter().any(|variant| variant.model.traffic.trace.is_some()) {
        return Err(InputError::new(
            scenario.name(),
            "a trace has one load, so no other can be tried",
        )
        .with_help("give `loads` and a demand under [traffic] instead of `trace`"));
    }
    Ok(())
}

impl<'a> CapacitySearch<'a> {
    /// A search for the loads at which the blocking probability is `blocking`.
    ///
    /// # Errors
    /// `blocking` is not from 10⁻⁹ to 0.99, or the scenario's load cannot be varied.
    pub fn new(scenario: &'a Scenario, blocking: f64) -> Result<Self, RunError> {
        check_goal(scenario, blocking)?;
        Ok(Self::with_target(scenario, Target::blocking(blocking)))
    }

    /// A search for the loads at which a mean or share of the summary, such as `bandwidth_blocking`,
    /// is `target`. The measure must be positive there, and rise or fall steadily with the load.
    ///
    /// # Errors
    /// There is no such measure, it cannot be `target`, or the scenario's load cannot be varied.
    pub fn of(scenario: &'a Scenario, measure: &str, target: f64) -> Result<Self, RunError> {
        let target = Target::new(scenario.plan(), measure, target)?;
        check_load_can_vary(scenario)?;
        Ok(Self::with_target(scenario, target))
    }

    fn with_target(scenario: &'a Scenario, target: Target) -> Self {
        let Effort { replications, precision, max_replications } = scenario.plan().effort;
        Self {
            scenario,
            target,
            precision: precision.map_or(PRECISION, |asked| asked.min(PRECISION)),
            budget: precision.map_or(replications.max(BUDGET), |_| max_replications),
        }
    }

    /// Computes what `results` lacks for the search, as [`Sweep::run`] does for a sweep.
    ///
    /// # Panics
    /// If `sweep` or `results` is for another scenario.
    pub fn run(
        &self,
        sweep: &Sweep<'_>,
        results: &mut Results,
        mut listen: impl FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Result<(), RunError> {
        assert!(std::ptr::eq(sweep.scenario, self.scenario), "the sweep is for another scenario");
        loop {
            let (mut tasks, mut seen) = (Vec::new(), HashSet::new());
            for (variant, one) in self.scenario.variants().iter().enumerate() {
                let (plan, part) = (one.plan(), results.of(one.plan()));
                for (policy, (_, key)) in plan.policies.iter().enumerate() {
                    match self.search_stored(one, results, policy) {
                        Ok(_) => {}
                        Err(SearchStop::NeedsReplications(Load { stated: load, .. }, count)) => {
                            tasks.extend(
                                (0..count)
                                    .filter(|&number| !part.has(policy, load, number))
                                    .filter(|&it| {
                                        seen.insert((&plan.model, key, load.to_bits(), it))
                                    })
                                    .map(|number| Task { variant, policy, load, number }),
                            )
                        }
                        Err(SearchStop::NoSolution(error)) => return Err(error.into()),
                    }
                }
            }
            if tasks.is_empty() {
                return Ok(());
            }
            sweep.execute(tasks, results, &mut listen)?;
        }
    }

    /// The capacity of each policy whose search `results` completes.
    pub fn found(&self, results: &Results) -> Vec<Capacity> {
        let (mut found, mut rest) = (Vec::new(), self.scenario.variants());
        for size in self.scenario.plan().groups().map(<[_]>::len) {
            let group = rest.split_off(..size).expect("each plan has its scenario");
            let seeds: HashSet<_> = group.iter().map(|variant| variant.model.seed).collect();
            for policy in 0..group[0].policies.len() {
                let each =
                    group.iter().map(|variant| self.search_stored(variant, results, policy).ok());
                match each.collect::<Option<Vec<_>>>() {
                    Some(each) if size > 1 => found.push(average::mean(&each, seeds.len() < size)),
                    one => found.extend(one.into_iter().flatten()),
                }
            }
        }
        found
    }

    /// The same as the table of `capacity.csv`.
    pub fn table(&self, results: &Results) -> Table {
        let rows: Vec<_> = self.found(results).into_iter().map(|one| (one, self.target)).collect();
        let mut table = Table::of(
            &rows,
            &[
                ("policy", |(one, _)| Value::Text(one.policy.clone())),
                ("load", |(one, _)| Value::measured(one.load.value)),
                ("load_low", |(one, _)| Value::measured(one.load.low)),
                ("load_high", |(one, _)| Value::measured(one.load.high)),
                ("erlang", |(one, _)| Value::measured(one.erlang)),
                ("blocking", |(_, target)| match target.name {
                    "blocking" => Value::Number(target.value),
                    _ => Value::Empty,
                }),
                ("replications", |(one, _)| Value::Count(one.replications.into())),
                ("requests", |(one, _)| Value::Count(one.requests)),
                ("precision_met", |(one, _)| Value::Flag(one.precision_met)),
            ],
        );
        for (at, (key, _)) in self.scenario.plan().varied().into_iter().enumerate() {
            table.push(key, |row| rows[row].0.varied[at].1.clone());
        }
        let Target { name, value, .. } = self.target;
        table.with(&[("measure", Value::Text(name.to_owned())), ("target", Value::Number(value))])
    }

    /// Runs the search on the stored results, and stops at the first replication that is missing.
    /// It keeps no state, so it takes the same steps however it was interrupted and whatever else
    /// is stored.
    fn search_stored(
        &self,
        variant: &Scenario,
        results: &Results,
        policy: usize,
    ) -> Result<Capacity, SearchStop> {
        let search = CapacitySearch::with_target(variant, self.target);
        search::capacity(&mut Curve::new(&search, results.of(variant.plan()), policy), &search)
    }
}

impl Scenario {
    /// The load that each policy carries at the given blocking probability, found on all cores.
    ///
    /// ```
    /// let scenario = eonsim_sim::Scenario::from_toml(
    ///     r#"
    ///     network = { topology = { gabriel = { nodes = 2 } }, slots = 10 }
    ///     traffic = { loads = [5], slots = 1 }
    ///     "#,
    /// )?;
    /// let load = scenario.capacity(0.01)?[0].load;
    /// assert!((load.value - 4.46).abs() < 0.1); // as in the tables of Erlang B
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn capacity(&self, blocking: f64) -> Result<Vec<Capacity>, RunError> {
        let search = CapacitySearch::new(self, blocking)?;
        let mut results = Results::new(self.plan().clone());
        search.run(&Sweep::new(self), &mut results, |_| ControlFlow::Continue(()))?;
        Ok(search.found(&results))
    }
}
