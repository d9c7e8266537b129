//! What regenerators, splitting and grooming gain, and the benchmark for lightpath reuse.

use crate::{
    Outcome,
    load_chart::chart,
    output::{Output, columns_of},
};
use eonsim_figure::{Axis, Panels};
use eonsim_sim::{Results, Scenario};
use eonsim_study::Plot;

const REGENERATORS: &str = "equipment.regenerators";

pub fn regenerators(output: &Output) -> Outcome {
    let results = run("regenerators")?;
    let columns = format!(
        "policy load {REGENERATORS} blocking blocking_low blocking_high blocked blocked_regenerator \
         regenerators_per_connection mean_km utilization"
    );
    write_table(output, "regenerators.csv", &results, &columns)?;
    output.write(
        "regenerators.svg",
        Plot::default().x(REGENERATORS).panels("load").of(&results)?.svg(),
    )
}

pub fn grooming(output: &Output) -> Outcome {
    let results = run("grooming")?;
    let columns = "policy load blocking blocking_low blocking_high bandwidth_blocking \
                   lightpaths_per_connection transponders_in_use power_kw utilization";
    write_table(output, "grooming.csv", &results, columns)?;
    let charts = vec![
        chart(&results, "blocking", Axis::log("Blocking probability")),
        chart(&results, "bandwidth_blocking", Axis::log("Bandwidth blocking probability")),
        chart(&results, "transponders_in_use", Axis::linear("Transponders in use")),
        chart(&results, "power_kw", Axis::linear("Power consumption (kW)")),
    ];
    output.write("grooming.svg", Panels::new(2, charts).title(results.plan().title()).svg())
}

pub fn reuse(output: &Output) -> Outcome {
    let columns = "policy accepted accepted_low accepted_high blocked_refused transponders_in_use utilization";
    write_table(output, "reuse.csv", &run("reuse-nsfnet")?, columns)
}

fn run(scenario: &str) -> Outcome<Results> {
    let results = Scenario::load(scenario, &[""; 0])?.run()?;
    if results.points().iter().any(|point| point.search_limit_hits() > 0) {
        return Err("a search hit its limit, so the figure would not be exact".into());
    }
    Ok(results)
}

fn write_table(output: &Output, name: &str, results: &Results, columns: &str) -> Outcome {
    output.write(name, columns_of(results, &Vec::from_iter(columns.split(' ')))?.csv())
}
