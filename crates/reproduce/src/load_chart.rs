//! One measure against the offered load, with a curve for each policy.

use eonsim_figure::{Axis, Chart, Point, Series};
use eonsim_sim::Results;

/// `axis` is the vertical one. An estimate of 0 is drawn as the upper bound of its interval.
pub fn chart(results: &Results, column: &str, axis: Axis) -> Chart {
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
    let chart = Chart::new(Axis::linear("Offered load (Erlang)"), axis);
    results.plan().policies().map(series).fold(chart, Chart::series)
}
