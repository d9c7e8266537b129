//! Reads the cells of a result table.

use super::rounding::Measured;
use eonsim_sim::{Table, Value};

/// One row of a result table, with methods that format its cells.
#[derive(Clone, Copy)]
pub struct TableRow<'a> {
    table: &'a Table,
    pub index: usize,
}

impl<'a> TableRow<'a> {
    pub fn all(table: &'a Table) -> impl Iterator<Item = Self> {
        (0..table.rows().len()).map(move |index| Self { table, index })
    }

    /// A number, with the interval in the columns that end in `_low` and `_high`.
    pub fn measured(self, column: &str) -> Option<Measured> {
        let end = |end| self.number(&format!("{column}_{end}"));
        Some(Measured { value: self.number(column)?, interval: end("low").zip(end("high")) })
    }

    pub fn text(self, column: &str) -> String {
        self.table.get(self.index, column).map(Value::to_string).unwrap_or_default()
    }

    pub fn number(self, column: &str) -> Option<f64> {
        self.table.number(self.index, column)
    }

    pub fn fixed(self, column: &str, decimals: usize) -> String {
        self.table
            .number(self.index, column)
            .map_or("-".to_owned(), |number| format!("{number:.decimals$}"))
    }

    pub fn probability(self, column: &str) -> String {
        match self.table.number(self.index, column) {
            Some(0.0) => "0".to_owned(),
            Some(number) => format!("{number:.2e}"),
            None => "-".to_owned(),
        }
    }

    pub fn interval(self, column: &str) -> String {
        format!(
            "{} to {}",
            self.probability(&format!("{column}_low")),
            self.probability(&format!("{column}_high"))
        )
    }
}
