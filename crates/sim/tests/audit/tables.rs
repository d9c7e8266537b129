//! The tables by pair, link and replication, and the paired differences, in random scenarios.

use crate::{auditor::Row, case::Case, common::number, log_of};
use eonsim_sim::{Results, Table};
use std::collections::BTreeMap;

const TABLES: &str = "run.tables=['pairs','links','replications']";

fn table(results: &Results, name: &str) -> Table {
    results.tables().into_iter().find(|(known, _)| *known == name).unwrap().1
}

/// The rows of `table` that belong to one row of the summary.
fn rows_of(table: &Table, summary: &Table, row: usize) -> Vec<usize> {
    let is_same =
        |&at: &usize| ["policy", "load"].iter().all(|it| table.get(at, it) == summary.get(row, it));
    (0..table.rows().len()).filter(is_same).collect()
}

#[test]
fn pairs_links_and_replications_add_up_to_the_summary() {
    for seed in 0..100 {
        let case = Case::random(seed);
        let replications = format!("run.replications={}", if case.trace.is_some() { 1 } else { 3 });
        let results = case.scenario_with(&[replications.clone(), TABLES.to_owned()]).run().unwrap();
        let plain = case.scenario_with(&[replications]).run().unwrap().summary();
        let summary = results.summary();
        let [pairs, links, each] = ["pairs", "links", "replications"].map(|it| table(&results, it));
        for row in 0..summary.rows().len() {
            for column in plain.columns() {
                assert_eq!(
                    summary.get(row, column),
                    plain.get(row, column),
                    "seed {seed}, {column}"
                );
            }
            let sum = |table: &Table, columns: &[&str]| -> f64 {
                let product = |at| {
                    columns.iter().map(|it| table.number(at, it).unwrap_or(0.0)).product::<f64>()
                };
                rows_of(table, &summary, row).into_iter().map(product).sum()
            };
            let agrees = |column: &str, found: f64, share: f64| {
                let Some(stated) = summary.number(row, column) else { return };
                assert!(
                    (found - stated).abs() <= share * stated,
                    "seed {seed}, {column}: {found}, not {stated}"
                );
            };
            for column in ["requests", "blocked"] {
                agrees(column, sum(&pairs, &[column]), 0.0);
                agrees(column, sum(&each, &[column]), 0.0);
            }
            agrees(
                "utilization",
                sum(&links, &["utilization", "slots"]) / sum(&links, &["slots"]),
                1e-6,
            );
            for column in ["fragmentation", "relative_fragmentation", "entropy_fragmentation"] {
                agrees(column, sum(&links, &[column, "samples"]) / sum(&links, &["samples"]), 1e-7);
            }
        }
    }
}

#[test]
fn the_pairs_are_those_of_the_log() {
    for seed in 0..60 {
        let scenario = Case::random(seed).scenario_with(&[TABLES.to_owned()]);
        let log = log_of(&scenario);
        let (mut blocked, mut reader) = (BTreeMap::new(), csv::Reader::from_reader(log.as_bytes()));
        for row in
            reader.deserialize::<Row>().map(Result::unwrap).filter(|row| row.event == "block")
        {
            let key =
                [&row.policy, &row.load.to_string(), &row.source, &row.target].map(String::clone);
            *blocked.entry(key).or_insert(0.0) += row.weight();
        }
        let pairs = table(&scenario.run().unwrap(), "pairs");
        for (at, row) in pairs.rows().iter().enumerate() {
            let logged = blocked.remove(&std::array::from_fn(|column| row[column].to_string()));
            assert_eq!(
                number(&pairs, at, "blocked"),
                logged.unwrap_or(0.0),
                "seed {seed}, {row:?}"
            );
        }
        assert!(blocked.values().all(|&count| count == 0.0), "seed {seed}, {blocked:?}");
    }
}

#[test]
fn each_paired_difference_is_that_of_the_two_rows_and_lies_in_its_interval() {
    let mut checked = 0;
    for seed in 0..60 {
        let case = Case::random(seed);
        let replications = if case.trace.is_some() { 1 } else { [1, 2, 6][seed as usize % 3] };
        let mut settings = vec![format!("run.replications={replications}"), TABLES.to_owned()];
        settings
            .extend((seed % 2 == 0).then(|| "average={'network.guard_slots'=[0,1]}".to_owned()));
        let mut scenario = case.scenario_with(&settings);
        scenario.add_measure("own", |view| 5.0 - view.connections().count() as f64).unwrap();
        let results = scenario.run().unwrap();
        let (summary, differences) = (results.summary(), results.differences());
        let row_of = |at, which| {
            let mut rows = 0..summary.rows().len();
            let is_it = |&row: &usize| {
                (summary.get(row, "policy"), summary.get(row, "load"))
                    == (differences.get(at, which), differences.get(at, "load"))
            };
            rows.find(is_it).unwrap()
        };
        for at in 0..differences.rows().len() {
            for column in
                differences.columns().iter().filter_map(|it| it.strip_suffix("_difference"))
            {
                let cell = |end| differences.number(at, &format!("{column}_difference{end}"));
                let values =
                    ["policy", "baseline"].map(|it| summary.number(row_of(at, it), column));
                let (Some(found), [Some(ours), Some(theirs)]) = (cell(""), values) else {
                    continue;
                };
                let told = format!("seed {seed}, {column}: {found}, of {ours} and {theirs}");
                assert!(
                    (found - (ours - theirs)).abs() <= 1e-6 * ours.abs().max(theirs.abs()),
                    "{told}"
                );
                assert!(cell("_low").is_none_or(|low| low <= found), "{told}");
                assert!(cell("_high").is_none_or(|high| found <= high), "{told}");
                checked += 1;
            }
        }
    }
    assert!(checked > 1000, "{checked}");
}
