//! What a backup path costs in blocking, and how much of that an exact search saves.

use crate::{
    Outcome,
    output::{Output, summaries},
};
use eonsim_figure::Panels;
use eonsim_sim::Scenario;
use eonsim_study::fronts;

pub fn run(output: &Output) -> Outcome {
    let networks = [
        ["title=euro28", "network.topology=euro28"],
        ["title=Gabriel graph, 75 nodes", "network.topology={ gabriel = { nodes = 75 } }"],
    ];
    let mut all = Vec::new();
    for settings in networks {
        let results = Scenario::load("protection", &settings)?.run()?;
        if results.points().iter().any(|point| point.search_limit_hits() > 0) {
            return Err("a search hit its limit, so the figure would not be exact".into());
        }
        all.push(results);
    }
    output.write("protection.csv", summaries(&all).csv())?;
    output.write(
        "protection.svg",
        Panels::new(2, all.iter().map(fronts::blocking_chart).collect()).svg(),
    )
}
