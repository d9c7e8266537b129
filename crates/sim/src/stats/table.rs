//! Tables of results, and their CSV.

use std::{collections::BTreeSet, fmt, sync::Mutex};

/// Rows under named columns. Later releases may add columns, so find them by name.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    columns: Vec<&'static str>,
    rows: Vec<Vec<Value>>,
}

/// One cell of a [`Table`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// Undefined, such as a mean over no connections.
    Empty,
    /// A name.
    Text(String),
    /// A count.
    Count(u64),
    /// A finite number.
    Number(f64),
    /// Yes or no.
    Flag(bool),
}

/// A column's name, and how to get its cell from a row's subject.
pub(crate) type ColumnOf<T> = (&'static str, fn(&T) -> Value);

impl Table {
    pub(crate) fn new(columns: Vec<&'static str>, rows: Vec<Vec<Value>>) -> Self {
        Self { columns, rows }
    }

    pub(crate) fn of<T>(subjects: &[T], columns: &[ColumnOf<T>]) -> Self {
        Self {
            columns: columns.iter().map(|(name, _)| *name).collect(),
            rows: subjects
                .iter()
                .map(|subject| columns.iter().map(|(_, cell)| cell(subject)).collect())
                .collect(),
        }
    }

    /// Adds columns that say the same in every row.
    pub(crate) fn with(mut self, cells: &[(&str, Value)]) -> Self {
        cells.iter().for_each(|(name, cell)| self.push(name, |_| cell.clone()));
        self
    }

    /// Adds a column, given the cell for each row's number.
    pub(crate) fn push(&mut self, name: &str, cell: impl Fn(usize) -> Value) {
        self.columns.push(interned(name));
        self.rows.iter_mut().enumerate().for_each(|(number, row)| row.push(cell(number)));
    }

    /// Adds the rows of `other`. A cell is empty where only one of the two has its column.
    pub(crate) fn append(&mut self, other: Self) {
        for column in &other.columns {
            if !self.columns.contains(column) {
                self.columns.push(column);
                self.rows.iter_mut().for_each(|row| row.push(Value::Empty));
            }
        }
        let place = |column| other.columns.iter().position(|name| name == column);
        let places: Vec<_> = self.columns.iter().map(place).collect();
        for row in &other.rows {
            let cell = |place: &Option<usize>| place.map_or(Value::Empty, |at| row[at].clone());
            self.rows.push(places.iter().map(cell).collect());
        }
    }

    /// Columns with equal keys keep their order.
    pub(crate) fn sort_columns<K: Ord>(&mut self, key: impl Fn(&str) -> K) {
        let mut order: Vec<_> = (0..self.columns.len()).collect();
        order.sort_by_cached_key(|&at| key(self.columns[at]));
        self.columns = order.iter().map(|&at| self.columns[at]).collect();
        for row in &mut self.rows {
            *row = order.iter().map(|&at| row[at].clone()).collect();
        }
    }

    /// The columns' names.
    pub fn columns(&self) -> &[&'static str] {
        &self.columns
    }

    /// The rows, each with a cell for each column.
    pub fn rows(&self) -> &[Vec<Value>] {
        &self.rows
    }

    /// The cell of `row` in the column called `column`.
    pub fn get(&self, row: usize, column: &str) -> Option<&Value> {
        self.rows.get(row)?.get(self.columns.iter().position(|name| *name == column)?)
    }

    /// The same cell as a number, if it is one.
    pub fn number(&self, row: usize, column: &str) -> Option<f64> {
        self.get(row, column)?.number()
    }

    /// The table as CSV. A name that a spreadsheet would run as a formula gets a leading apostrophe.
    pub fn to_csv(&self) -> String {
        let mut csv = csv::Writer::from_writer(Vec::new());
        let written = csv.write_record(&self.columns).and_then(|()| {
            self.rows.iter().try_for_each(|row| csv.write_record(row.iter().map(Value::to_csv)))
        });
        written
            .ok()
            .and_then(|()| String::from_utf8(csv.into_inner().ok()?).ok())
            .expect("text can be written to memory")
    }
}

impl Value {
    /// The number, if it is a count or a number.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Count(count) => Some(count as f64),
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    pub(crate) fn to_csv(&self) -> String {
        match self {
            Self::Text(text) => eonsim_input::csv_text(text).into_owned(),
            other => other.to_string(),
        }
    }

    /// A measured number, to nine significant digits.
    pub(crate) fn measured(number: f64) -> Self {
        Some(rounded(number, 9))
            .filter(|number| number.is_finite())
            .map_or(Self::Empty, |number| Self::Number(number + 0.0))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Text(text) => text.fmt(f),
            Self::Count(count) => count.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Flag(flag) => flag.fmt(f),
        }
    }
}

/// A column's name lives as long as the program. Each distinct one is kept once.
pub(crate) fn interned(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let name = names.get(name).copied().unwrap_or_else(|| name.to_owned().leak());
    names.insert(name);
    name
}

/// `value` to so many significant digits.
pub(crate) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
