//! Finds the row that names the columns.

use super::{Cell, Column, Splitter, Table, delimiter};
use crate::{InputError, nearest};

/// The header must be among this many first rows.
const HEADER_SEARCH: usize = 50;

impl<'a> Table<'a> {
    /// The comments above the first row that have a word for each column, nearest first.
    /// NumPy and many others write their header as a comment.
    pub fn commented_headers(&self) -> Vec<Vec<Cell<'a>>> {
        let source = self.first_row.source;
        let top: Vec<_> = self.rows().take(HEADER_SEARCH).collect();
        let width = top.iter().map(Vec::len).max().unwrap_or_default();
        // Titles and counts may stand above the comment.
        let Some(first) = top.iter().find(|row| row.len() > 2 || row.len() == width) else {
            return Vec::new();
        };
        let above = source.text()[..first[0].span().start].lines().rev().map(str::trim_start);
        let comments = above.filter(|line| line.starts_with(['#', '%']) || line.starts_with("//"));
        let header = |line: &'a str| {
            let words = line.trim_start_matches(['#', '%', '/', ' ']);
            let words = match words.split_once(':') {
                Some((lead, rest)) if !lead.contains([',', ';', '\t']) => rest,
                _ => words,
            };
            [self.first_row.delimiter, delimiter::detect(words).0].into_iter().find_map(
                |delimiter| {
                    let mut splitter = self.first_row.clone();
                    splitter.restart(delimiter, source.span_of(words));
                    let mut row = splitter.next_row().ok()??;
                    if row.len() > width && row[0].is_empty() {
                        row.remove(0);
                    }
                    (row.len() == width && !row.iter().any(Cell::is_number)).then_some(row)
                },
            )
        };
        comments.take(HEADER_SEARCH).filter_map(header).collect()
    }

    /// The header, and the rows below it.
    pub(super) fn header(&self, columns: &[Column<'_>]) -> Option<(Vec<Cell<'a>>, Splitter<'a>)> {
        let fits = |row: &Vec<Cell<'_>>| {
            columns.iter().any(|column| column.is_in(row))
                && columns.iter().all(|column| !column.required || column.is_in(row))
        };
        let mut rows = self.first_row.clone();
        if let Some(header) = rows.by_ref().take(HEADER_SEARCH).find(fits) {
            return Some((header, rows));
        }
        let header = self.commented_headers().into_iter().find(fits)?;
        let text = rows.source.text();
        let end = header[0].span().start + text[header[0].span().start..].find('\n')?;
        rows.restart(rows.delimiter, end..text.len());
        Some((header, rows))
    }

    /// The error for a table with no header. It points at the row that lacks the fewest columns.
    pub(super) fn missing_header(&self, columns: &[Column<'_>]) -> InputError {
        let (source, rows) = (self.first_row.source, self.rows());
        let required = || columns.iter().filter(|column| column.required);
        let names: Vec<_> = required().map(Column::name).collect();
        let help = format!("the table needs a header row with: {}", names.join(", "));
        let missing = |row: &[Cell<'_>]| columns.iter().filter(|column| !column.is_in(row)).count();
        let Some(row) = rows.take(HEADER_SEARCH).min_by_key(|row| missing(row)) else {
            return source.error("the table is empty").with_help(help);
        };
        let Some(column) = required().find(|column| !column.is_in(&row)) else {
            return row[0].error("no row names a known column");
        };
        let mut unknown =
            row.iter().filter(|cell| !columns.iter().any(|known| known.matches(cell)));
        let cause = format!("there is no column `{}`", column.names.join("` or `"));
        match unknown.find_map(|cell| Some((cell, nearest(cell.text(), column.names)?))) {
            Some((cell, name)) => cell.error(cause).with_help(format!("did you mean `{name}`?")),
            None => row[0].error(cause).with_help(help),
        }
    }
}
