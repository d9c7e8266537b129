//! The study's table, figure and growth rates.

use super::{
    Point, Series,
    probe::{METHODS, Work},
    statistics::{exponent, mean},
};
use crate::output::{Table, significant};
use eonsim_figure::{self as figure, Axis, Chart, Panels};

struct Quantity {
    column: &'static str,
    title: &'static str,
    of: fn(&Work) -> f64,
}

const QUANTITIES: [Quantity; 3] = [
    Quantity { column: "microseconds", title: "Time (µs)", of: |work| work.microseconds },
    Quantity { column: "labels", title: "Labels", of: |work| work.labels },
    Quantity { column: "peak_kib", title: "Peak heap (KiB)", of: |work| work.bytes / 1024.0 },
];

impl Point {
    fn mean(&self, method: usize, quantity: &Quantity) -> (f64, f64) {
        let values = self.samples.iter().map(|sample| (quantity.of)(&sample.work[method]));
        mean(&values.collect::<Vec<_>>())
    }

    fn fullest_node(&self) -> f64 {
        self.samples.iter().map(|sample| sample.fullest_node).fold(0.0, f64::max)
    }

    fn bound(&self) -> f64 {
        (self.setting.slots * (self.setting.slots + 1) / 2) as f64
    }
}

impl Series {
    fn curve(&self, y: impl Fn(&Point) -> f64) -> impl Iterator<Item = (f64, f64)> {
        self.points.iter().map(move |point| ((self.value)(&point.setting), y(point)))
    }

    fn chart(&self, title: &str) -> Chart {
        let variable = self.variable[..1].to_uppercase() + &self.variable[1..];
        Chart::new(Axis::log(variable), Axis::log(title))
    }
}

pub fn table(all: &[Series]) -> Table {
    let leading = ["varied", "slots", "nodes", "load", "blocking", "samples", "method"];
    let means = QUANTITIES.iter().flat_map(|one| [one.column.into(), format!("{}_se", one.column)]);
    let columns = leading.map(String::from).into_iter().chain(means);
    let mut table = Table::new(columns.chain(["fullest_node".into(), "bound".into()]));
    for series in all {
        for point in &series.points {
            for (method, name) in METHODS.into_iter().enumerate() {
                let setting = point.setting;
                let mut row = vec![
                    series.variable.to_owned(),
                    setting.slots.to_string(),
                    setting.nodes.to_string(),
                    setting.load.to_string(),
                    significant(point.blocking, 2),
                    setting.samples.to_string(),
                    name.to_owned(),
                ];
                for (mean, error) in QUANTITIES.iter().map(|one| point.mean(method, one)) {
                    row.extend([significant(mean, 3), significant(error, 2)]);
                }
                let of_paper = |count: f64| if method == 0 { count.to_string() } else { "".into() };
                row.extend([point.fullest_node(), point.bound()].map(of_paper));
                table.row(row);
            }
        }
    }
    table
}

pub fn figure(all: &[Series]) -> Panels {
    let mut charts = Vec::new();
    for quantity in &QUANTITIES {
        for series in all {
            let mut chart = series.chart(quantity.title);
            for (method, name) in METHODS.into_iter().enumerate() {
                let points = series.points.iter().map(|point| {
                    let (mean, error) = point.mean(method, quantity);
                    figure::Point::new((series.value)(&point.setting), mean)
                        .interval(mean - error, mean + error)
                });
                chart = chart.series(figure::Series::new(name, points));
            }
            charts.push(chart);
        }
    }
    for series in all {
        let line = |name, y: fn(&Point) -> f64| {
            figure::Series::new(name, series.curve(y).map(|(x, y)| figure::Point::new(x, y)))
        };
        let chart = series.chart("Labels at the fullest node");
        let chart = chart.series(line(METHODS[0], Point::fullest_node));
        charts.push(chart.series(line("U(U+1)/2", Point::bound).guide()));
    }
    Panels::new(all.len(), charts).title("The cost of one search")
}

pub fn growth(all: &[Series]) -> Table {
    let variables = all.iter().map(|series| series.variable);
    let mut table = Table::new(["quantity", "method"].into_iter().chain(variables));
    let mut row = |title: &str, method: &str, y: &dyn Fn(&Point) -> f64| {
        let fits = all.iter().map(|series| exponent(series.curve(y)));
        let cells = fits.map(|(exponent, error)| format!("{exponent:.2} ± {error:.2}"));
        table.row([title.to_owned(), method.to_owned()].into_iter().chain(cells));
    };
    for quantity in &QUANTITIES {
        for (method, name) in METHODS.into_iter().enumerate() {
            row(quantity.title, name, &|point| point.mean(method, quantity).0);
        }
    }
    row("Labels at the fullest node", METHODS[0], &Point::fullest_node);
    table
}
