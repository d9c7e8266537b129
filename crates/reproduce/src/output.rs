//! Where a study puts its tables and figures.

use crate::{Outcome, benchmarks::LoadEstimate};
use eonsim_sim::Results;
use std::{
    fs,
    path::{Path, PathBuf},
};

/// The result folder.
pub struct Output(PathBuf);

impl Output {
    pub fn new(folder: &Path) -> Outcome<Self> {
        fs::create_dir_all(folder)
            .map_err(|cause| format!("cannot make {}: {cause}", folder.display()))?;
        Ok(Self(folder.to_owned()))
    }

    pub fn read(&self, name: &str) -> Outcome<String> {
        let path = self.0.join(name);
        Ok(fs::read_to_string(&path)
            .map_err(|cause| format!("cannot read {}: {cause}", path.display()))?)
    }

    /// Writes a file, such as a chart's `svg()` or a table's `csv()`.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Outcome {
        let path = self.0.join(name);
        fs::write(&path, contents)
            .map_err(|cause| format!("cannot write {}: {cause}", path.display()))?;
        eprintln!("Wrote {}", path.display());
        Ok(())
    }
}

/// Rows of text under a header.
pub struct Table(Vec<Vec<String>>);

impl Table {
    pub fn new(columns: impl IntoIterator<Item = impl ToString>) -> Self {
        Self(vec![columns.into_iter().map(|name| name.to_string()).collect()])
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl ToString>) {
        let cells: Vec<_> = cells.into_iter().map(|cell| cell.to_string()).collect();
        assert_eq!(cells.len(), self.0[0].len(), "a row has one cell for each column");
        self.0.push(cells);
    }

    pub fn csv(&self) -> Vec<u8> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        self.0.iter().for_each(|row| writer.write_record(row).expect("rows are equally long"));
        writer.into_inner().expect("writing to memory succeeds")
    }

    pub fn markdown(&self) -> String {
        let line = |row: &Vec<String>| {
            let cells: Vec<_> = row.iter().map(|cell| cell.replace('|', "\\|")).collect();
            format!("| {} |\n", cells.join(" | "))
        };
        let rule = "|---".repeat(self.0[0].len()) + "|\n";
        line(&self.0[0]) + &rule + &self.0[1..].iter().map(line).collect::<String>()
    }
}

/// The main columns of several runs' summaries, each row under its run's title.
pub fn summaries(all: &[Results]) -> Table {
    let columns: Vec<_> =
        "policy load blocking blocking_low blocking_high utilization mean_km mean_hops mean_slots"
            .split(' ')
            .collect();
    let mut table = Table::new(["network"].iter().chain(&columns));
    for results in all {
        let summary = results.summary();
        for row in 0..summary.rows().len() {
            let cells = columns.iter().filter_map(|column| summary.get(row, column));
            let title = results.plan().title().to_owned();
            table.row([title].into_iter().chain(cells.map(ToString::to_string)));
        }
    }
    table
}

/// Some columns of a run's summary.
pub fn columns_of(results: &Results, columns: &[&str]) -> Outcome<Table> {
    let (summary, mut table) = (results.summary(), Table::new(columns));
    for row in 0..summary.rows().len() {
        let cell = |column: &&str| summary.get(row, column).ok_or(format!("no column {column}"));
        table.row(columns.iter().map(cell).collect::<Result<Vec<_>, _>>()?);
    }
    Ok(table)
}

/// The cells of an estimate and its interval.
pub fn estimate_cells(estimate: LoadEstimate) -> [String; 3] {
    [estimate.value, estimate.low, estimate.high].map(|number| significant(number, 4))
}

/// `value` to so many significant digits, with no exponent.
pub fn significant(value: f64, digits: usize) -> String {
    let rounded: f64 =
        format!("{value:.*e}", digits - 1).parse().expect("Rust reads what it wrote");
    rounded.to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_stay_cells() {
        let mut table = Table::new(["name", "value"]);
        table.row(["a|b, c", &significant(12_345.6, 3)]);
        assert_eq!(table.csv(), b"name,value\n\"a|b, c\",12300\n");
        assert_eq!(table.markdown(), "| name | value |\n|---|---|\n| a\\|b, c | 12300 |\n");
    }
}
