//! Figures of the cut-set bound, and of a capacity search.

use super::{curves::x_label, figure::Figure};
use crate::{Error, error::Result, key_label::KeyLabel, readable::capacity_measure};
use eonsim_figure::{Axis, Chart, Point, Series};
use eonsim_sim::{Bound, Plan, Scenario, Table, Value};
use std::path::Path;

/// A vertical line at the cut-set bound of one variant.
pub struct BoundMarker {
    /// The label of the results that the variant belongs to.
    source: String,
    bound: Bound,
    x: f64,
}

impl BoundMarker {
    /// The markers of all variants. A folder stores no traffic matrix, so the scenario is read again
    /// and must be unchanged.
    pub fn all(
        path: &Path,
        source: &str,
        plan: &Plan,
        blocking: f64,
        x: &str,
    ) -> Result<Vec<Self>> {
        if !["load", "erlang", "true_erlang"].contains(&x) {
            let help = "draw against load, erlang or true_erlang";
            return Err(Error::input(
                "--bound",
                format!("the bound is a load, so it has no place on an axis of {x:?}"),
                help,
            ));
        }
        let fault = |cause: &str| {
            let help = "run this in the scenario's folder, with its files as they were";
            Error::input(
                path.display(),
                format!("--bound needs the scenario's files, {cause}"),
                help,
            )
        };
        let scenario = Scenario::from_toml(plan.resolved_scenario())
            .map_err(|error| fault(&format!("and cannot read them: {error}")))?;
        let [now, then] =
            [scenario.plan(), plan].map(|it| it.variants().iter().map(Plan::model_digest));
        if !now.eq(then) {
            return Err(fault("and they have changed since the run"));
        }
        let marker = |bound: Bound| {
            let own = plan.variants().iter().find(|one| is_for(&bound, one)).unwrap_or(plan);
            let x = match x {
                "load" => bound.load,
                "erlang" => bound.erlang,
                _ => bound.erlang * own.true_load_share(),
            };
            Self { source: source.to_owned(), bound, x }
        };
        Ok(scenario.bound(blocking)?.into_iter().map(marker).collect())
    }
}

fn is_for(bound: &Bound, plan: &Plan) -> bool {
    bound.varied.iter().map(|(key, value)| (key.as_str(), value.clone())).eq(plan.varied())
}

fn percent(fraction: f64) -> String {
    let rounded: f64 = format!("{:.5e}", 100.0 * fraction).parse().unwrap_or(fraction);
    format!("{rounded}%")
}

fn certainty(proved: bool) -> &'static str {
    if proved { "proved" } else { "an estimate" }
}

/// Adds the markers of the variants `shown`. Their labels name only the settings in which they differ.
pub fn with_bound_markers(chart: Chart, markers: &[BoundMarker], shown: &[&Plan]) -> Chart {
    let mut lines = Vec::<&BoundMarker>::new();
    for marker in
        markers.iter().filter(|marker| shown.iter().any(|plan| is_for(&marker.bound, plan)))
    {
        if marker.x.is_finite() && lines.iter().all(|line| line.x != marker.x) {
            lines.push(marker);
        }
    }
    lines.iter().fold(chart, |chart, BoundMarker { source, bound, x }| {
        let differs = |setting: &&_| lines.iter().any(|it| !it.bound.varied.contains(setting));
        let settings = bound.varied.iter().filter(differs);
        let settings: String = settings
            .map(|(key, value)| format!(", {}", KeyLabel::new(key).setting(value)))
            .collect();
        let name = format!(
            "cut-set bound at {} ({}){settings}",
            percent(bound.blocking),
            certainty(bound.proved)
        );
        let source = if lines.iter().all(|it| it.source == *source) { "" } else { source };
        chart.vertical_line(*x, super::curves::with_prefix(source, &name))
    })
}

/// Draws the table of a capacity search, with the cut-set bounds if the table has them.
pub fn plot_capacities(table: &Table, plan: &Plan) -> Figure {
    let rows = || 0..table.rows().len();
    let number = |row, column| table.number(row, column).unwrap_or(f64::NAN);
    let text = |row, column| table.get(row, column).map(Value::to_string).unwrap_or_default();
    let name = |row| {
        let setting =
            |(key, _)| Some(format!(", {}", KeyLabel::new(key).setting(table.get(row, key)?)));
        let keys = plan.varied().into_iter().filter_map(setting);
        text(row, "policy") + &keys.collect::<String>()
    };
    let x = Axis::categories("Policy", rows().map(name).collect());
    let carried = rows().map(|row| {
        Point::new(row as f64, number(row, "load"))
            .interval(number(row, "load_low"), number(row, "load_high"))
    });
    let (measure, target) = (capacity_measure(table).replace('_', " "), number(0, "target"));
    let goal = match measure.as_str() {
        "blocking" | "bandwidth blocking" => format!("{} {measure}", percent(target)),
        _ => format!("{measure} {target}"),
    };
    let carried = Series::new(format!("load at {goal}"), carried);
    let chart = Chart::new(x, Axis::linear(x_label("load", plan)));
    let chart = chart.title(plan.title()).series(carried.markers_only());
    let proved = rows().all(|row| table.get(row, "bound_proved") == Some(&Value::Flag(true)));
    let name = format!("cut-set bound ({})", certainty(proved));
    let chart = if rows().all(|row| table.number(row, "bound").is_none()) {
        chart
    } else if rows().all(|row| number(row, "bound") == number(0, "bound")) {
        chart.horizontal_line(number(0, "bound"), name)
    } else {
        let bounds = rows().map(|row| Point::new(row as f64, number(row, "bound")));
        chart.series(Series::new(name, bounds).markers_only())
    };
    Figure(chart.into())
}

/// Saves a map of the network with the cut of `bound` highlighted. The scenario must not be varied.
pub fn save_cut_map(scenario: &Scenario, bound: &Bound, path: &Path) -> Result {
    if scenario.variants().len() > 1 {
        let help = "choose one by giving each varied or averaged key a value with --set";
        return Err(Error::input("--map", "the scenario has several variants", help));
    }
    if bound.nodes.is_empty() {
        return Err(Error::input(
            "--map",
            bound.notes.join("; "),
            "there is no cut to draw, so leave it out",
        ));
    }
    let caption = format!(
        "The tightest cut{}. It blocks {} of all requests at load {} ({}).",
        if bound.exhaustive { "" } else { " that was found" },
        percent(bound.blocking),
        crate::readable::four_digits(bound.load),
        certainty(bound.proved)
    );
    let map = crate::map::network_map(scenario.network().topology(), |_| None);
    let map = map.title(scenario.plan().title());
    let map = map.highlight(bound.links.iter().copied(), bound.nodes.iter().copied(), caption);
    super::figure::save(path, |format| map.render(format))
}
