//! Delimited tables, as people and spreadsheets save them.

mod cell;
mod delimiter;
mod number;
mod records;
mod split;

pub use cell::Cell;
pub use records::{Column, Records};

use crate::{InputError, Source};
use number::Marks;
use split::{Delimiter, Splitter};

/// A CSV-like file, separated by commas, semicolons, tabs or blanks.
///
/// Cells may be in double quotes. Blanks around cells, empty cells at the end of a row, empty rows
/// and `#` comments are skipped. Rows are split as they are asked for, so only the text is held.
#[derive(Clone, Debug)]
pub struct Table<'a> {
    start: Splitter<'a>,
}

impl<'a> Table<'a> {
    /// Finds the delimiter and the decimal mark.
    ///
    /// # Errors
    /// A quote is misplaced or never closed, or a row has over 100,001 cells.
    pub fn new(source: &'a Source) -> Result<Self, InputError> {
        let (delimiter, offset) = delimiter::detect(source.text());
        let mut start = Splitter::new(source, delimiter, offset);
        let mut scan = start.clone();
        let mut marks = Marks::default();
        while let Some(row) = scan.next_row()? {
            row.iter().for_each(|cell| marks.observe(cell.text()));
        }
        start.marks = marks;
        Ok(Self { start })
    }

    /// Every row, any title and header included. No row is empty.
    pub fn rows(&self) -> impl Iterator<Item = Vec<Cell<'a>>> + use<'a> {
        self.start.clone()
    }

    /// Whether [`Self::records`] would find a row that names every required column.
    pub fn has_header(&self, columns: &[Column<'_>]) -> bool {
        records::find_header(&mut self.start.clone(), columns).is_some()
    }

    /// The rows below the header, each with its cells in the order of `columns`.
    ///
    /// # Errors
    /// No row near the top names every required column, or the header names one twice.
    pub fn records<const N: usize>(
        &self,
        columns: [Column<'_>; N],
    ) -> Result<Records<'a, N>, InputError> {
        Records::new(self.start.clone(), &columns)
    }
}
