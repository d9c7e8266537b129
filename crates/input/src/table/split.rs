//! Splits text into rows and cells. The `csv` crate gives no cell spans and cannot split on blanks.

use std::borrow::Cow;

use super::{Cell, Marks};
use crate::{InputError, Source};

/// A square matrix of the largest network, with its row names.
const MAX_CELLS: usize = 100_001;
/// What follows the `#` of a failed formula. Taken for a comment, its row would vanish.
const SPREADSHEET_ERRORS: [&str; 10] =
    ["N/A", "DIV/0!", "VALUE!", "REF!", "NAME?", "NUM!", "NULL!", "SPILL!", "CALC!", "ERROR!"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Delimiter {
    Byte(u8),
    Blanks,
}

#[derive(Clone, Debug)]
pub(super) struct Splitter<'a> {
    pub source: &'a Source,
    pub delimiter: Delimiter,
    pub marks: Marks,
    offset: usize,
}

/// A `#` begins a comment at the start of a line or between blanks, but not in `Node #1`.
pub(super) fn is_comment(text: &str, offset: usize) -> bool {
    let (before, after) = text.split_at(offset);
    let Some(after) = after.strip_prefix('#') else {
        return false;
    };
    if SPREADSHEET_ERRORS.iter().any(|error| after.starts_with(error)) {
        return false;
    }
    let trimmed = before.trim_end_matches([' ', '\t']);
    let stands_alone =
        before.ends_with([' ', '\t']) && after.chars().next().is_none_or(char::is_whitespace);
    trimmed.is_empty() || trimmed.ends_with('\n') || stands_alone
}

impl<'a> Splitter<'a> {
    pub fn new(source: &'a Source, delimiter: Delimiter, offset: usize) -> Self {
        Self { source, delimiter, marks: Marks::default(), offset }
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
            while row.pop_if(|cell| cell.is_empty()).is_some() {}
            if !row.is_empty() {
                return Ok(Some(row));
            }
        }
        Ok(None)
    }

    fn peek(&self) -> Option<u8> {
        self.source.text().as_bytes().get(self.offset).copied()
    }

    fn at_cell_end(&self) -> bool {
        match (self.peek(), self.delimiter) {
            (None | Some(b'\n'), _) => true,
            (Some(byte), Delimiter::Byte(delimiter)) => byte == delimiter,
            (Some(byte), Delimiter::Blanks) => byte == b' ' || byte == b'\t',
        }
    }

    fn at_comment(&self) -> bool {
        self.peek() == Some(b'#') && is_comment(self.source.text(), self.offset)
    }

    fn skip_blanks_and_comment(&mut self) {
        while matches!(self.peek(), Some(b @ (b' ' | b'\t')) if Delimiter::Byte(b) != self.delimiter)
        {
            self.offset += 1;
        }
        if self.at_comment() {
            let rest = &self.source.text()[self.offset..];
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
            let text = self.source.text()[start..self.offset].trim_end();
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
        Ok(Cell::new(self.source, text, start..end, self.marks))
    }

    fn quoted(&mut self) -> Result<Cow<'a, str>, InputError> {
        let (text, start) = (self.source.text(), self.offset);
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
        // `Table::new` has split the whole text without an error.
        self.next_row().ok().flatten()
    }
}
