//! Results on standard output, and everything else on standard error.

use crate::error::{CommandError, Outcome};
use eonsim_sim::{Table, Value};
use eonsim_study::PaperTable;
use std::{
    fmt::Display,
    io::{self, Write},
};
use unicode_width::UnicodeWidthStr;

/// The value of `--format` for results that a paper may show.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum ResultFormat {
    Table,
    Csv,
    Json,
    Latex,
    Markdown,
}

/// The value of `--format` for other results that are one table.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
}

/// The value of `--format` for results that are not one flat table.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum TableOrJson {
    Table,
    Json,
}

pub fn print(text: &str) -> Outcome {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => CommandError::ClosedPipe,
        _ => CommandError::Other(format!("cannot write the output: {error}")),
    })
}

pub fn print_json(value: &serde_json::Value) -> Outcome {
    print(&format!("{value}\n"))
}

/// Prints a line on standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn inform(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

pub fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| inform(format_args!("warning: {warning}")));
}

/// Prints all of `table` as CSV or JSON, or else what `readable` or `paper` makes of it.
pub fn print_table(
    table: &Table,
    format: ResultFormat,
    readable: impl FnOnce() -> Outcome<String>,
    paper: impl FnOnce() -> Outcome<PaperTable>,
) -> Outcome {
    match format {
        ResultFormat::Table => print(&readable()?),
        ResultFormat::Csv => print(&table.to_csv()),
        ResultFormat::Json => print_json(&json_rows(table)),
        ResultFormat::Latex => print(&paper()?.to_latex()),
        ResultFormat::Markdown => print(&paper()?.to_markdown()),
    }
}

/// An object for each row.
pub fn json_rows(table: &Table) -> serde_json::Value {
    let cell = |value: &Value| match value {
        Value::Text(text) => text.as_str().into(),
        Value::Count(count) => (*count).into(),
        Value::Number(number) => json_number(*number),
        Value::Flag(flag) => (*flag).into(),
        _ => serde_json::Value::Null,
    };
    let object = |row: &Vec<Value>| {
        table.columns().iter().copied().zip(row.iter().map(cell)).collect::<serde_json::Value>()
    };
    table.rows().iter().map(object).collect()
}

/// A whole number is written without a fraction.
pub fn json_number(number: f64) -> serde_json::Value {
    if number.fract() == 0.0 && number.abs() < 9e15 {
        (number as i64).into()
    } else {
        number.into()
    }
}

/// Lines up rows of cells. Columns whose number `is_text` accepts go to the left, the rest to the right.
pub fn columns(rows: &[Vec<String>], is_text: impl Fn(usize) -> bool) -> String {
    // A name must not move the cursor or break a row.
    let clean = |cell: &String| cell.replace(char::is_control, " ");
    let rows: Vec<Vec<_>> = rows.iter().map(|row| row.iter().map(clean).collect()).collect();
    let count = rows.first().map_or(0, Vec::len);
    let widths: Vec<_> = (0..count)
        .map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0))
        .collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().enumerate().map(|(column, cell)| {
            let padding = " ".repeat(widths[column] - cell.width());
            if is_text(column) { format!("{cell}{padding}") } else { padding + cell }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
