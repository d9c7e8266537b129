//! Traffic other than steady Poisson traffic, against systems that can be solved exactly.

mod classes;
#[path = "../common/mod.rs"]
mod common;
mod formulas;
mod incremental;
mod laws;
mod profiles;

use common::*;
use eonsim_sim::{InputError, Results, Scenario, Table};

/// One link of so many slots. `traffic` and `run` are keys of those tables, one on each line.
fn try_link(slots: usize, traffic: &str, run: &str) -> Result<Scenario, InputError> {
    let network = format!("network = {{ topology = 'net.toml', slots = {slots} }}");
    let text = format!("{network}\n[run]\n{run}\n[traffic]\n{traffic}");
    load_with(&text, &[("net.toml", ONE_LINK)], &[])
}

fn link(slots: usize, traffic: &str, run: &str) -> Scenario {
    try_link(slots, traffic, run).unwrap_or_else(|error| panic!("{error}"))
}

fn assert_refused(traffic: &str, cause: &str) {
    let error = try_link(10, traffic, "").unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}

fn table_of(results: &Results, name: &str) -> Table {
    results.tables().into_iter().find(|(known, _)| *known == name).expect(name).1
}

/// The results of 200 seeds, each in its own rows.
fn seeds(slots: usize, traffic: &str, run: &str) -> Results {
    let varied = format!("{traffic}\n[vary]\n'run.seed' = {{ from = 1, to = 200, step = 1 }}");
    link(slots, &varied, run).run().unwrap()
}

/// At least 90% of the intervals of `column` hold `exact`, among each `every` rows from `first` on.
/// The mean of the estimates is within four standard errors of it, and those are small.
fn assert_covers(table: &Table, (first, every): (usize, usize), column: &str, exact: f64) {
    let rows = Vec::from_iter((first..table.rows().len()).step_by(every));
    let cell = |row: usize, end: &str| number(table, row, &format!("{column}{end}"));
    let holds = |&&row: &&usize| (cell(row, "_low")..=cell(row, "_high")).contains(&exact);
    let (count, covered) = (rows.len() as f64, rows.iter().filter(holds).count() as f64);
    let mean = rows.iter().map(|&row| cell(row, "")).sum::<f64>() / count;
    let error = rows.iter().map(|&row| (cell(row, "") - mean).powi(2)).sum::<f64>().sqrt() / count;
    println!("{column}: {mean:.5} ± {error:.5} for {exact:.5}, covered in {covered} of {count}");
    assert!(count >= 200.0 && covered >= 0.9 * count, "{column}: {covered} of {count}");
    assert!(
        error < 0.03 * exact && (mean - exact).abs() < 4.0 * error,
        "{column}: {mean} ± {error}"
    );
}
