//! Rows read by column name.

use super::unit::Scale;
use super::{Cell, Column, Delimiter, Splitter, Table};
use crate::InputError;

/// The most column names that a warning suggests.
const NAMES_OFFERED: usize = 8;

/// The rows below a header. A row is an error if it is too long or leaves a required cell empty.
#[derive(Clone, Debug)]
pub struct Records<'a, const N: usize> {
    rows: Splitter<'a>,
    positions: [Option<usize>; N],
    scales: [Scale; N],
    required_names: [Option<String>; N],
    header: Vec<Cell<'a>>,
    warnings: Vec<String>,
}

impl<'a, const N: usize> Records<'a, N> {
    pub(super) fn new(table: &Table<'a>, columns: &[Column<'_>; N]) -> Result<Self, InputError> {
        let (header, rows) = table.header(columns).ok_or_else(|| table.missing_header(columns))?;
        let mut positions = [None; N];
        for (position, cell) in header.iter().enumerate() {
            let Some(index) = columns.iter().position(|column| column.matches_whole(cell)) else {
                continue;
            };
            if positions[index].replace(position).is_some() {
                return Err(cell.error(format!("two columns give `{}`", columns[index].name())));
            }
        }
        let mut records = Self {
            rows,
            positions,
            scales: [Scale::NONE; N],
            required_names: columns.map(|it| it.required.then(|| it.name().to_owned())),
            header,
            warnings: Vec::new(),
        };
        records.resolve_units(columns);
        records.report_hidden_percentages();
        records.report_rows_above(table, columns);
        records.report_unread_columns(columns);
        let table_warnings =
            table.warnings_for(|position| records.positions.contains(&Some(position)));
        records.warnings.extend(table_warnings);
        Ok(records)
    }

    /// Matches header cells that end in a unit to the columns that are still missing, and sets the
    /// scale of every column.
    fn resolve_units(&mut self, columns: &[Column<'_>; N]) {
        for (index, column) in columns.iter().enumerate() {
            let fits = |&at: &usize| {
                !self.positions.contains(&Some(at)) && column.matches(&self.header[at])
            };
            self.positions[index] =
                self.positions[index].or_else(|| (0..self.header.len()).find(fits));
            let Some(cell) = self.positions[index].map(|at| &self.header[at]) else { continue };
            let (scale, unknown) = column.scale(cell.text());
            self.scales[index] = scale;
            self.warnings.extend(unknown.map(|unit| {
                format!(
                    "{}: `{}` is read without conversion, because the unit `{}` is unknown; \
                     convert the column if necessary, and remove the unit from its header",
                    cell.place(),
                    column.name(),
                    unit.escape_debug(),
                )
            }));
        }
    }

    /// Warns if percentages may be divided by 100 twice: the header says percent, and the workbook
    /// gives 0.05 for a cell that shows 5%.
    fn report_hidden_percentages(&mut self) {
        if !self.rows.source.sheet.as_ref().is_some_and(|sheet| sheet.hides_percentages) {
            return;
        }
        let in_percent = self.positions.iter().zip(self.scales).filter(|it| it.1.is_percent());
        for at in in_percent.filter_map(|(position, _)| *position) {
            if self.rows.clone().filter_map(|row| row.get(at)?.value()).all(|value| value <= 1.0) {
                self.warnings.push(format!(
                    "{}: `{}` says percent, so every cell is read as 1% or less; if the cells are \
                     formatted as percentages, save the workbook as .xlsx or .ods",
                    self.header[at].place(),
                    self.header[at].text().escape_debug(),
                ));
            }
        }
    }

    /// Warns of the first row above the header that looks like data.
    fn report_rows_above(&mut self, table: &Table<'a>, columns: &[Column<'_>]) {
        let fewest = columns.iter().filter(|column| column.required).count().max(2);
        let could_be_data = |row: &[Cell<'_>]| {
            (fewest.min(self.header.len())..=self.header.len()).contains(&row.len())
                && row.iter().any(Cell::is_number)
        };
        let start = self.header[0].span().start;
        let mut titles = table.rows().take_while(|row| row[0].span().start < start);
        let found = titles.find(|row| match &row[..] {
            [lone] => {
                lone.parts().iter().filter(|it| it.is_number()).count() > 1
                    && could_be_data(&lone.parts())
            }
            row => could_be_data(row),
        });
        self.warnings.extend(found.map(|row| {
            format!(
                "{}: this row is above the header, so it is not read; \
                 move it below, or begin it with `#`",
                row[0].place()
            )
        }));
    }

    fn report_unread_columns(&mut self, columns: &[Column<'_>]) {
        let is_unread = |at: &usize| !self.positions.contains(&Some(*at));
        let (nameless, named): (Vec<_>, Vec<_>) =
            (0..self.header.len()).filter(is_unread).partition(|&at| self.header[at].is_empty());
        let quoted = |&at: &usize| format!("`{}`", self.header[at].text().escape_debug());
        let mut unread: Vec<_> = named.iter().map(quoted).collect();
        // pandas and R number the rows in a first column with no name.
        let nameless: Vec<_> = nameless.into_iter().filter(|&at| at > 0).collect();
        if !nameless.is_empty() {
            let filled = self.rows.clone().find_map(|row| {
                let mut within = nameless.iter().take_while(|&&at| at < row.len());
                within.find(|&&at| !row[at].is_empty()).copied()
            });
            unread.extend(filled.map(|at| format!("column {}, which has no name", at + 1)));
        }
        if !unread.is_empty() {
            let names = columns.iter().map(Column::name).filter(|name| !name.is_empty());
            let known: Vec<_> = names.take(NAMES_OFFERED).collect();
            self.warnings.push(format!(
                "{}: columns that are not read: {}; remove them, or rename them to one of `{}`",
                self.header[0].place(),
                unread.join(", "),
                known.join("`, `"),
            ));
        }
    }

    /// For each column asked for, the cell of the header that names it.
    pub fn headers(&self) -> [Option<&Cell<'a>>; N] {
        self.positions.map(|position| position.map(|at| &self.header[at]))
    }

    /// For each column asked for, whether the header has it.
    pub fn present(&self) -> [bool; N] {
        self.positions.map(|position| position.is_some())
    }

    /// Warnings about everything in the table that is not used: [`Table::warnings`], columns that
    /// were not asked for, unknown units, and any row of numbers above the header.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn record(&self, row: &[Cell<'a>]) -> Result<[Cell<'a>; N], InputError> {
        if let Some(extra) = row.get(self.header.len()) {
            let cause = format!(
                "this row has {} cells, but the header has {}",
                row.len(),
                self.header.len()
            );
            return Err(extra.error(cause).with_help(match self.rows.delimiter {
                Delimiter::Byte(b',') => {
                    "write numbers with a decimal point, and quote names that contain commas"
                }
                _ => "quote names that contain the separator",
            }));
        }
        let end = row.last().map_or(0, |cell| cell.span().end);
        let absent = || Cell::new(self.rows.source, "".into(), end..end, self.rows.notation);
        let cells: [Cell<'a>; N] = std::array::from_fn(|index| {
            let cell = self.positions[index].and_then(|at| row.get(at));
            cell.cloned().unwrap_or_else(absent).scaled(self.scales[index])
        });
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
