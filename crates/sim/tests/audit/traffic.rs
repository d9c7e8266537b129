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
    /// Each one's name is `c` and its place here, and that place is its priority too.
    pub classes: Vec<Class>,
}

#[derive(Clone, Copy, Default)]
pub struct Class {
    pub max_km: Option<f64>,
    pub protection: Option<&'static str>,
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
        if rng.random_bool(0.55) {
            self.add_classes(rng);
        }
        let has_times =
            is_trace || self.failures.is_some() || self.traffic.keys.contains("profile");
        if !has_times && rng.random_bool(0.25) {
            self.traffic.keys += ", load_unit = 'requests'";
        }
        self
    }

    fn add_classes(&mut self, rng: &mut Xoshiro256PlusPlus) {
        let may_share = !self.core_change && !self.has_actual_loading();
        let protection = [None, None, Some("dedicated"), may_share.then_some("shared")];
        let mut classes = [Class::default(); 3];
        classes[2].protection = *protection.choose(rng).unwrap();
        classes[rng.random_range(1..3)].max_km =
            (self.optics.is_none() && rng.random_bool(0.7)).then_some(400.0);
        let unit = if self.has_formats { "gbps = [50, 75]" } else { "slots = [2, 3]" };
        let own = [
            "holding_time = 2",
            &*format!("share = 0.2, {unit}, holding = 'constant'"),
            &*format!("matrix = \"source,target\\nn0,n1\\nn2,n0\", profile = {{ period = {PERIOD}, levels = [2, 1] }}"),
        ]
        .map(str::to_owned);
        let table = |(at, class): (usize, &Class)| {
            let mut keys = format!("name = 'c{at}', priority = {at}");
            keys.extend(class.max_km.map(|km| format!(", max_km = {km}")));
            keys.extend(class.protection.map(|name| format!(", protection = '{name}'")));
            keys.extend(
                (self.trace.is_none() && rng.random_bool(0.5)).then(|| format!(", {}", own[at])),
            );
            format!("{{ {keys} }},")
        };
        let tables: String = classes.iter().enumerate().map(table).collect();
        self.traffic.keys += &format!(", classes = [{tables}]");
        self.traffic.classes = classes.to_vec();
        if let Some(trace) = &mut self.trace {
            let row = |(at, line): (usize, &str)| match at {
                0 => format!("{line},class\n"),
                _ => format!("{line},c{}\n", rng.random_range(0..3)),
            };
            *trace = trace.lines().enumerate().map(row).collect();
        }
        let has_sub_bands = self.has_sub_bands();
        for policy in &mut self.policies {
            let has = |words: &[&str]| words.iter().any(|word| policy.contains(word));
            let is_refused = match classes[2].protection {
                Some("dedicated") => has(&["ksp", "filtered", "cost", "moves", "defragment"]),
                Some(_) => has(&["moves", "defragment"]),
                None => false,
            };
            if is_refused {
                *policy = ["fit = 'last'", "disjoint = 'node'"].choose(rng).unwrap().to_string();
            }
            let preempts = rng.random_bool(0.7) && !has_sub_bands;
            policy.extend(preempts.then_some(", preemption = true"));
        }
    }

    /// The class of a row's request. It asks for nothing if there are no classes.
    pub fn class(&self, row: &Row) -> Class {
        self.traffic.classes.get(row.priority()).copied().unwrap_or_default()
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

/// `classes.csv` has the counts of the log.
pub fn check_classes(case: &Case, log: &[Row], results: &Results) -> Result<(), String> {
    let table = results.tables().into_iter().find(|it| it.0 == "classes").map(|it| it.1);
    for (policy, log) in log.chunk_by(|a, b| a.policy == b.policy).enumerate() {
        for class in 0..case.traffic.classes.len() {
            let table = table.as_ref().ok_or("no classes")?;
            let stated =
                ["requests", "blocked"].map(|it| number(table, rows_of(table, policy)[class], it));
            if stated != requests_and_blocked(log.iter().filter(|it| it.priority() == class)) {
                return Err(format!("class {class} of policy {policy} has {stated:?}"));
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
