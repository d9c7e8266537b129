//! Splits text into rows and cells. The `csv` crate gives no cell spans and cannot split on blanks.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::unit::trailing_unit;
use super::{Cell, Notation};
use crate::{InputError, Source};

/// The most cells in a row: enough for a square matrix of the largest network, with its row names.
const MAX_CELLS: usize = 100_001;
/// What follows the `#` of a failed formula. Such a cell must not be taken for a comment, or its
/// row would be lost.
pub(super) const SPREADSHEET_ERRORS: [&str; 17] = [
    "N/A", "DIV/0!", "VALUE!", "REF!", "NAME?", "NUM!", "NULL!", "SPILL!", "CALC!", "ERROR!",
    "DATA!", "BLOCKED!", "UNKNOWN!", "FIELD!", "CONNECT!", "BUSY!", "PYTHON!",
];

/// What separates the cells of a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Delimiter {
    Byte(u8),
    /// Any number of spaces and tabs.
    Blanks,
}

/// An iterator that cuts a source's text into rows of cells, and skips comments and totals.
#[derive(Clone, Debug)]
pub(super) struct Splitter<'a> {
    pub source: &'a Source,
    pub delimiter: Delimiter,
    pub notation: Notation,
    /// Whether a row keeps the empty cells at its end.
    pub keeps_empty_ends: bool,
    /// The offsets at which the rows of totals begin, in order.
    pub skipped: Option<Arc<[usize]>>,
    /// The most cells that a row keeps. Any further cell is in a column of totals.
    pub width: usize,
    /// The source's text, up to where splitting ends.
    text: &'a str,
    offset: usize,
    /// Cells on the left of each row that are no part of the table.
    margin: usize,
}

/// A `#` begins a comment at the start of a line or between blanks, but not in `Node #1` or in
/// the header `Link #` before a tab. `%` and `//` do so at the start of a line.
pub(super) fn is_comment(text: &str, offset: usize) -> bool {
    let (before, after) = text.split_at(offset);
    let trimmed = before.trim_end_matches([' ', '\t']);
    let begins_line = trimmed.is_empty() || trimmed.ends_with('\n');
    let Some(after) = after.strip_prefix('#') else {
        // A lone `%` can be the corner of a matrix.
        let percent = after.strip_prefix('%').is_some_and(|rest| !rest.starts_with([',', ';']));
        return begins_line && (percent || after.starts_with("//"));
    };
    if SPREADSHEET_ERRORS.iter().any(|error| after.starts_with(error)) {
        return false;
    }
    let ends_header =
        before.ends_with(' ') && trimmed.ends_with(char::is_alphabetic) && after.starts_with('\t');
    let stands_alone =
        before.ends_with([' ', '\t']) && after.chars().next().is_none_or(char::is_whitespace);
    begins_line || (stands_alone && !ends_header)
}

impl<'a> Splitter<'a> {
    pub fn new(source: &'a Source, delimiter: Delimiter, span: Range<usize>) -> Self {
        let (text, offset) = (&source.text()[..span.end], span.start);
        let notation = Notation::default();
        Self {
            source,
            delimiter,
            notation,
            keeps_empty_ends: false,
            skipped: None,
            width: usize::MAX,
            text,
            offset,
            margin: 0,
        }
    }

    /// Goes on to split another part of the same source.
    pub fn restart(&mut self, delimiter: Delimiter, span: Range<usize>) {
        (self.text, self.offset) = (&self.source.text()[..span.end], span.start);
        self.delimiter = delimiter;
    }

    /// Every row must begin with this many empty cells.
    pub fn set_margin(&mut self, cells: usize) {
        self.margin = cells;
    }

