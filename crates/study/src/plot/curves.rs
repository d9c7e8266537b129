//! Charts of results.

use super::view::ViewOptions;
use crate::key_label::KeyLabel;
use eonsim_figure::{Chart, Point, Series};
use eonsim_sim::{Plan, Results};

/// The axis label for a column of the summary, which is a measure or else a varied key.
fn label(column: &str) -> String {
    let measure = Results::measures().find(|(known, _)| *known == column);
    measure.map_or_else(|| KeyLabel::new(column).axis(), |(_, label)| label.to_owned())
}

/// The label of an x axis that shows this column of the summary, or this varied key.
pub fn x_label(column: &str, plan: &Plan) -> String {
    let fraction = plan.true_load_share();
    let stated = match column {
        "load" if plan.is_incremental() => "Offered requests",
        "load" if plan.is_normalized() => "Normalized load",
        "load" | "erlang" if fraction < 1.0 => "Stated load (Erlang)",
        "load" | "erlang" => &label("erlang"),
        _ => return label(column),
    };
    if fraction < 1.0 {
        format!("{stated}; the true load is {fraction:.3} of it")
    } else {
        stated.to_owned()
    }
}

/// The two columns of the summary that a chart shows, and the scale of its y axis.
#[derive(Clone, Copy)]
pub struct PlottedColumns<'a> {
    pub x: &'a str,
    pub y: &'a str,
    y_label: &'a str,
    /// Without a choice, only blocking probabilities are drawn on a log axis.
    pub log: Option<bool>,
}

/// A chart of blocking probability against load, with the scenario's reference points.
pub fn blocking_chart(results: &Results) -> Chart {
    let plot = PlottedColumns::new("load", "blocking", None, [results]);
    plot.chart(&[("", results)]).title(results.plan().title())
}

/// A series, with the names by which it can be chosen.
pub struct Curve {
    /// The policy or reference that it shows.
    pub subject: String,
    /// What the legend calls it.
    pub name: String,
    /// In a varied study, the same name with the scenario's keys, as in "ksp, network.slots = 80".
    pub name_with_keys: Option<String>,
    pub series: Series,
}

impl Curve {
    pub fn is_called(&self, name: &str) -> bool {
        self.subject == name || self.name == name || self.name_with_keys.as_deref() == Some(name)
    }
}

impl<'a> PlottedColumns<'a> {
    /// The first of `sources` that has the column `y` gives its label.
    pub fn new<'r>(
        x: &'a str,
        y: &'a str,
        log: Option<bool>,
        sources: impl IntoIterator<Item = &'r Results>,
    ) -> Self {
        let of_sources =
            sources.into_iter().flat_map(Results::columns).map(|it| (it.name, it.label));
        let known = Results::measures().chain(of_sources).find(|(name, _)| *name == y);
        Self { x, y, y_label: known.map_or(y, |(_, label)| label), log }
    }

    /// A series for each policy of each of `sources`, which are labelled and must not be empty.
    pub fn chart(self, sources: &[(&str, &Results)]) -> Chart {
        self.chart_of(sources[0].1.plan(), self.curves(sources), &ViewOptions::default())
    }

    pub fn chart_of(self, plan: &Plan, curves: Vec<Curve>, view: &ViewOptions) -> Chart {
        let x = view.x.axis(&x_label(self.x, plan), false);
        let chart = Chart::new(x, view.y.axis(self.y_label, self.is_log()));
        let kept = curves.into_iter().filter(|curve| view.keeps(curve));
        kept.map(|curve| curve.series).fold(chart, Chart::series)
    }

    /// A policy's style follows from its position in the scenario, whatever else is drawn. In a further
    /// source, it has a variant of that style.
    pub fn curves(self, sources: &[(&str, &Results)]) -> Vec<Curve> {
        let first = sources[0].1.plan();
        let plans = || sources.iter().map(|(_, results)| results.plan());
        let policies = distinct(plans().flat_map(|plan| plan.policies()));
        // The series are then the sources, which colours tell apart best.
        let one_policy = policies.len() == 1;
        let mut curves = Vec::new();
        for (source, &(label, results)) in sources.iter().enumerate() {
            let points = self.points(results);
            for policy in results.plan().policies() {
                let name = if one_policy && !label.is_empty() {
                    label.to_owned()
                } else {
                    with_prefix(label, policy)
                };
                let drawn = points.iter().filter(|(of, _)| *of == policy).map(|&(_, point)| point);
                let series = Series::new(&name, drawn);
                let place = policies.iter().take_while(|&&other| other != policy).count();
                let earlier = curves.iter().filter(|it: &&Curve| it.subject == policy).count();
                let series = if one_policy {
                    series.style(source)
                } else {
                    series.style(place).variant(earlier)
                };
                curves.push(Curve {
                    subject: policy.to_owned(),
                    name,
                    name_with_keys: None,
                    series,
                });
            }
        }
        if (self.x, self.y) != ("load", "blocking") {
            return curves;
        }
        let published: Vec<_> = if plans().all(|plan| plan.references() == first.references()) {
            references("", first)
        } else {
            sources.iter().flat_map(|(label, results)| references(label, results.plan())).collect()
        };
        let styles = if one_policy { sources.len() } else { policies.len() }..;
        let styled =
            |(curve, style): (Curve, _)| Curve { series: curve.series.style(style), ..curve };
        curves.extend(published.into_iter().zip(styles).map(styled));
        curves
    }

    pub fn is_log(self) -> bool {
        self.log.unwrap_or(self.is_probability())
    }

    fn is_probability(self) -> bool {
        matches!(self.y, "blocking" | "bandwidth_blocking")
    }

    pub fn points(self, results: &Results) -> Vec<(&str, Point)> {
        let summary = results.summary();
        let rows = results.points().into_iter().enumerate().map(|(row, point)| {
            let [x, y] =
                [self.x, self.y].map(|column| summary.number(row, column).unwrap_or(f64::NAN));
            let drawn = match point.estimate(self.y) {
                Some(estimate) if y == 0.0 && self.is_probability() => {
                    Point::upper_bound(x, estimate.high)
                }
                Some(estimate) if !y.is_nan() => {
                    Point::new(x, y).interval(estimate.low, estimate.high)
                }
                _ => Point::new(x, y),
            };
            (point.policy(), drawn)
        });
        rows.collect()
    }
}

pub fn with_prefix(label: &str, name: &str) -> String {
    if label.is_empty() { name.to_owned() } else { format!("{label}: {name}") }
}

/// In the order in which they first appear.
fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = std::collections::HashSet::new();
    names.filter(|&name| seen.insert(name)).collect()
}

pub fn references(label: &str, plan: &Plan) -> Vec<Curve> {
    let curve = |subject: &str| {
        let drawn = plan.references().iter().filter(|reference| reference.series == subject).map(
            |reference| {
                let point = Point::new(reference.load, reference.blocking);
                reference.deviation.map_or(point, |half| {
                    point.interval(reference.blocking - half, reference.blocking + half)
                })
            },
        );
        let name = with_prefix(label, subject);
        let series = Series::new(&name, drawn).markers_only();
        Curve { subject: subject.to_owned(), name, name_with_keys: None, series }
    };
    let subjects = distinct(plan.references().iter().map(|reference| reference.series.as_str()));
    subjects.into_iter().map(curve).collect()
}
