//! The load that one network carries with a second band, or with seven cores.

use crate::{
    Outcome,
    output::{Output, Table, significant},
};
use eonsim_figure::{Axis, Chart, Point, Series};
use eonsim_sim::Scenario;

const BLOCKING: f64 = 0.01;
/// The loads of a curve, as multiples of the load that is carried at `BLOCKING`.
const AROUND: [f64; 5] = [0.85, 0.92, 1.0, 1.12, 1.3];

/// Each option's name, a load to start the search from, and its settings.
const OPTIONS: [(&str, u32, &[&str]); 4] = [
    ("C", 80, &[]),
    ("C+L", 250, &["network.bands=[{ name = 'C', slots = 320 }, { name = 'L', slots = 480 }]"]),
    ("C, 7 cores", 800, &["network.cores=7"]),
    ("C, 7 cores, core change", 850, &["network.cores=7", "network.core_change=true"]),
];

pub fn run(output: &Output) -> Outcome {
    let mut table = Table::new(["option", "load", "load_low", "load_high", "utilization"]);
    let mut chart =
        Chart::new(Axis::log("Offered load (Erlang)"), Axis::log("Blocking probability"))
            .title("NSFNET with a second band, or with seven cores")
            .horizontal_line(BLOCKING, "1%");
    for (name, guess, settings) in OPTIONS {
        let at = |loads: &[f64]| {
            let loads = format!("traffic.loads={loads:?}");
            Scenario::load("upgrade", &[settings, &[&loads]].concat())
        };
        let carried = at(&[guess.into()])?.capacity(BLOCKING)?[0].load;
        let loads = AROUND.map(|times| (times * carried.value * 10.0).round() / 10.0);
        let results = at(&loads)?.run()?;
        let utilization = results.summary().number(2, "utilization").ok_or("no utilization")?;
        let cells = [carried.value, carried.low, carried.high, utilization];
        table.row([name.to_owned()].into_iter().chain(cells.map(|it| significant(it, 3))));
        let points = results.points();
        let points = points.iter().map(|point| {
            let blocking = point.blocking();
            Point::new(point.load(), blocking.value).interval(blocking.low, blocking.high)
        });
        chart = chart.series(Series::new(name, points));
    }
    output.write("upgrade.csv", table.csv())?;
    output.write("upgrade.svg", chart.svg())
}