    pub fn next_row(&mut self) -> Result<Option<Vec<Cell<'a>>>, InputError> {
        let mut row = Vec::new();
        while self.peek().is_some() {
            loop {
                let cell = self.cell()?;
                if row.len() == MAX_CELLS {
                    return Err(
                        cell.error(format!("this row is over the limit of {MAX_CELLS} cells"))
                    );
                }
                row.push(cell);
                match self.peek() {
                    None | Some(b'\n') => break,
                    Some(_) if self.delimiter == Delimiter::Blanks => {}
                    Some(_) => self.offset += 1,
                }
            }
            self.offset += 1;
            if let Some(last) = row.iter().rposition(|cell| !cell.is_empty()) {
                if !self.keeps_empty_ends || self.delimiter == Delimiter::Blanks {
                    row.truncate(last + 1);
                }
                let margin = row.iter().take(self.margin).take_while(|it| it.is_empty()).count();
                row.drain(..margin);
                return Ok(Some(row));
            }
            row.clear();
        }
        Ok(None)
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }

    fn at_cell_end(&self) -> bool {
        match (self.peek(), self.delimiter) {
            (None | Some(b'\n'), _) => true,
            (Some(byte), Delimiter::Byte(delimiter)) => byte == delimiter,
            (Some(byte), Delimiter::Blanks) => byte == b' ' || byte == b'\t',
        }
    }

    fn at_comment(&self) -> bool {
        matches!(self.peek(), Some(b'#' | b'%' | b'/')) && is_comment(self.text, self.offset)
    }

    fn skip_blanks_and_comment(&mut self) {
        while matches!(self.peek(), Some(b @ (b' ' | b'\t')) if Delimiter::Byte(b) != self.delimiter)
        {
            self.offset += 1;
        }
        if self.at_comment() {
            let rest = &self.text[self.offset..];
            self.offset += rest.find('\n').unwrap_or(rest.len());
        }
    }

    fn cell(&mut self) -> Result<Cell<'a>, InputError> {
        self.skip_blanks_and_comment();
        let start = self.offset;
        let (text, end) = if self.peek() == Some(b'"') {
            (self.quoted()?, self.offset)
        } else {
            while !self.at_cell_end() && !self.at_comment() {
                self.offset += 1;
            }
            if self.delimiter == Delimiter::Blanks
                && self.text[start..].starts_with(char::is_alphabetic)
            {
                self.offset += trailing_unit(&self.text[self.offset..]).unwrap_or(0);
            }
            let text = self.text[start..self.offset].trim_end();
            (text.trim_start().into(), start + text.len())
        };
        if self.delimiter != Delimiter::Blanks {
            self.skip_blanks_and_comment();
        }
        if !self.at_cell_end() {
            let error =
                self.source.error_at(self.offset..self.offset, "text follows the closing quote");
            return Err(error.with_help("inside a quoted cell, write a quote twice: \"\""));
        }
        Ok(Cell::new(self.source, text, start..end, self.notation))
    }

    fn quoted(&mut self) -> Result<Cow<'a, str>, InputError> {
        let (text, start) = (self.text, self.offset);
        while self.peek() == Some(b'"') {
            let Some(length) = text[self.offset + 1..].find('"') else {
                return Err(self.source.error_at(start..start + 1, "this quote is never closed"));
            };
            self.offset += length + 2;
        }
        let inner = &text[start + 1..self.offset - 1];
        Ok(if inner.contains('"') { inner.replace("\"\"", "\"").into() } else { inner.into() })
    }
}

impl<'a> Iterator for Splitter<'a> {
    type Item = Vec<Cell<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            // `Table::new` has split the whole text without an error.
            let mut row = self.next_row().ok()??;
            let start = row[0].span().start;
            if self.skipped.as_ref().is_some_and(|rows| rows.binary_search(&start).is_ok()) {
                continue;
            }
            if row.len() > self.width {
                row.truncate(self.width);
                while !self.keeps_empty_ends && row.len() > 1 && row[row.len() - 1].is_empty() {
                    row.pop();
                }
            }
            return Some(row);
        }
    }
}
