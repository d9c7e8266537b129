//! Closes in on the target in rounds, each with more replications at loads nearer together.

use super::{
    curve::{Curve, CurvePoint, STEPS_PER_DOUBLING, SearchStop, TargetCrossing, step_of},
    goal::{Capacity, CapacitySearch},
};
use crate::{model::Cause, stats::Estimate};
use eonsim_input::InputError;
use libm::{exp, log};
use std::f64::consts::LN_2;

/// The largest distance between the two loads around the crossing, in half-widths of its interval.
/// A larger one would make the interpolation inexact, and a smaller one would need more loads.
const SPACING: f64 = 6.0;
/// The most that the blocking at those two loads should differ, as a ratio.
const STEEP: f64 = 4.0;
const OTHER_MEASURE: &str = "plot the measure against the load, to see which values it takes";

pub(super) fn capacity(
    curve: &mut Curve<'_>,
    search: &CapacitySearch<'_>,
) -> Result<Capacity, SearchStop> {
    let CapacitySearch { scenario, precision, budget, .. } = *search;
    let (least, loads) = (scenario.plan().replications(), &scenario.plan().loads);
    let grown = |count: u32, factor: f64| ((f64::from(count) * factor).ceil() as u32).min(budget);
    let mut near = step_of(loads[loads.len() / 2].stated);
    let (mut count, mut stride, mut longest_stride) =
        (budget.min(2), STEPS_PER_DOUBLING / 8, STEPS_PER_DOUBLING / 4);
    curve.find_direction(near, least.max(2).min(budget))?;
    let target = curve.target.rising(curve.target.value);
    // Where failures alone exceed the target, a load that sees many of them soon shows that.
    if let Some(step) = curve.step_with_many_failures().filter(|&step| step < near)
        && curve.target.is_probability()
        && curve.point_at(step, budget.min(10))?.measure.low > target
    {
        near = step;
    }
    loop {
        let (below, above) = match curve.crossing(|measure| measure.value, count, stride, near)? {
            TargetCrossing::Between(below, above) => (below, above),
            TargetCrossing::Under(measured) if measured.measure.low <= target && count < budget => {
                (count, near) = (grown(count, 4.0), measured.step);
                continue;
            }
            TargetCrossing::Under(measured) => return Err(always_blocks(curve, measured, count)),
            TargetCrossing::Over(measured) => return Err(never_blocks(curve, measured)),
        };
        let value = interpolate(below, above, |measure| measure.value, target);
        near = step_of(value);
        // Across a steep rise, the lower load tells little and the interpolation is inexact.
        let (lower, upper) = (below.measure, above.measure);
        if stride > 1 && upper.low > lower.high && upper.value > STEEP * lower.value {
            (stride, longest_stride) = (stride / 2, stride / 2);
            continue;
        }

        // Aiming a little past the goal mostly saves a further round.
        let width = half_width(below, above);
        let factor =
            if width <= precision { 1.0 } else { (1.2 * (width / precision).powi(2)).min(4.0) };
        let next = grown(count, factor).max(least.min(grown(count, 4.0)));
        let next_width = width * (f64::from(count) / f64::from(next)).sqrt();
        let next_stride = if width.is_finite() {
            1 << ((SPACING * next_width / LN_2 * STEPS_PER_DOUBLING as f64) as i64)
                .clamp(1, longest_stride)
                .ilog2()
        } else {
            stride.min(STEPS_PER_DOUBLING / 16)
        };
        if next > count || next_stride < stride {
            (count, stride) = (next, next_stride.clamp((stride / 4).max(1), 2 * stride));
            continue;
        }

        // The loads whose intervals hold the target make up the interval of the load.
        let mut end = |part| match curve.crossing(part, count, stride, near)? {
            TargetCrossing::Between(below, above) => {
                Ok(Some(interpolate(below, above, part, target)))
            }
            // Failures that the loads near the crossing missed show at a low load, which lasts longer.
            TargetCrossing::Under(measured) if measured.measure.low > target => {
                Err(always_blocks(curve, measured, count))
            }
            _ => Ok(None),
        };
        let ends = match end(|measure| measure.high)? {
            Some(low) => end(|measure| measure.low)?.map(|high| (low, high)),
            None => None,
        };
        let load =
            ends.map(|(low, high)| Estimate { value, low: low.min(value), high: high.max(value) });
        match load {
            Some(load) if load.relative_half_width() <= precision || count == budget => {
                return Ok(conclude(curve, search, load, count));
            }
            None if count == budget => return Err(too_rare(curve, count)),
            _ => count = grown(count, 1.25),
        }
    }
}

