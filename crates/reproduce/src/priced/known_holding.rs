//! What `priced` gains from known holding times, on each benchmark.

use crate::{
    Outcome,
    benchmarks::BENCHMARKS,
    output::{Output, Table, significant},
};

/// The weights of the terms for holding times were chosen on these benchmarks only.
const CHOSEN_ON: [&str; 3] = ["deeprmsa-nsfnet", "maskrsa-nsfnet", "ptrnet80-nsfnet"];
/// The load, as a multiple of the record. Blocking is then common enough to compare in short runs.
const LOAD: f64 = 1.15;
/// A second load, as a multiple of the first, shows how fast blocking rises.
const STEP: f64 = 1.04;

pub fn run(output: &Output) -> Outcome {
    let columns =
        ["scenario", "chosen_on", "load", "blocking_hidden", "blocking_known", "load_gain"];
    let mut table = Table::new(columns);
    for benchmark in BENCHMARKS {
        let blocking = |load: f64, is_known: bool| -> Outcome<f64> {
            let known = format!("traffic.known_holding={is_known}");
            let settings = [known.as_str(), "run.replications=20"];
            let summary = benchmark.at("cost = 'priced'", load, &settings)?.run()?.summary();
            Ok(summary.number(0, "blocking").ok_or("no blocking was measured")?)
        };
        let load = (LOAD * benchmark.record).round();
        let higher = (STEP * load).round();
        let (hidden, known) = (blocking(load, false)?, blocking(load, true)?);
        // The load at which blocking is as before, if it rises as a power of the load.
        let steps = (hidden / known).ln() / (blocking(higher, true)? / known).ln();
        let gain = (higher / load).powf(steps) - 1.0;
        let is_chosen_on = CHOSEN_ON.contains(&benchmark.scenario);
        let first = [benchmark.scenario.to_owned(), is_chosen_on.to_string(), load.to_string()];
        table.row(first.into_iter().chain([hidden, known, gain].map(|it| significant(it, 3))));
    }
    output.write("holding.csv", table.csv())
}
