//! The study's figure. It is drawn from the table, so it can be redrawn without measuring.

use super::{probe::METHODS, report::QUANTITIES};
use crate::{Outcome, Output};
use eonsim_figure::{Axis, Chart, Panels, Point, Series};
use std::collections::HashMap;

/// The cells of one row of `scaling.csv`, by column name.
type CsvRow = HashMap<String, String>;

const VARIABLES: [(&str, &str); 3] = [("slots", "Slots"), ("nodes", "Nodes"), ("load", "Load")];

pub fn redraw(output: &Output) -> Outcome {
    output.write("scaling.svg", figure(&output.read("scaling.csv")?)?.svg())
}

fn number(row: &CsvRow, column: &str) -> Outcome<f64> {
    let number = row.get(column).and_then(|cell| cell.parse().ok());
    Ok(number.ok_or_else(|| format!("a row of scaling.csv has no number as its {column}"))?)
}

/// A column against a variable, with bars if the table has its standard error.
fn points(rows: &[CsvRow], variable: &str, method: &str, column: &str) -> Outcome<Vec<Point>> {
    let has = |row: &CsvRow, column: &str, text| row.get(column).is_some_and(|cell| cell == text);
    let point = |row| {
        let mean = number(row, column)?;
        let error = number(row, &format!("{column}_se")).unwrap_or(f64::NAN);
        Ok(Point::new(number(row, variable)?, mean).interval(mean - error, mean + error))
    };
    let wanted = |row: &&CsvRow| has(row, "varied", variable) && has(row, "method", method);
    rows.iter().filter(wanted).map(point).collect()
}

fn figure(table: &str) -> Outcome<Panels> {
    let rows = csv::Reader::from_reader(table.as_bytes())
        .deserialize()
        .collect::<Result<Vec<CsvRow>, _>>()?;
    let mut charts = Vec::new();
    for quantity in &QUANTITIES {
        for (variable, label) in VARIABLES {
            let mut chart = Chart::new(Axis::log(label), Axis::log(quantity.title));
            for method in METHODS {
                chart = chart
                    .series(Series::new(method, points(&rows, variable, method, quantity.column)?));
            }
            charts.push(chart);
        }
    }
    for (variable, label) in VARIABLES {
        let line = |name, column| {
            points(&rows, variable, METHODS[0], column).map(|all| Series::new(name, all))
        };
        let chart = Chart::new(Axis::log(label), Axis::log("Labels at the fullest node"));
        let chart = chart.series(line(METHODS[0], "fullest_node")?);
        charts.push(chart.series(line("U(U+1)/2", "bound")?.guide()));
    }
    Ok(Panels::new(VARIABLES.len(), charts).title("The cost of one search"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_is_drawn_and_the_legend_names_each_series_once() {
        let table = include_str!("../../../../results/scaling.csv");
        let svg = figure(table).unwrap().svg();
        for name in METHODS.into_iter().chain(["U(U+1)/2"]) {
            assert_eq!(svg.matches(&format!(">{name}</text>")).count(), 1, "{name}");
        }
        let (rows, trees) = (table.lines().count() - 1, table.matches(METHODS[0]).count());
        assert_eq!(svg.matches("\"marker\"").count(), 3 * rows + trees + METHODS.len());
    }
}
