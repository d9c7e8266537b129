//! Blocking against launch power, under both loadings, with and without a margin.

use crate::{
    Outcome,
    output::{Output, columns_of},
};
use eonsim_sim::Scenario;
use eonsim_study::Plot;

const POWER: &str = "physical.launch_dbm_per_slot";
const LOADING: &str = "physical.loading";
const MARGIN: &str = "modulation.margin_db";

pub fn run(output: &Output) -> Outcome {
    let results = Scenario::load("launch", &[""; 0])?.run()?;
    let measures = "blocking blocking_low blocking_high blocked blocked_noise blocked_harm mean_slots mean_snr_db";
    let columns: Vec<_> = [LOADING, MARGIN, POWER].into_iter().chain(measures.split(' ')).collect();
    output.write("launch.csv", columns_of(&results, &columns)?.csv())?;
    let plot = Plot::default().x(POWER);
    output.write("launch.svg", plot.series(MARGIN).panels(LOADING).of(&results)?.svg())
}
