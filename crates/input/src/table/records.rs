//! Rows read by column name.

use super::{Cell, Delimiter, Splitter};
use crate::{InputError, nearest};

/// The header must be among this many first rows.
const HEADER_SEARCH: usize = 50;

/// A column that the caller wants. Headers match whatever their case, blanks and punctuation.
#[derive(Clone, Copy, Debug)]
pub struct Column<'a> {
    names: &'a [&'a str],
    required: bool,
}

impl<'a> Column<'a> {
    /// A column that every row must fill, under any of `names`. Messages use the first name.
    pub const fn required(names: &'a [&'a str]) -> Self {
        Self { names, required: true }
    }

    /// A column that may be absent or have gaps, which read as empty cells.
    pub const fn optional(names: &'a [&'a str]) -> Self {
        Self { names, required: false }
    }

    fn name(&self) -> &'a str {
        self.names.first().copied().unwrap_or_default()
    }

    fn matches(&self, cell: &Cell<'_>) -> bool {
        self.names.iter().any(|name| letters(name).eq(letters(cell.text())))
    }

    fn is_in(&self, row: &[Cell<'_>]) -> bool {
        row.iter().any(|cell| self.matches(cell))
    }
}

fn letters(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase)
}

pub(super) fn find_header<'a>(
    rows: &mut Splitter<'a>,
    columns: &[Column<'_>],
) -> Option<Vec<Cell<'a>>> {
    rows.take(HEADER_SEARCH).find(|row| {
        columns.iter().any(|column| column.is_in(row))
            && columns.iter().all(|column| !column.required || column.is_in(row))
    })
}

/// Blames the row that comes closest to being the header.
fn missing_header(rows: Splitter<'_>, columns: &[Column<'_>]) -> InputError {
    let source = rows.source;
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
    let mut unknown = row.iter().filter(|cell| !columns.iter().any(|known| known.matches(cell)));
    let cause = format!("there is no column `{}`", column.names.join("` or `"));
    match unknown.find_map(|cell| Some((cell, nearest(cell.text(), column.names)?))) {
        Some((cell, name)) => cell.error(cause).with_help(format!("did you mean `{name}`?")),
        None => row[0].error(cause).with_help(help),
    }
}

/// The rows below a header. A row is an error if it is too long or leaves a required cell empty.
#[derive(Clone, Debug)]
pub struct Records<'a, const N: usize> {
    rows: Splitter<'a>,
    positions: [Option<usize>; N],
    required_names: [Option<String>; N],
    width: usize,
    warnings: Vec<String>,
}

impl<'a, const N: usize> Records<'a, N> {
    pub(super) fn new(start: Splitter<'a>, columns: &[Column<'_>; N]) -> Result<Self, InputError> {
        let mut rows = start.clone();
        let Some(header) = find_header(&mut rows, columns) else {
            return Err(missing_header(start, columns));
        };
        let mut positions = [None; N];
        let mut unused = Vec::new();
        for (position, cell) in header.iter().enumerate() {
            match columns.iter().position(|column| column.matches(cell)) {
                Some(index) if positions[index].is_some() => {
                    return Err(cell.error(format!("two columns give `{}`", columns[index].name())));
                }
                Some(index) => positions[index] = Some(position),
                None if cell.is_empty() => {}
                None => unused.push(cell.text().escape_debug().to_string()),
            }
        }

        let (source, header_start) = (rows.source, header[0].span().start);
        let mut warnings = Vec::new();
        let mut titles = start.take_while(|row| row[0].span().start < header_start);
        if let Some(row) =
            titles.find(|row| row.len() == header.len() && row.iter().any(Cell::is_number))
        {
            let place = source.place(row[0].span().start);
            warnings.push(format!("{place}: this row is above the header, so it is not read"));
        }
        if !unused.is_empty() {
            let place = source.place(header_start);
            warnings.push(format!("{place}: columns that are not read: `{}`", unused.join("`, `")));
        }
        let required_names =
            columns.map(|column| column.required.then(|| column.name().to_owned()));
        Ok(Self { rows, positions, required_names, width: header.len(), warnings })
    }

    /// For each column asked for, whether the header has it.
    pub fn present(&self) -> [bool; N] {
        self.positions.map(|position| position.is_some())
    }

    /// The columns that nobody asked for, and any row of figures above the header.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn record(&self, row: &[Cell<'a>]) -> Result<[Cell<'a>; N], InputError> {
        if let Some(extra) = row.get(self.width) {
            let cause =
                format!("this row has {} cells, but the header has {}", row.len(), self.width);
            return Err(extra.error(cause).with_help(match self.rows.delimiter {
                Delimiter::Byte(b',') => {
                    "write numbers with a decimal point, and quote names that contain commas"
                }
                _ => "quote names that contain the separator",
            }));
        }
        let end = row.last().map_or(0, |cell| cell.span().end);
        let absent = || Cell::new(self.rows.source, "".into(), end..end, self.rows.marks);
        let cells = self
            .positions
            .map(|position| position.and_then(|at| row.get(at)).cloned().unwrap_or_else(absent));
        for (cell, name) in cells.iter().zip(&self.required_names) {
            if let Some(name) = name.as_ref().filter(|_| cell.is_empty()) {
                return Err(cell.error(format!("this row has no `{name}`")));
            }
        }
        Ok(cells)
    }
}

impl<'a, const N: usize> Iterator for Records<'a, N> {
    type Item = Result<[Cell<'a>; N], InputError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.rows.next().map(|row| self.record(&row))
    }
}
