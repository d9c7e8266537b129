//! The requests and the blocking of two traffic classes, hour by hour.

use crate::{Outcome, output::Output};
use eonsim_figure::{Axis, Chart, Panels, Point, Series};
use eonsim_sim::{Scenario, Table};

/// The days that the scenario measures in each replication.
const DAYS: f64 = 10.0;

pub fn run(output: &Output) -> Outcome {
    let scenario = Scenario::load("day", &[""; 0])?;
    let tables = scenario.run()?.tables();
    let table = |name| tables.iter().find(|it| it.0 == name).map(|it| &it.1).ok_or("no such table");
    let (classes, hours) = (table("classes")?, table("class_times")?);
    output.write("day.csv", classes.to_csv())?;

    let hour = || Axis::linear("Hour of the day").range(Some(0.0), Some(24.0));
    let mut offered = Chart::new(hour(), Axis::linear("Requests per hour").range(Some(0.0), None));
    let mut blocking =
        Chart::new(hour(), Axis::log("Blocking probability").range(Some(1e-3), None));
    let all_days = DAYS * f64::from(scenario.plan().replications());
    for (variant, policy) in scenario.plan().policies().enumerate() {
        for (style, class) in scenario.classes().iter().enumerate() {
            let is = |row, column, text: &str| {
                hours.get(row, column).is_some_and(|it| it.to_string() == text)
            };
            let rows = (0..hours.rows().len())
                .filter(|&row| is(row, "policy", policy) && is(row, "class", &class.name));
            if variant == 0 {
                let rate =
                    |row| Point::new(middle(hours, row), number(hours, row, "requests") / all_days);
                offered =
                    offered.series(Series::new(&class.name, rows.clone().map(rate)).style(style));
            }
            let share = |row| {
                let [value, low, high] =
                    ["blocking", "blocking_low", "blocking_high"].map(|it| number(hours, row, it));
                Point::new(middle(hours, row), value).interval(low, high)
            };
            let shown = rows.filter(|&row| number(hours, row, "blocked") > 0.0).map(share);
            let series = Series::new(format!("{}, {policy}", class.name), shown);
            blocking = blocking.series(series.style(style).variant(variant));
        }
    }
    output.write(
        "day.svg",
        Panels::new(2, vec![offered, blocking]).title(scenario.plan().title()).svg(),
    )
}

fn number(table: &Table, row: usize, column: &str) -> f64 {
    table.number(row, column).unwrap_or(f64::NAN)
}

fn middle(table: &Table, row: usize) -> f64 {
    number(table, row, "time").midpoint(number(table, row, "end_time"))
}
