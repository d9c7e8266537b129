//! Delimited tables, as people and spreadsheets save them.
//!
//! [`Table::new`] detects the [`Delimiter`], and then reads all rows once to learn the table's
//! [`Notation`] of numbers and dates, its [`Ambiguities`] and its rows of totals. After that, a
//! [`Splitter`] cuts the text into [`Cell`]s whenever rows are asked for. [`Records`] finds the
//! header and picks out the [`Column`]s that a reader wants.

mod ambiguities;
mod cell;
mod column;
mod delimiter;
mod header;
mod number;
mod records;
mod split;
mod time;
mod totals;
mod unit;

pub use cell::Cell;
pub use column::Column;
pub(crate) use number::could_be_thousands;
pub use records::Records;

use crate::{InputError, Source};
use ambiguities::Ambiguities;
use number::Notation;
use split::{Delimiter, Splitter};

/// A sheet of a workbook, or a CSV-like file separated by commas, semicolons, tabs or blanks.
///
/// Cells may be in double quotes. Blanks around cells, empty cells at the end of a row, empty rows,
/// comments and totals are skipped. Rows are split as they are asked for, so only the text is held.
///
/// What a table says is either used or reported. A reader passes on [`Records::warnings`], or
/// [`Table::warnings`] if it reads plain rows.
#[derive(Clone, Debug)]
pub struct Table<'a> {
    /// The whole file, of which the rows may be one sheet.
    file: &'a Source,
    /// A splitter at the first row, which is cloned for each pass over the rows.
    first_row: Splitter<'a>,
    ambiguities: Ambiguities,
    totals_warnings: Vec<String>,
}

impl<'a> Table<'a> {
    /// Finds the delimiter and the decimal mark.
    ///
    /// # Errors
    /// A quote is misplaced or never closed, or a row has over 100,001 cells.
    pub fn new(source: &'a Source) -> Result<Self, InputError> {
        Self::of_sheet(source, source)
    }

    fn of_sheet(file: &'a Source, source: &'a Source) -> Result<Self, InputError> {
        let (delimiter, offset) = match source.is_grid() {
            true => (Delimiter::Byte(b','), 0),
            false => delimiter::detect(source.text()),
        };
        let mut first_row = Splitter::new(source, delimiter, offset..source.text().len());
        let mut scan = first_row.clone();
        let (mut notation, mut ambiguities, mut margin) =
            (Notation::default(), Ambiguities::default(), usize::MAX);
        let (mut has_label, mut last_indent) = (false, 0);
        while let Some(row) = scan.next_row()? {
            row.iter().for_each(|cell| notation.observe(cell.text()));
            ambiguities.observe(&row, notation);
            has_label = has_label || totals::has_label(&row);
            last_indent = row.iter().take_while(|cell| cell.is_empty()).count();
            margin = margin.min(last_indent);
        }
        ambiguities.drop_margin(margin);
        first_row.set_margin(margin);
        first_row.notation = notation;
        let may_have_totals = has_label || last_indent > margin;
        let totals_warnings =
            if may_have_totals { totals::skip(&mut first_row) } else { Vec::new() };
        Ok(Self { file, first_row, ambiguities, totals_warnings })
    }

    /// Every row, any title and header included. No row is empty.
    pub fn rows(&self) -> impl Iterator<Item = Vec<Cell<'a>>> + use<'a> {
        self.first_row.clone()
    }

    /// As [`Self::rows`], but with the empty cells that end a row, so that a matrix row with
    /// gaps differs from a short one. All rows of a sheet are equally long.
    pub fn full_rows(&self) -> impl Iterator<Item = Vec<Cell<'a>>> + use<'a> {
        let mut rows = self.first_row.clone();
        rows.keeps_empty_ends = true;
        rows
    }

    /// Warnings about what may have been misread: points that may separate thousands, rows that
    /// were skipped as comments or totals, and a workbook's other tables.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings_for(|_| true)
    }

    /// As [`Self::warnings`], for a reader of only some columns, which are counted from 0.
    pub fn warnings_for(&self, is_read: impl Fn(usize) -> bool) -> Vec<String> {
        let Splitter { source, delimiter, notation, .. } = self.first_row;
        let thousands = self.ambiguities.thousands_warning(source, delimiter, is_read);
        let thousands = thousands.filter(|_| !notation.has_known_separators());
        let warnings = [
            self.file.unread_sheets_warning(source),
            thousands,
            self.ambiguities.commented_row_warning(source),
        ];
        warnings.into_iter().flatten().chain(self.totals_warnings.iter().cloned()).collect()
    }

    /// Whether [`Self::records`] would find a row that names every required column.
    pub fn has_header(&self, columns: &[Column<'_>]) -> bool {
        self.header(columns).is_some() || self.other_sheet_with(columns).is_some()
    }

    /// The rows below the header, each with its cells in the order of `columns`. The header may be
    /// in a comment. Of a workbook, the first sheet that has the header is read.
    ///
    /// # Errors
    /// No row near the top names every required column, or the header names one twice.
    pub fn records<const N: usize>(
        &self,
        columns: [Column<'_>; N],
    ) -> Result<Records<'a, N>, InputError> {
        let other = self.header(&columns).is_none().then(|| self.other_sheet_with(&columns));
        Records::new(other.flatten().as_ref().unwrap_or(self), &columns)
    }

    fn other_sheet_with(&self, columns: &[Column<'_>]) -> Option<Self> {
        let sheets = self.file.sheets().iter();
        let mut tables = sheets.filter_map(|sheet| Self::of_sheet(self.file, sheet).ok());
        tables.find(|table| table.header(columns).is_some())
    }
}
