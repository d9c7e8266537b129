//! One sheet as text.

use calamine::Data;

use super::SheetCell;
use crate::table::could_be_thousands;

/// Spreadsheets store a date as the days since 1900. A value below ten years is read as a time or a
/// duration instead.
const FIRST_DATE: f64 = 3653.0;

/// What is known of a worksheet, besides its text.
#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    pub name: String,
    pub hidden: bool,
    /// False if only one column is filled, as when a text file was opened in a spreadsheet.
    /// The text is then that column's lines.
    pub is_grid: bool,
    /// Whether several rows have several cells, unlike a page of notes.
    pub is_table: bool,
    /// Whether a cell that shows 5% comes as 0.05, because its format cannot be read.
    pub hides_percentages: bool,
}

impl Sheet {
    /// The sheet and its CSV text. `cells` are sorted by row and column.
    pub(super) fn write(
        name: String,
        hidden: bool,
        cells: &[SheetCell],
        width: usize,
    ) -> (Self, String) {
        let rows = || cells.chunk_by(|one, other| one.row == other.row);
        let is_grid = rows().any(|row| row.len() > 1);
        let is_table = rows().filter(|row| row.len() > 1).nth(1).is_some();
        // Empty columns on the left are kept, so that messages name the right cell, such as `C5`.
        let (mut text, mut line) = (String::new(), 0);
        for row in rows() {
            text.extend((line..row[0].row).map(|_| '\n'));
            line = row[0].row;
            if !is_grid {
                text.push_str(&shown(&row[0].value));
                continue;
            }
            let mut at = 0;
            for SheetCell { column, value, .. } in row {
                text.extend((at..*column).map(|_| ','));
                at = *column;
                let shown = shown(value);
                let is_comment = at == 0 && shown.starts_with(['#', '%']);
                if !is_comment && shown.contains([',', '"', '#']) {
                    text.push_str(&format!("\"{}\"", shown.replace('"', "\"\"")));
                } else {
                    text.push_str(&shown);
                }
            }
            text.extend((at + 1..width).map(|_| ','));
        }
        (Self { name, hidden, is_grid, is_table, hides_percentages: false }, text)
    }
}

fn shown(value: &Data) -> String {
    match value {
        // A number in a sheet is not ambiguous. Write 1.234 as 1.2340, so that its point cannot be
        // read as a thousands separator.
        Data::Float(number) if could_be_thousands(&number.to_string(), '.') => format!("{number}0"),
        // A number that a spreadsheet took for a date is refused, not read as a count of days.
        Data::DateTime(time)
            if time.is_datetime() && (FIRST_DATE..3e6).contains(&time.as_f64()) =>
        {
            let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
            let fraction = fraction(milli.into());
            format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{fraction}")
        }
        // A time of day or a duration. Sheets keep these as days, and show them to the millisecond.
        Data::DateTime(time) if (0.0..3e6).contains(&time.as_f64()) => {
            let milli = (time.as_f64() * 86_400_000.0).round() as u64;
            let (hours, minutes, seconds) =
                (milli / 3_600_000, milli / 60_000 % 60, milli / 1000 % 60);
            format!("{hours}:{minutes:02}:{seconds:02}{}", fraction(milli % 1000))
        }
        Data::DateTime(time) => format!("{} days", time.as_f64()),
        other => other.to_string().trim().replace(['\n', '\r', '\0'], " "),
    }
}

fn fraction(milliseconds: u64) -> String {
    if milliseconds == 0 { String::new() } else { format!(".{milliseconds:03}") }
}

/// The name, such as `C5`, of the cell that follows `before` in a sheet's text.
pub(crate) fn cell_name(before: &str) -> String {
    let line = before.rsplit('\n').next().unwrap_or_default();
    let mut column: usize = line.split('"').step_by(2).map(|bare| bare.matches(',').count()).sum();
    let mut name = (1 + before.matches('\n').count()).to_string();
    loop {
        name.insert(0, char::from(b'A' + (column % 26) as u8));
        let Some(rest) = (column / 26).checked_sub(1) else { return name };
        column = rest;
    }
}
