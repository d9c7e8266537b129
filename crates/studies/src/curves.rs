//! Blocking against load, as one panel of a figure.

use eonsim_figure::{Axis, Chart, Point, Series};
use eonsim_sim::Results;

pub fn blocking(results: &Results) -> Chart {
    let (plan, points) = (results.plan(), results.points());
    let load = Axis::linear(if plan.is_normalized() { "Normalized load" } else { "Load (Erlang)" });
    let chart = Chart::new(load, Axis::log("Blocking probability")).title(plan.title());
    plan.policies().fold(chart, |chart, policy| {
        let drawn = points.iter().filter(|point| point.policy() == policy).map(|point| {
            let (load, blocking) = (point.load(), point.blocking());
            if blocking.value == 0.0 {
                Point::upper_bound(load, blocking.high)
            } else {
                Point::new(load, blocking.value).interval(blocking.low, blocking.high)
            }
        });
        chart.series(Series::new(policy, drawn))
    })
}
