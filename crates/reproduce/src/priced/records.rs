//! The load carried at 0.1% blocking, with default and tuned weights, beside the published records.

use super::scenario;
use crate::{
    Outcome,
    benchmarks::{BENCHMARKS, Benchmark, TARGET_BLOCKING},
    output::{Output, Table, significant},
};
use eonsim_sim::{Estimate, Sweep};
use std::ops::ControlFlow;

/// What `priced` achieves on one benchmark, with the default weights and with tuned weights.
struct BenchmarkResult {
    blocking_at_record: Estimate,
    default_load: Estimate,
    tuned_load: Estimate,
    weights: String,
}

fn blocking_at_record(benchmark: &Benchmark, replications: u32) -> Outcome<Estimate> {
    let results = scenario(benchmark, &["{}"], benchmark.record, replications)?.run()?;
    Ok(results.points()[0].blocking())
}

fn measure(benchmark: &Benchmark) -> Outcome<BenchmarkResult> {
    eprintln!("{}", benchmark.scenario);
    let untuned = scenario(benchmark, &["{}"], benchmark.record, 10)?;
    // These are the defaults of `eonsim tune`.
    let weights =
        Sweep::new(&untuned).tune(3e-3, 16, |_| ControlFlow::Continue(()))?.weights_toml();
    let found =
        scenario(benchmark, &["{}", &weights], benchmark.record, 10)?.capacity(TARGET_BLOCKING)?;
    Ok(BenchmarkResult {
        blocking_at_record: blocking_at_record(benchmark, 50)?,
        default_load: found[0].load,
        tuned_load: found[1].load,
        weights,
    })
}

pub fn run(output: &Output) -> Outcome {
    let rows = BENCHMARKS.iter().map(measure).collect::<Outcome<Vec<_>>>()?;
    let estimates = ["blocking_at_record", "default", "tuned"]
        .map(|name| ["", "_low", "_high"].map(|end| format!("{name}{end}")));
    let columns = ["scenario", "record", "defragmentation"].map(String::from).into_iter();
    let mut table =
        Table::new(columns.chain(estimates.concat()).chain(["tuned_weights".to_owned()]));
    for (benchmark, row) in BENCHMARKS.iter().zip(&rows) {
        let estimates = [row.blocking_at_record, row.default_load, row.tuned_load]
            .map(|estimate| [estimate.value, estimate.low, estimate.high]);
        let numbers =
            [benchmark.record, benchmark.defragmentation].into_iter().chain(estimates.concat());
        let cells = numbers.map(|number| significant(number, 4)).chain([row.weights.clone()]);
        table.row([benchmark.scenario.to_owned()].into_iter().chain(cells));
    }
    output.write("records.csv", table.csv())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_default_weights_carry_the_record_loads() {
        let blocking = BENCHMARKS.map(|benchmark| blocking_at_record(&benchmark, 6).unwrap().value);
        assert!(
            blocking.iter().filter(|&&share| share <= TARGET_BLOCKING).count() >= 9,
            "{blocking:?}"
        );
    }
}
