//! How much traffic `cost = "priced"` carries: against the published records, with each term of its
//! score left out, and on networks that played no part in choosing its weights.

pub mod ablation;
pub mod known_holding;
pub mod records;
pub mod unseen;

use crate::{Outcome, benchmarks::Benchmark};
use eonsim_sim::Scenario;

/// A benchmark at `load`, with a priced policy for each inline table of `weights`.
fn scenario(
    benchmark: &Benchmark,
    weights: &[&str],
    load: f64,
    replications: u32,
) -> Outcome<Scenario> {
    let policy =
        |(name, weights)| format!("{{ name = '{name}', cost = 'priced', weights = {weights} }}");
    let policies: Vec<_> = weights.iter().enumerate().map(policy).collect();
    let settings = [
        format!("policies=[{}]", policies.join(", ")),
        format!("traffic.loads=[{load}]"),
        format!("run.replications={replications}"),
    ];
    Ok(Scenario::load(benchmark.scenario, &settings)?)
}
