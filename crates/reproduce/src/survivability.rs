//! The blocking and the availability under restoration and under each kind of protection.

use crate::{
    Outcome,
    output::{Output, columns_of},
};
use eonsim_figure::{Axis, Chart, Panels, Point, Series};
use eonsim_sim::{Results, Scenario};

const COLUMNS: &str = "policy load blocking blocking_low blocking_high availability \
                       availability_low availability_high failures dropped utilization backup_share";

pub fn run(output: &Output) -> Outcome {
    let results = Scenario::load("survival", &[""; 0])?.run()?;
    let columns: Vec<_> = COLUMNS.split(' ').collect();
    output.write("survival.csv", columns_of(&results, &columns)?.csv())?;
    let charts = vec![
        chart(&results, "blocking", "Blocking probability"),
        chart(&results, "unavailability", "1 − availability"),
    ];
    output.write("survival.svg", Panels::new(2, charts).title(results.plan().title()).svg())
}

fn chart(results: &Results, column: &str, label: &str) -> Chart {
    let all = results.points();
    let series = |policy: &str| {
        let points = all.iter().filter(|point| point.policy() == policy).filter_map(|point| {
            let (load, estimate) = (point.load(), point.estimate(column)?);
            Some(match estimate.value {
                0.0 => Point::upper_bound(load, estimate.high),
                value => Point::new(load, value).interval(estimate.low, estimate.high),
            })
        });
        Series::new(policy, points)
    };
    let chart =
        Chart::new(Axis::linear("Offered load (Erlang)"), Axis::log(label).range(Some(1e-5), None));
    results.plan().policies().map(series).fold(chart, Chart::series)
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
