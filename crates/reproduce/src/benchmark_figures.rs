//! Every policy's load on the benchmarks, relative to the records, drawn from the stored tables.

use crate::{Outcome, benchmarks::BENCHMARKS, output::Output};
use eonsim_figure::{Axis, Chart, Point, Series};
use std::collections::HashMap;

/// One series of a figure: a column of loads in a stored table.
struct StoredSeries {
    file: &'static str,
    column: &'static str,
    /// The name in the legend.
    name: &'static str,
    /// The same in both figures.
    style: usize,
}

impl StoredSeries {
    const fn new(
        file: &'static str,
        column: &'static str,
        name: &'static str,
        style: usize,
    ) -> Self {
        Self { file, column, name, style }
    }
}

const PRICED: StoredSeries = StoredSeries::new("records.csv", "default", "priced", 0);
const MSCL: StoredSeries = StoredSeries::new("baselines.csv", "mscl", "MSCL on 50 paths", 1);
const WITHOUT_DEFRAGMENTATION: [StoredSeries; 3] =
    [PRICED, StoredSeries::new("records.csv", "tuned", "priced, tuned", 5), MSCL];
const WITH_DEFRAGMENTATION: [StoredSeries; 5] = [
    StoredSeries::new("limits.csv", "cut", "tightest cut", 6),
    StoredSeries::new("limits.csv", "moves", "priced with 3 hitless moves", 2),
    PRICED,
    MSCL,
    StoredSeries::new("baselines.csv", "first_fit", "first fit on 5 paths", 3),
];

pub fn run(output: &Output) -> Outcome {
    output.write("records.svg", chart(output, &WITHOUT_DEFRAGMENTATION)?.svg())?;
    output.write("moves.svg", chart(output, &WITH_DEFRAGMENTATION)?.svg())
}

fn chart(output: &Output, entries: &[StoredSeries]) -> Outcome<Chart> {
    let names = BENCHMARKS.iter().map(|benchmark| benchmark.scenario.to_owned()).collect();
    let (x, y) = (Axis::categories("Benchmark", names), Axis::linear("Load above the record (%)"));
    let mut chart = Chart::new(x, y).title("Traffic carried at 0.1% blocking");
    for &StoredSeries { file, column, name, style } in entries {
        let text = output.read(file)?;
        let rows: Vec<HashMap<String, String>> =
            csv::Reader::from_reader(text.as_bytes()).deserialize().collect::<Result<_, _>>()?;
        let (mut points, mut logs) = (Vec::new(), 0.0);
        for (at, benchmark) in BENCHMARKS.iter().enumerate() {
            let row = rows
                .iter()
                .find(|row| row.get("scenario").is_some_and(|it| it == benchmark.scenario));
            let ratio = |end| {
                Some(row?.get(&format!("{column}{end}"))?.parse::<f64>().ok()? / benchmark.record)
            };
            logs +=
                ratio("").ok_or(format!("{file} has no {column} for {}", benchmark.scenario))?.ln();
            let gain = |end| ratio(end).map_or(f64::NAN, |ratio| 100.0 * (ratio - 1.0));
            points.push(Point::new(at as f64, gain("")).interval(gain("_low"), gain("_high")));
        }
        let mean = (logs / BENCHMARKS.len() as f64).exp();
        println!("{name}: {mean:.3} of the record load, in the geometric mean.");
        chart = chart.series(Series::new(name, points).markers_only().style(style));
    }
    Ok(chart.horizontal_line(0.0, "record (arXiv:2605.02075)"))
}
