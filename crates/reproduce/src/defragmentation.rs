//! The gain from defragmentation: against the cut-set bound, and for each connection that is moved.

use crate::{
    Outcome,
    benchmarks::{BENCHMARKS, Benchmark, LoadEstimate, TARGET_BLOCKING},
    output::{Output, Table, estimate_cells, significant},
};

/// The load that a policy carries, and the connections that it moves there for each request.
fn measure(
    benchmark: &Benchmark,
    policy: &str,
    guess: f64,
    replications: u32,
) -> Outcome<(LoadEstimate, f64)> {
    let load = benchmark.capacity(policy, guess, replications)?;
    let summary = benchmark.at(policy, load.value, &[])?.run()?.summary();
    Ok((load, summary.number(0, "moves_per_request").ok_or("no moves were counted")?))
}

/// `priced` with three hitless moves on every benchmark, beside the benchmark's cut-set bound.
pub fn limits(output: &Output) -> Outcome {
    let mut table =
        Table::new("scenario moves moves_low moves_high moves_per_request cut proved".split(' '));
    for benchmark in &BENCHMARKS {
        let cut = benchmark.at("", 1.0, &[])?.bound(TARGET_BLOCKING)?.remove(0);
        let (load, moves_per_request) = measure(
            benchmark,
            "cost = 'priced', moves = 3",
            0.9 * cut.load / benchmark.record,
            100,
        )?;
        let rest =
            [significant(moves_per_request, 2), significant(cut.load, 4), cut.proved.to_string()];
        table.row([&[benchmark.scenario.to_owned()], &estimate_cells(load)[..], &rest].concat());
    }
    output.write("limits.csv", table.csv())
}

const SCENARIOS: [&str; 2] = ["deeprmsa-nsfnet", "ptrnet80-nsfnet"];
/// Each routing's name, its keys, and a guess at the load that it carries, relative to the record.
const ROUTINGS: [(&str, &str, f64); 2] = [
    ("first fit", "routing = 'ksp', k = 5, cost = 'hops'", 1.0),
    ("priced", "cost = 'priced'", 1.15),
];
/// The kinds of defragmentation. The first, which moves nothing, is the baseline for the gains.
const KINDS: [&str; 7] = [
    "moves = 0",
    "moves = 1",
    "moves = 3",
    "moves = 1, hitless = false",
    "moves = 3, hitless = false",
    "defragment_every = 1000",
    "defragment_every = 100",
];

/// Each kind of move under two routings.
pub fn kinds(output: &Output) -> Outcome {
    let mut table = Table::new(
        "scenario routing kind load load_low load_high gain moves_per_request gain_per_move"
            .split(' '),
    );
    for benchmark in BENCHMARKS.iter().filter(|it| SCENARIOS.contains(&it.scenario)) {
        for (routing, keys, guess) in ROUTINGS {
            let mut load_without_moves = None;
            for kind in KINDS {
                // Few replications will do: with common requests, a gain varies less than a load.
                let (load, moves_per_request) =
                    measure(benchmark, &format!("{keys}, {kind}"), guess, 20)?;
                let gain = load.value / *load_without_moves.get_or_insert(load.value) - 1.0;
                let gain_per_move = if moves_per_request > 0.0 {
                    significant(gain / moves_per_request, 2)
                } else {
                    String::new()
                };
                let labels = [benchmark.scenario, routing, kind].map(str::to_owned);
                table.row(
                    [
                        labels,
                        estimate_cells(load),
                        [significant(gain, 3), significant(moves_per_request, 2), gain_per_move],
                    ]
                    .concat(),
                );
            }
        }
    }
    output.write("moves.csv", table.csv())
}