/// The logarithm of blocking is nearly straight in that of the load.
fn interpolate(
    below: CurvePoint,
    above: CurvePoint,
    part: fn(Estimate) -> f64,
    target: f64,
) -> f64 {
    let (from, to) = (part(below.measure), part(above.measure));
    let fraction = if from > 0.0 { log(target / from) / log(to / from) } else { target / to };
    below.load * exp(fraction * log(above.load / below.load))
}

/// The half-width that the load's interval should have, relative to the load.
fn half_width(below: CurvePoint, above: CurvePoint) -> f64 {
    if below.measure.value == 0.0 {
        return f64::INFINITY;
    }
    let slope = log(above.measure.value / below.measure.value) / log(above.load / below.load);
    let spread = |measured: CurvePoint| log(measured.measure.high / measured.measure.low);
    (spread(below) + spread(above)) / 4.0 / slope
}

fn conclude(
    curve: &Curve<'_>,
    search: &CapacitySearch<'_>,
    load: Estimate,
    count: u32,
) -> Capacity {
    let (model, plan, name) = (&search.scenario.model, search.scenario.plan(), curve.name());
    let precision_met = load.relative_half_width() <= search.precision;
    let too_wide = (!precision_met).then(|| {
        format!(
            "the capacity of policy {name:?} is known only to {:.2}% after {count} replications. \
             Raise `run.measure`, or `run.max_replications` with `run.precision`",
            100.0 * load.relative_half_width()
        )
    });
    let hits = curve.search_limit_hits();
    let inexact = (hits > 0).then(|| format!("{hits} requests hit the `search_limit` of policy {name:?}, and may not have been routed exactly"));
    Capacity {
        policy: name.to_owned(),
        varied: plan.varied().into_iter().map(|(key, value)| (key.to_owned(), value)).collect(),
        load,
        erlang: model.erlang(load.value),
        replications: count,
        requests: curve.requests_used(),
        precision_met,
        warnings: too_wide
            .into_iter()
            .chain(inexact)
            .chain(model.short_warmup(load.value))
            .map(|warning| plan.about(&warning))
            .collect(),
    }
}

fn no_solution(curve: &Curve<'_>, cause: String, help: &str) -> SearchStop {
    SearchStop::NoSolution(InputError::new(curve.place(), cause).with_help(help))
}

fn always_blocks(curve: &Curve<'_>, measured: CurvePoint, count: u32) -> SearchStop {
    let cause = format!("no load meets the target: {}", even_at(curve, measured));
    let help = match curve.main_cause(measured, count) {
        _ if !curve.target.name.ends_with("blocking") => OTHER_MEASURE,
        Cause::Unreachable => "some pairs of nodes have no path between them",
        Cause::Noise => "some pairs of nodes have too much noise for every modulation format",
        Cause::Failure => "links are down so often that their failures alone block more",
        Cause::Regenerator => "some paths lack the regenerators that the policy needs",
        Cause::Transponder => "some nodes have too few transponders for one connection",
        Cause::Refused => "the policy refuses requests that would fit",
        Cause::Reach => "some pairs of nodes are beyond the reach of every modulation format",
        _ => {
            "some demands are wider than their paths allow, or `run.measure.time` is too short to try lower loads"
        }
    };
    no_solution(curve, cause, help)
}

fn never_blocks(curve: &Curve<'_>, measured: CurvePoint) -> SearchStop {
    let cause = format!("no load reaches the target: {}", even_at(curve, measured));
    let help = match curve.target.name.ends_with("blocking") {
        true => "a replication ends before the network is full: use warmup = \"auto\"",
        false => OTHER_MEASURE,
    };
    no_solution(curve, cause, help)
}

fn even_at(curve: &Curve<'_>, measured: CurvePoint) -> String {
    let (name, value) = (curve.target.name, curve.target.rising(measured.measure.value));
    format!("even at load {:.1e}, the {name} is {value:.2e}", measured.load)
}

fn too_rare(curve: &Curve<'_>, count: u32) -> SearchStop {
    let (name, target) = (curve.target.name, curve.target.value);
    let side = if curve.target.falls { "above" } else { "below" };
    let cause =
        format!("{count} replications are too few to show {name} {side} {target:e} at any load");
    no_solution(curve, cause, "raise `run.measure`, or `run.max_replications` with `run.precision`")
}
