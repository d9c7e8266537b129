//! The random traffic of a case, beyond steady Poisson traffic.

use crate::{auditor::Row, case::Case, common::number};
use eonsim_sim::{Results, Table};
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

const PERIOD: f64 = 6.0;
const LAWS: &[&str] = &[
    "'constant'",
    "{ law = 'gamma', cv = 1.5 }",
    "{ law = 'lognormal', cv = 0.5 }",
    "{ law = 'pareto', cv = 0.3 }",
    "{ law = 'weibull', cv = 0.7 }",
];

#[derive(Default)]
pub struct Traffic {
    /// Further keys of `[traffic]`, each after a comma.
    pub keys: String,
}

impl Case {
    /// It has a generator of its own, so that the rest of a case does not depend on it.
    pub fn with_random_traffic(mut self) -> Self {
        let (rng, mut traffic) =
            (&mut Xoshiro256PlusPlus::seed_from_u64(!self.seed), Traffic::default());
        let is_trace = self.trace.is_some();
        for key in ["holding", "gaps"] {
            if rng.random_bool(0.2) && !is_trace {
                traffic.keys += &format!(", {key} = {}", LAWS.choose(rng).unwrap());
            }
        }
        if rng.random_bool(0.3) {
            let steps = if is_trace { "steps = 3" } else { "levels = [1, 0, 3]" };
            traffic.keys += &format!(", profile = {{ period = {PERIOD}, {steps} }}");
        }
        self.traffic = traffic;
        self
    }
}

/// The rows of a table that belong to one policy, which is known by its number.
fn rows_of(table: &Table, policy: usize) -> Vec<usize> {
    let is_its = |&row: &usize| table.get(row, "policy").unwrap().to_string() == policy.to_string();
    (0..table.rows().len()).filter(is_its).collect()
}

/// `times.csv` has the counts of the log, and the utilization of the summary.
pub fn check_times(case: &Case, log: &[Row], results: &Results) -> Result<(), String> {
    let Some((_, table)) = results.tables().into_iter().find(|it| it.0 == "times") else {
        return if case.traffic.keys.contains("profile") { Err("no times".into()) } else { Ok(()) };
    };
    for (policy, log) in log.chunk_by(|a, b| a.policy == b.policy).enumerate() {
        let rows = rows_of(&table, policy);
        for (step, &row) in rows.iter().enumerate() {
            let is_in_step =
                |it: &&Row| (it.time % PERIOD / PERIOD * rows.len() as f64) as usize == step;
            let stated = ["requests", "blocked"].map(|column| number(&table, row, column));
            if stated != requests_and_blocked(log.iter().filter(is_in_step)) {
                return Err(format!("step {step} of policy {policy} has {stated:?}"));
            }
        }
        // The steps of a trace are not all measured for equally long.
        if case.trace.is_none() {
            let sum: f64 = rows.iter().map(|&row| number(&table, row, "utilization")).sum();
            let (mean, stated) =
                (sum / rows.len() as f64, number(&results.summary(), policy, "utilization"));
            if (mean - stated).abs() > 1e-6 {
                return Err(format!("the steps of policy {policy} use {mean}, not {stated}"));
            }
        }
    }
    Ok(())
}

fn requests_and_blocked<'a>(rows: impl Iterator<Item = &'a Row>) -> [f64; 2] {
    let mut decided = Vec::from_iter(rows.filter(|it| ["accept", "block"].contains(&&*it.event)));
    decided.dedup_by_key(|row| row.id);
    let blocked = decided.iter().filter(|it| it.event == "block");
    [decided.iter().map(|it| it.weight()).sum(), blocked.map(|it| it.weight()).sum()]
}
