//! Charts of results.

use eonsim_figure::{Axis, Chart, Point, Series};
use eonsim_sim::{Plan, Results};

fn load_axis(plan: &Plan) -> Axis {
    Axis::linear(match plan.true_load_share() {
        _ if plan.is_normalized() => "Normalized load".to_owned(),
        share if share < 1.0 => format!("Stated load (Erlang); the true load is {share:.3} of it"),
        _ => "Load (Erlang)".to_owned(),
    })
}

/// Blocking against load, with the scenario's reference points.
pub fn blocking(results: &Results) -> Chart {
    let (plan, points) = (results.plan(), results.points());
    let mut chart =
        Chart::new(load_axis(plan), Axis::log("Blocking probability")).title(plan.title());
    for policy in plan.policies() {
        let drawn = points.iter().filter(|point| point.policy() == policy).map(|point| match point
            .blocking()
        {
            blocking if blocking.value == 0.0 => Point::upper_bound(point.load(), blocking.high),
            blocking => {
                Point::new(point.load(), blocking.value).interval(blocking.low, blocking.high)
            }
        });
        chart = chart.series(Series::new(policy, drawn));
    }
    let mut names = Vec::new();
    for reference in plan.references() {
        if !names.contains(&&reference.series) {
            names.push(&reference.series);
        }
    }
    for name in names {
        let drawn = plan.references().iter().filter(|reference| reference.series == *name).map(
            |reference| {
                let point = Point::new(reference.load, reference.blocking);
                reference.deviation.map_or(point, |half| {
                    point.interval(reference.blocking - half, reference.blocking + half)
                })
            },
        );
        chart = chart.series(Series::new(name, drawn).markers_only());
    }
    chart
}
