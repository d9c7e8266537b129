//! What a user should know before trusting the results.

use super::results::Results;
use crate::stats::{Plan, Point};

/// With this many failures, the 95% confidence interval of their count is about ±20%.
const ENOUGH_FAILURES: u64 = 100;

impl Results {
    /// Warnings about the reliability of the results, each with its cause and its remedy.
    pub fn warnings(&self) -> Vec<String> {
        let points = self.points();
        let checks = [
            precision,
            search_limit,
            few_failures,
            trend,
            fairness,
            classes,
            first_block,
            outdated,
        ];
        checks.into_iter().filter_map(|check| check(&points)).collect()
    }
}

fn precision(points: &[Point<'_>]) -> Option<String> {
    let missed: Vec<_> =
        points.iter().filter(|point| point.precision_met() == Some(false)).collect();
    let first = missed.first()?;
    Some(format!(
        "{} of {} points did not reach `run.precision`, the first being {}, after {} replications. \
         Raise `run.max_replications` or `run.measure`, or leave out loads at which almost nothing is blocked",
        missed.len(),
        points.len(),
        name(first),
        first.replications()
    ))
}

fn search_limit(points: &[Point<'_>]) -> Option<String> {
    let first = points.iter().find(|point| point.search_limit_hits() > 0)?;
    Some(format!(
        "{} requests hit `search_limit` and may not have been routed exactly, first under {}. \
         See the column search_limit_hits, and raise the policy's `search_limit`",
        points.iter().map(Point::search_limit_hits).sum::<u64>(),
        name(first)
    ))
}

fn few_failures(points: &[Point<'_>]) -> Option<String> {
    // Members that draw their failures from one random stream see much the same ones.
    let repeats = |point: &Point<'_>| match point.plan.has_independent_members() {
        true => 1,
        false => point.members_or_self().len() as u64,
    };
    let counted = points.iter().filter_map(|it| Some((it.failures()? / repeats(it), it)));
    let (failures, point) = counted.min_by_key(|it| it.0).filter(|it| it.0 < ENOUGH_FAILURES)?;
    Some(format!(
        "{} saw {failures} failures{}, too few to estimate `availability`, `dropped`, or the effect of failures on \
         `blocking` and the other measures. Raise `run.measure` or `run.replications` until the column `failures` is {} or more",
        name(point),
        if repeats(point) > 1 { " for each averaged value" } else { "" },
        ENOUGH_FAILURES * repeats(point)
    ))
}

fn trend(points: &[Point<'_>]) -> Option<String> {
    let first = points.iter().find(|point| point.interval_shows_trend())?;
    Some(format!(
        "the traffic is not steady for {}: blocking changes during the measurement, so the confidence interval \
         from one replication may be far too wide. Raise `run.replications`, or for a trace, list several \
         traces under [average] as its only key, \"traffic.trace\"",
        name(first)
    ))
}

fn fairness(points: &[Point<'_>]) -> Option<String> {
    let members = points.iter().flat_map(Point::members_or_self);
    let biases = members.filter_map(|point| Some((point.fairness()?.bias, point)));
    let (bias, point) = biases.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|it| it.0 > 0.02)?;
    Some(format!(
        "`fairness` may be too low by {bias:.2} or more for {}, because each pair has few blocked requests, \
         and random differences between pairs count as unfair. Raise `run.measure` or `run.replications`",
        name(point)
    ))
}

fn classes(points: &[Point<'_>]) -> Option<String> {
    points.iter().flat_map(Point::members_or_self).any(Point::lacks_classes).then(|| {
        "the stored replications were not counted by the trace's present column `class`, so the tables by class \
         are empty. Run the scenario in a new folder"
            .to_owned()
    })
}

fn first_block(points: &[Point<'_>]) -> Option<String> {
    // A higher load has the same first requests, so it answers for the lower ones.
    let highest = points.iter().map(Point::load).fold(0.0, f64::max);
    let point = points.iter().find(|it| it.load() == highest && it.has_censored_first_block())?;
    Some(format!(
        "`first_block` is empty for {}, because some replications blocked nothing. Add a higher load",
        name(point)
    ))
}

fn outdated(points: &[Point<'_>]) -> Option<String> {
    let changed = points.iter().find_map(|point| corrected_since(point.plan))?;
    Some(format!(
        "an earlier release stored these results, and this one corrects {changed}. \
         Run the scenario again in the same folder, which computes only what has changed"
    ))
}

/// What may be wrong in the results of a plan from before the corrections.
fn corrected_since(plan: &Plan) -> Option<&'static str> {
    if plan.revision > 0 {
        None
    } else if plan.has_full_loading_under_isrs() {
        Some("full loading under the ISRS GN model, which was too optimistic")
    } else if plan.has_failures() {
        Some("`fragmentation` while links are down, and the intervals under random failures")
    } else {
        (!plan.layout.is_plain()).then_some("`fragmentation` where a link lacks a band or a core")
    }
}

fn name(point: &Point<'_>) -> String {
    let varied = point.plan.varied();
    let varied: String = varied.iter().map(|(key, value)| format!(", {key} = {value}")).collect();
    format!("{:?} at load {}{varied}", point.policy(), point.load())
}
