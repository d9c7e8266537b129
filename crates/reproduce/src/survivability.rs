//! The blocking and the availability under restoration and under each kind of protection.

use crate::{
    Outcome,
    load_chart::chart,
    output::{Output, columns_of},
};
use eonsim_figure::{Axis, Panels};
use eonsim_sim::Scenario;

const COLUMNS: &str = "policy load blocking blocking_low blocking_high availability \
                       availability_low availability_high failures dropped utilization backup_share";

pub fn run(output: &Output) -> Outcome {
    let results = Scenario::load("survival", &[""; 0])?.run()?;
    let columns: Vec<_> = COLUMNS.split(' ').collect();
    output.write("survival.csv", columns_of(&results, &columns)?.csv())?;
    let axis = |label| Axis::log(label).range(Some(1e-5), None);
    let charts = vec![
        chart(&results, "blocking", axis("Blocking probability")),
        chart(&results, "unavailability", axis("1 − availability")),
    ];
    output.write("survival.svg", Panels::new(2, charts).title(results.plan().title()).svg())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shared_protection_blocks_less_than_dedicated() {
        let settings = ["traffic.loads=[150]", "run.replications=4", "run.measure={ time = 10 }"];
        let results = Scenario::load("survival", &settings).unwrap().run().unwrap();
        let [shared, dedicated] = [2, 3].map(|row| results.points()[row].blocking());
        assert!(shared.high < dedicated.low, "{shared:?}, {dedicated:?}");
    }
}
