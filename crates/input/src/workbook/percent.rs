//! Finds the cells that are shown as percentages.
//!
//! A cell that shows 5% and a cell that shows 0.05 hold the same number. Under a header that says
//! percent, the first means 5% and the second 0.05%.

use std::io::{BufReader, Cursor};
use std::ops::Range;

use calamine::{Data, Xlsx};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::{Fallible, SheetCell};

/// Turns the percentages among `cells` into text such as `5%`.
pub(super) fn mark_xlsx(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    sheet: &str,
    cells: &mut [SheetCell],
) -> Fallible<()> {
    let mut reader = workbook.worksheet_cells_reader(sheet)?;
    let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
    let are_percent: Vec<_> =
        formats.map(|format| format.is_some_and(|it| is_percent(&it.format_code))).collect();
    if are_percent.contains(&true) {
        while let Some((row, column, style)) = reader.next_style_id()? {
            if are_percent[style] {
                mark(cells, row as usize, column as usize..column as usize + 1);
            }
        }
    }
    Ok(())
}

/// A `%` in quotes or after a backslash is only shown, and does not multiply by 100.
fn is_percent(format_code: &str) -> bool {
    let mut unquoted = format_code.split('"').step_by(2);
    unquoted.any(|part| part.replace("\\%", "").replace("_%", "").contains('%'))
}

/// A rectangle of cells that an `.ods` file shows as percentages.
pub(super) struct PercentRange {
    sheet: String,
    rows: Range<usize>,
    columns: Range<usize>,
}

/// Reads an `.ods` file's percentages from its XML, because calamine gives them as plain numbers.
pub(super) fn ranges_in_ods(bytes: &[u8]) -> Fallible<Vec<PercentRange>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut reader =
        quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml")?));
    let (mut ranges, mut buffer) = (Vec::new(), Vec::new());
    let (mut sheet, mut rows, mut column) = (String::new(), 0..0_usize, 0_usize);
    loop {
        buffer.clear();
        let tag = match reader.read_event_into(&mut buffer)? {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => return Ok(ranges),
            _ => continue,
        };
        let repeats = |key| attribute(&tag, key).and_then(|it| it.parse().ok()).unwrap_or(1);
        match tag.name().as_ref() {
            "table:table" => {
                (sheet, rows) = (attribute(&tag, "table:name").unwrap_or_default(), 0..0)
            }
            "table:table-row" => {
                rows = rows.end..rows.end.saturating_add(repeats("table:number-rows-repeated"));
                column = 0;
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let end = column.saturating_add(repeats("table:number-columns-repeated"));
                if attribute(&tag, "office:value-type").is_some_and(|it| it == "percentage") {
                    ranges.push(PercentRange {
                        sheet: sheet.clone(),
                        rows: rows.clone(),
                        columns: column..end,
                    });
                }
                column = end;
            }
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart<'_>, key: &str) -> Option<String> {
    let value = tag.try_get_attribute(key).ok()??.value;
    Some(quick_xml::escape::unescape(&value).ok()?.into_owned())
}

pub(super) fn mark_ranges(ranges: &[PercentRange], sheet: &str, cells: &mut [SheetCell]) {
    let height = cells.last().map_or(0, |cell| cell.row + 1);
    for PercentRange { rows, columns, .. } in ranges.iter().filter(|range| range.sheet == sheet) {
        (rows.start..rows.end.min(height)).for_each(|row| mark(cells, row, columns.clone()));
    }
}

/// Turns the numbers in some columns of one row into text such as `5%`. `cells` are sorted by row
/// and column.
fn mark(cells: &mut [SheetCell], row: usize, columns: Range<usize>) {
    let [start, end] = [columns.start, columns.end]
        .map(|at| cells.partition_point(|it| (it.row, it.column) < (row, at)));
    for SheetCell { value, .. } in &mut cells[start..end] {
        if matches!(value, Data::Float(_) | Data::Int(_)) {
            *value = Data::String(as_percent(&value.to_string()));
        }
    }
}

/// Moves the point in the text, so that no digit is lost to rounding.
fn as_percent(number: &str) -> String {
    let (sign, digits) = number.split_at(usize::from(number.starts_with('-')));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let fraction = format!("{fraction:0<2}");
    let (moved, rest) = fraction.split_at(2);
    let whole = format!("{whole}{moved}");
    let whole = Some(whole.trim_start_matches('0')).filter(|it| !it.is_empty()).unwrap_or("0");
    format!("{sign}{whole}{}{rest}%", if rest.is_empty() { "" } else { "." })
}
