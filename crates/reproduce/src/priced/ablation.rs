//! An ablation of the priced score: the blocking with each term's weight at 0, at 1.07 times the
//! record load.

use super::scenario;
use crate::{
    Outcome,
    benchmarks::BENCHMARKS,
    output::{Output, Table, significant},
};

const WITHOUT: [(&str, &str); 6] = [
    ("nothing", "{}"),
    ("congestion", "{ congestion = 0 }"),
    ("position", "{ position = 0 }"),
    ("contact", "{ contact = 0 }"),
    ("options", "{ options = 0 }"),
    ("all", "{ congestion = 0, position = 0, contact = 0, options = 0 }"),
];

pub fn run(output: &Output) -> Outcome {
    let mut table =
        Table::new("scenario load without blocking blocking_low blocking_high".split(' '));
    let mut log_ratios = [0.0; WITHOUT.len()];
    for benchmark in BENCHMARKS {
        let load = (1.07 * benchmark.record).round();
        let results =
            scenario(&benchmark, &WITHOUT.map(|(_, weights)| weights), load, 30)?.run()?;
        let all: Vec<_> = results.points().iter().map(|point| point.blocking()).collect();
        for (index, blocking) in all.iter().enumerate() {
            log_ratios[index] += (blocking.value / all[0].value).ln();
            let numbers = [blocking.value, blocking.low, blocking.high]
                .map(|probability| significant(probability, 3));
            let labels =
                [benchmark.scenario.to_owned(), load.to_string(), WITHOUT[index].0.to_owned()];
            table.row([labels, numbers].concat());
        }
    }
    for ((term, _), sum) in WITHOUT.iter().zip(log_ratios).skip(1) {
        let ratio = (sum / BENCHMARKS.len() as f64).exp();
        println!("Without {term}, blocking is {ratio:.2} times as high, in the geometric mean.");
    }
    output.write("terms.csv", table.csv())
}
