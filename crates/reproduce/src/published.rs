//! Our `ksp` beside the published figures, which the benchmarks' scenarios hold as reference points.

use crate::{
    Outcome,
    benchmarks::BENCHMARKS,
    output::{Output, Table, significant},
};
use eonsim_figure::{Axis, Chart, Point, Series};
use eonsim_sim::{Estimate, ReferencePoint, Scenario};

/// One published blocking probability, beside ours at the same load.
struct Comparison {
    scenario: &'static str,
    paper: String,
    published: ReferencePoint,
    ours: Estimate,
}

impl Comparison {
    fn deviation(&self) -> f64 {
        self.published.deviation.expect("only points with a deviation become rows")
    }

    /// Our blocking minus the published blocking, in published standard deviations.
    fn deviations_off(&self) -> f64 {
        (self.ours.value - self.published.blocking) / self.deviation()
    }
}

fn rows(ties: &str, replications: u32) -> Outcome<Vec<Comparison>> {
    let settings = [
        format!("policies=[{{routing='ksp',k=5,ties='{ties}'}}]"),
        format!("run.replications={replications}"),
    ];
    let mut rows = Vec::new();
    for benchmark in BENCHMARKS {
        let results = Scenario::load(benchmark.scenario, &settings)?.run()?;
        let points = results.points();
        // Each file lists the baseline's points, and then the papers' own in the same order.
        let (baseline, papers): (Vec<_>, Vec<_>) =
            results.plan().references().iter().partition(|point| point.deviation.is_some());
        for (published, paper) in baseline.into_iter().zip(papers) {
            let ours = points.iter().find(|point| point.load() == published.load);
            rows.push(Comparison {
                scenario: benchmark.scenario,
                paper: paper.series.clone(),
                published: published.clone(),
                ours: ours.ok_or("a published load is not in its scenario")?.blocking(),
            });
        }
    }
    Ok(rows)
}

fn within(rows: &[Comparison], deviations: f64) -> usize {
    rows.iter().filter(|row| row.deviations_off().abs() <= deviations).count()
}

pub fn run(output: &Output) -> Outcome {
    let (sorted, rows) = (rows("sorted", 200)?, rows("networkx", 200)?);
    let mut table = Table::new(
        "scenario paper load published deviation blocking blocking_low blocking_high deviations_off \
         blocking_sorted_ties deviations_off_sorted_ties"
            .split(' '),
    );
    for (row, sorted) in rows.iter().zip(&sorted) {
        let given = [row.published.load, row.published.blocking, row.deviation()];
        let ours = [row.ours.value, row.ours.low, row.ours.high];
        table.row(
            [row.scenario.to_owned(), row.paper.clone()]
                .into_iter()
                .chain(given.map(|value| value.to_string()))
                .chain(ours.map(|value| significant(value, 4)))
                .chain([format!("{:.2}", row.deviations_off())])
                .chain([
                    significant(sorted.ours.value, 4),
                    format!("{:.2}", sorted.deviations_off()),
                ]),
        );
    }
    output.write("published.csv", table.csv())?;
    output.write("published.svg", chart(&rows).svg())?;
    for (ties, rows) in [("networkx", rows), ("sorted", sorted)] {
        let [all, one, two] = [f64::INFINITY, 1.0, 2.0].map(|deviations| within(&rows, deviations));
        println!(
            "Ties {ties}: {one} of {all} rows are within one deviation, and {two} within two."
        );
    }
    Ok(())
}

fn chart(rows: &[Comparison]) -> Chart {
    let chart = Chart::new(Axis::log("Blocking in eonsim"), Axis::log("Published blocking"))
        .title("First fit on the 5 shortest paths")
        .series(Series::new("equal", [0.002, 0.08].map(|at| Point::new(at, at))).guide());
    ["deeprmsa", "maskrsa", "ptrnet40", "ptrnet80"].iter().fold(chart, |chart, model| {
        let points = rows.iter().filter(|row| row.scenario.starts_with(model)).map(|row| {
            let (blocking, deviation) = (row.published.blocking, row.deviation());
            Point::new(row.ours.value, blocking)
                .interval(blocking - deviation, blocking + deviation)
        });
        chart.series(Series::new(*model, points).markers_only())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ksp_reproduces_the_published_figures() {
        let rows = rows("networkx", 40).unwrap();
        assert_eq!((rows.len(), within(&rows, 2.0)), (71, 71));
        assert!(within(&rows, 1.0) >= 58, "{}", within(&rows, 1.0));
    }
}
