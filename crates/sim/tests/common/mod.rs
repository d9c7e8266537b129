#![allow(dead_code)]

use eonsim_sim::{InputError, Scenario, Table};
use std::{fs, path::PathBuf};

pub const ONE_LINK: &str = "links = [{ from = 'a', to = 'b', km = 100 }]";

/// Loads `scenario.toml` from a folder that also holds `files`.
pub fn load_with(
    scenario: &str,
    files: &[(&str, &str)],
    settings: &[&str],
) -> Result<Scenario, InputError> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files.iter().chain(&[("scenario.toml", scenario)]) {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    Scenario::load(folder.path().join("scenario.toml"), settings)
}

/// The summary of `scenario` on the network file `net.toml`.
pub fn summary_on(network: &str, scenario: &str) -> Table {
    load_with(scenario, &[("net.toml", network)], &[]).unwrap().run().unwrap().summary()
}

pub fn erlang_b(erlang: f64, servers: usize) -> f64 {
    (1..=servers)
        .fold(1.0, |blocking, count| erlang * blocking / (count as f64 + erlang * blocking))
}

/// The standard error of a row's blocking, for runs of 30 replications or more.
pub fn standard_error(table: &Table, row: usize) -> f64 {
    (number(table, row, "blocking_high") - number(table, row, "blocking_low")) / 4.0
}

pub fn number(table: &Table, row: usize, column: &str) -> f64 {
    table.number(row, column).unwrap_or_else(|| panic!("no {column} in row {row}"))
}

/// Within four standard errors, which must be small enough for that to mean something.
pub fn assert_blocking(table: &Table, row: usize, expected: f64) {
    let (found, error) = (number(table, row, "blocking"), standard_error(table, row));
    assert!(
        error < 0.03 * expected && (found - expected).abs() < 4.0 * error,
        "{found} ± {error} is not {expected}"
    );
}

pub fn assert_close(found: f64, expected: f64, share: f64) {
    assert!(
        (found - expected).abs() <= share * expected.abs(),
        "{found} is not within {share} of {expected}"
    );
}

pub fn shared(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("EONSIM_SHARED").expect("EONSIM_SHARED names the shared folder"))
        .join(path)
}
