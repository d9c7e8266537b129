//! The load that first fit and MSCL carry on each benchmark. These are the baselines in the figures
//! of the records and of defragmentation.

use crate::{
    Outcome,
    benchmarks::BENCHMARKS,
    output::{Output, Table, estimate_cells},
};

/// The baseline of the published studies, and the strongest heuristic that is known.
const FIRST_FIT: &str = "routing = 'ksp', k = 5, ties = 'networkx'";
const MSCL: &str = "routing = 'ff-ksp', k = 50, cost = 'hops', fit = 'mscl'";

/// MSCL is slow, so it gets few replications. For a fair comparison, `priced` is measured again on
/// the same replications.
const REPLICATIONS: u32 = 20;

pub fn run(output: &Output) -> Outcome {
    let columns = ["first_fit", "mscl", "priced"]
        .map(|name| ["", "_low", "_high"].map(|end| format!("{name}{end}")));
    let mut table = Table::new(["scenario".to_owned()].into_iter().chain(columns.concat()));
    for benchmark in BENCHMARKS {
        let loads = [
            benchmark.capacity(FIRST_FIT, 0.8, 1000)?,
            benchmark.capacity(MSCL, 1.05, REPLICATIONS)?,
            benchmark.capacity("cost = 'priced'", 1.05, REPLICATIONS)?,
        ];
        table.row(
            [benchmark.scenario.to_owned()].into_iter().chain(loads.map(estimate_cells).concat()),
        );
    }
    output.write("baselines.csv", table.csv())
}
