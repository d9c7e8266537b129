//! Spreadsheets. Each sheet becomes CSV text with a line for each row, so [`Table`](crate::Table)
//! reads workbooks and text files alike.
//!
//! [`read`] gives a [`Sheet`] and its text for each worksheet. `percent` finds the cells that are
//! shown as percentages.

mod percent;
mod sheet;

use std::error::Error;
use std::io::{self, Cursor, Read};
use std::panic::catch_unwind;

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Sheets, Xls, XlsOptions, Xlsb, Xlsx};
use zip::ZipArchive;

use crate::{InputError, Source};
pub(crate) use sheet::{Sheet, cell_name};

/// The most cells in all sheets together, counting the empty cells before and between the filled
/// ones.
const MAX_CELLS: usize = 20_000_000;
const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

/// A result with an error from any of the libraries that unpack and parse a workbook.
type Fallible<T> = Result<T, Box<dyn Error>>;
/// An open workbook in any of the supported formats.
type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

/// A cell of a worksheet that is not empty. Rows and columns count from 0.
struct SheetCell {
    row: usize,
    column: usize,
    value: Data,
}

pub(crate) fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// The sheets that hold anything, each with its text.
pub(crate) fn read(file: &str, bytes: &[u8]) -> Result<Vec<(Sheet, String)>, InputError> {
    // The library that parses these formats might panic on a damaged file.
    let read = catch_unwind(|| sheets(bytes).map_err(|error| error.to_string()));
    read.unwrap_or_else(|_| Err("it is damaged".into())).map_err(|cause| {
        InputError::new(file, format!("this workbook or archive cannot be read: {cause}"))
            .with_help("save the sheet as CSV or as .xlsx with no password, or unpack the archive")
    })
}

fn open(bytes: &[u8]) -> Fallible<Workbook<'_>> {
    let reader = Cursor::new(bytes);
    if bytes.starts_with(COMPOUND_FILE) {
        let mut options = XlsOptions::default();
        options.max_cells = MAX_CELLS;
        return Ok(Sheets::Xls(Xls::new_with_options(reader, options)?));
    }
    let mut archive = ZipArchive::new(reader.clone())?;
    // The sizes that an archive states need not be true.
    let mut bytes_left = Source::MAX_BYTES;
    for index in 0..archive.len() {
        let size = io::copy(&mut archive.by_index(index)?.take(bytes_left + 1), &mut io::sink())?;
        bytes_left = bytes_left.checked_sub(size).ok_or_else(too_large)?;
    }
    let has = |part| archive.index_for_name(part).is_some();
    Ok(if has("content.xml") {
        Sheets::Ods(Ods::new(reader)?)
    } else if has("xl/workbook.bin") {
        Sheets::Xlsb(Xlsb::new(reader)?)
    } else if has("[Content_Types].xml") {
        Sheets::Xlsx(Xlsx::new(reader)?)
    } else {
        return Err("it holds no spreadsheet".into());
    })
}

fn too_large() -> String {
    format!("unpacked, it is over the limit of {} MiB", Source::MAX_BYTES >> 20)
}

fn too_many_cells() -> String {
    format!("its sheets span more than the limit of {MAX_CELLS} cells")
}

fn sheets(bytes: &[u8]) -> Fallible<Vec<(Sheet, String)>> {
    let mut workbook = open(bytes)?;
    let (mut sheets, mut spanned, mut bytes_left) =
        (Vec::new(), 0_usize, Source::MAX_BYTES as usize);
    let percentages = match workbook {
        Sheets::Ods(_) => percent::ranges_in_ods(bytes)?,
        _ => Vec::new(),
    };
    for listed in workbook.sheets_metadata().to_vec() {
        if listed.typ != SheetType::WorkSheet {
            continue;
        }
        let mut cells = cells(&mut workbook, &listed.name, &mut bytes_left)?;
        cells.sort_by_key(|cell| (cell.row, cell.column));
        let Some(height) = cells.last().map(|cell| cell.row + 1) else { continue };
        let width = cells.iter().map(|cell| cell.column + 1).max().unwrap_or(1);
        spanned = spanned.saturating_add(height.saturating_mul(width));
        if spanned > MAX_CELLS {
            return Err(too_many_cells().into());
        }
        match &mut workbook {
            Sheets::Xlsx(workbook) => percent::mark_xlsx(workbook, &listed.name, &mut cells)?,
            _ => percent::mark_ranges(&percentages, &listed.name, &mut cells),
        }
        let hidden = listed.visible != SheetVisible::Visible;
        let (mut sheet, text) = Sheet::write(listed.name, hidden, &cells, width);
        sheet.hides_percentages = matches!(workbook, Sheets::Xls(_) | Sheets::Xlsb(_));
        sheets.push((sheet, text));
    }
    Ok(sheets)
}

fn cells(
    workbook: &mut Workbook<'_>,
    name: &str,
    bytes_left: &mut usize,
) -> Fallible<Vec<SheetCell>> {
    let mut cells = Vec::new();
    let mut add = |row: usize, column: usize, value: Data| -> Fallible<()> {
        // Many cells can share one long text.
        let size = if let Data::String(text) = &value { text.len() } else { 1 };
        *bytes_left = bytes_left.checked_sub(size).ok_or_else(too_large)?;
        if cells.len() == MAX_CELLS {
            return Err(too_many_cells().into());
        }
        cells.extend((size > 0 && value != Data::Empty).then_some(SheetCell {
            row,
            column,
            value,
        }));
        Ok(())
    };
    if let Sheets::Xlsx(workbook) = workbook {
        let mut reader = workbook.worksheet_cells_reader(name)?;
        while let Some(cell) = reader.next_cell_with_formula()? {
            // Scripts write formulas without their values. Such a cell must not be read as empty.
            let value = match (Data::from(cell.value), cell.formula) {
                (Data::Empty, Some(formula)) => Data::String(format!("={formula}")),
                (value, _) => value,
            };
            add(cell.pos.0 as usize, cell.pos.1 as usize, value)?;
        }
    } else {
        let range = workbook.worksheet_range(name)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            add(top as usize + row, left as usize + column, value.clone())?;
        }
    }
    Ok(cells)
}
