//! The study's table and growth rates.

use super::{
    Measurement, ParameterSweep,
    probe::{METHODS, SearchCost},
    statistics::{exponent, mean},
};
use crate::output::{Table, significant};

/// One measured quantity: a column of the table, and a row of the figure.
pub struct CostMeasure {
    pub column: &'static str,
    pub title: &'static str,
    of: fn(&SearchCost) -> f64,
}

pub const QUANTITIES: [CostMeasure; 3] = [
    CostMeasure { column: "microseconds", title: "Time (µs)", of: |work| work.microseconds },
    CostMeasure { column: "labels", title: "Labels", of: |work| work.labels },
    CostMeasure { column: "peak_kib", title: "Peak heap (KiB)", of: |work| work.bytes / 1024.0 },
];

impl Measurement {
    fn work(&self, method: usize) -> impl Iterator<Item = SearchCost> {
        self.samples.iter().filter_map(move |sample| sample.work[method])
    }

    fn mean(&self, method: usize, quantity: &CostMeasure) -> (f64, f64) {
        mean(&self.work(method).map(|work| (quantity.of)(&work)).collect::<Vec<_>>())
    }

    fn fullest_node(&self) -> f64 {
        self.samples.iter().filter_map(|sample| sample.fullest_node).fold(0.0, f64::max)
    }

    fn bound(&self) -> f64 {
        (self.setting.slots * (self.setting.slots + 1) / 2) as f64
    }
}

impl ParameterSweep {
    /// The points at which `method` was run, each with its value of the variable.
    fn points_of(&self, method: usize) -> impl Iterator<Item = (f64, &Measurement)> {
        let run = self.points.iter().filter(move |point| point.work(method).next().is_some());
        run.map(|point| ((self.value)(&point.setting), point))
    }
}

pub fn table(all: &[ParameterSweep]) -> Table {
    let leading = ["varied", "slots", "nodes", "load", "blocking", "samples", "method"];
    let means = QUANTITIES.iter().flat_map(|one| [one.column.into(), format!("{}_se", one.column)]);
    let columns = leading.map(String::from).into_iter().chain(means);
    let mut table = Table::new(columns.chain(["fullest_node".into(), "bound".into()]));
    for sweep in all {
        for (method, name) in METHODS.into_iter().enumerate() {
            for (_, point) in sweep.points_of(method) {
                let setting = point.setting;
                let mut row = vec![
                    sweep.variable.to_owned(),
                    setting.slots.to_string(),
                    setting.nodes.to_string(),
                    setting.load.to_string(),
                    significant(point.blocking, 2),
                    point.work(method).count().to_string(),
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

pub fn growth(all: &[ParameterSweep]) -> Table {
    let variables = all.iter().map(|sweep| sweep.variable);
    let mut table = Table::new(["quantity", "method"].into_iter().chain(variables));
    let mut row = |title: &str, method: usize, y: &dyn Fn(&Measurement) -> f64| {
        let fits = all
            .iter()
            .map(|sweep| exponent(sweep.points_of(method).map(|(x, point)| (x, y(point)))));
        let cells = fits.map(|(exponent, error)| format!("{exponent:.2} ± {error:.2}"));
        table.row([title.to_owned(), METHODS[method].to_owned()].into_iter().chain(cells));
    };
    for quantity in &QUANTITIES {
        for method in 0..METHODS.len() {
            row(quantity.title, method, &|point| point.mean(method, quantity).0);
        }
    }
    row("Labels at the fullest node", 0, &Measurement::fullest_node);
    table
}
