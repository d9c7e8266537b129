//! The statistics of random scenarios with every feature mixed in.

use crate::case::Case;
use eonsim_sim::{Results, Table};

/// The columns that an average adds up. It has the mean of every other one that can be plotted.
fn is_count(column: &str) -> bool {
    let counts = ["replications", "requests", "failures", "restored", "search_limit_hits"];
    counts.contains(&column) || column.starts_with("blocked")
}

/// Each estimate lies inside its interval, which lies inside what the measure can be.
fn check_intervals(results: &Results, told: &str) -> usize {
    let mut checked = 0;
    let inside = |table: &Table, row, column: &str| {
        let [value, low, high] =
            ["", "_low", "_high"].map(|end| table.number(row, &format!("{column}{end}")));
        let (value, low, high) = (value?, low?, high?);
        assert!(low <= value && value <= high, "{column}: {value}, {low} to {high}\n{told}");
        Some([low, high])
    };
    let (summary, differences) = (results.summary(), results.differences());
    for (row, point) in results.points().iter().enumerate() {
        for (column, _) in Results::measures() {
            let (stated, Some(estimate)) = (inside(&summary, row, column), point.estimate(column))
            else {
                continue;
            };
            let Some(value) = summary.number(row, column) else { continue };
            let is_same = |ours: f64, theirs: f64| (ours - theirs).abs() <= 1e-8 * theirs.abs();
            let told = format!("{column}: {value}, {stated:?}, {estimate:?}\n{told}");
            assert!(is_same(value, estimate.value), "{told}");
            assert!(estimate.low <= estimate.value && estimate.value <= estimate.high, "{told}");
            assert!(estimate.low >= 0.0, "{told}");
            if column.ends_with("blocking") || column.ends_with("availability") {
                assert!(estimate.high <= 1.0, "{told}");
            }
            if let Some([low, high]) = stated {
                assert!(is_same(low, estimate.low) && is_same(high, estimate.high), "{told}");
            }
            checked += 1;
        }
    }
    let rows = 0..differences.rows().len();
    checked + rows.filter_map(|row| inside(&differences, row, "difference")).count()
}

#[test]
fn each_estimate_lies_in_its_interval_and_an_average_follows_one_rule() {
    let mut checked = 0;
    for seed in 0..60 {
        let case = Case::random(seed).with_random_traffic();
        let replications = if case.trace.is_some() { 1 } else { [1, 2, 6][seed as usize % 3] };
        let averaged =
            ["{'run.seed'=[1,2,3]}", "{'network.guard_slots'=[0,1,2]}"][seed as usize % 2];
        let settings = [format!("run.replications={replications}"), format!("average={averaged}")];
        let results = case.scenario_with(&settings).run().unwrap();
        let told = format!("seed {seed}, {settings:?}\n{}", case.scenario_text());

        let members: Vec<_> = results.variants().collect();
        checked +=
            members.iter().chain([&results]).map(|it| check_intervals(it, &told)).sum::<usize>();
        let (summary, tables) =
            (results.summary(), Vec::from_iter(members.iter().map(Results::summary)));
        assert_eq!(tables.len(), 3);
        for (row, (column, _)) in
            (0..3).flat_map(|row| Results::measures().map(move |it| (row, it)))
        {
            let each: Vec<_> = tables.iter().filter_map(|it| it.number(row, column)).collect();
            let sum: f64 = each.iter().sum();
            let expected = if is_count(column) { sum } else { sum / each.len() as f64 };
            match summary.number(row, column) {
                Some(found) => assert!(
                    (found - expected).abs() <= 1e-7 * expected,
                    "{column}: {found} of {each:?}\n{told}"
                ),
                None => assert!(each.len() < 3, "{column} is empty, and has {each:?}\n{told}"),
            }
        }
    }
    assert!(checked > 5000, "{checked}");
}
