//! Finds the rows and columns of totals, and skips them.
//!
//! A label alone is not enough, because a node or a series may be called `Total`. The numbers must
//! also add up, or the row must lack a cell that every row of data has.

use std::collections::HashMap;

use super::{Cell, Splitter};

const SUMS: [&str; 18] = [
    "total",
    "totals",
    "sum",
    "subtotal",
    "grand",
    "overall",
    "totale",
    "totaal",
    "somme",
    "summe",
    "gesamt",
    "suma",
    "razem",
    "Итого",
    "Всего",
    "合計",
    "合计",
    "总计",
];
const MEANS: [&str; 3] = ["average", "mean", "avg"];
/// The relative error allowed in a sum, because each number may have been rounded for display.
const TOLERANCE: f64 = 0.005;

/// The cells of one row.
type Row<'a> = Vec<Cell<'a>>;

/// The kind of total that a label such as `Total` or `Average` announces.
#[derive(Clone, Copy, PartialEq)]
enum TotalKind {
    Sum,
    Mean,
}

impl TotalKind {
    /// Decides by the first word, as in `Total:` or `Total length (km)`.
    fn of(cell: &Cell<'_>) -> Option<Self> {
        let word = cell.text().split([' ', ':', '(']).next()?;
        let is_in = |words: &[&str]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
        is_in(&SUMS).then_some(Self::Sum).or(is_in(&MEANS).then_some(Self::Mean))
    }
}

pub(super) fn has_label(row: &[Cell<'_>]) -> bool {
    row.iter().any(|cell| TotalKind::of(cell).is_some())
}

/// Makes `rows` leave out the totals, and gives the warnings that say so.
pub(super) fn skip(rows: &mut Splitter<'_>) -> Vec<String> {
    let scan = TotalsScan::new(rows.clone());
    let (mut totals, mut warnings) = (Vec::new(), Vec::new());
    for (index, row) in scan.candidates.iter().enumerate() {
        let is_last = index >= scan.above_last_data;
        if scan.lacks_data(row) || is_last && (scan.adds_up(row) || scan.counts_rows(row)) {
            totals.push(row);
        } else if let Some(label) = label_of(row).filter(|it| is_last && scan.is_unique(it)) {
            warnings.push(format!(
                "{}: `{}` is read as data, since its figures are not the totals of the rows above; \
                 remove the row if it holds totals, or else move it up",
                label.place(),
                label.text().escape_debug(),
            ));
        }
    }
    if let Some(first) = totals.first() {
        let more = match totals.len() {
            1 => String::new(),
            count => format!(", as are {} more", count - 1),
        };
        let name = label_of(first).map(|it| format!(" `{}`", it.text().escape_debug()));
        warnings.push(format!(
            "{}: the row{} is taken for totals and skipped{more}; \
             remove it, or give it another name if it is data",
            first[0].place(),
            name.unwrap_or_default(),
        ));
    }
    rows.skipped = Some(totals.iter().map(|row| row[0].span().start).collect());
    if let Some((column, header)) = column_of_totals(rows.clone()) {
        rows.width = column;
        warnings.push(format!(
            "{}: the column `{}` is taken for totals and skipped; \
             remove it, or give it another name if it is data",
            header.place(),
            header.text().escape_debug(),
        ));
    }
    warnings
}

/// Counts and the sum of one column, over the rows of data.
#[derive(Clone, Copy, Default)]
struct ColumnSum {
    /// The number of cells that are not blank.
    filled: usize,
    /// The number of cells that hold a number.
    count: usize,
    sum: f64,
    /// The number in the first row of data. That row may really be a header of numbered nodes.
    first: f64,
}

/// The result of one pass over a table: the rows that may be totals, and the sums to check them
/// against.
#[derive(Default)]
struct TotalsScan<'a> {
    /// The rows that have the shape of totals.
    candidates: Vec<Row<'a>>,
    /// How many candidates stand above the last row of data.
    above_last_data: usize,
    data_rows: usize,
    /// Whether some row of data does not begin with a name.
    has_nameless_row: bool,
    columns: Vec<ColumnSum>,
    /// How often each label occurs.
    label_counts: HashMap<String, LabelCount>,
}

/// How often a label such as `Total` occurs. In a row of data, it is the name of something.
#[derive(Default)]
struct LabelCount {
    in_candidates: usize,
    in_data: usize,
}

impl LabelCount {
    /// Whether the label is in one candidate, and in no other row.
    fn is_unique(&self) -> bool {
        self.in_candidates == 1 && self.in_data == 0
    }
}

impl<'a> TotalsScan<'a> {
    fn new(rows: Splitter<'a>) -> Self {
        let mut scan = Self::default();
        let mut is_below_header = false;
        for row in rows.filter(|row| row.len() > 1) {
            let mut words = row.iter().filter(|cell| !is_blank(cell) && !looks_numeric(cell));
            let has_shape = match (words.next(), words.next()) {
                (Some(word), None) => TotalKind::of(word).is_some(),
                (None, _) => row[0].is_empty() && scan.data_rows > 1 && !scan.has_nameless_row,
                _ => false,
            };
            let is_candidate = has_shape && is_below_header && row.iter().any(looks_numeric);
            is_below_header = true;
            for label in row.iter().filter(|cell| TotalKind::of(cell).is_some()) {
                let count = scan.label_counts.entry(label.text().to_owned()).or_default();
                count.in_candidates += usize::from(is_candidate);
                count.in_data += usize::from(!is_candidate);
            }
            if is_candidate {
                scan.candidates.push(row);
            } else if row.iter().any(looks_numeric) {
                scan.add_data(&row);
            }
        }
        scan
    }

    fn add_data(&mut self, row: &[Cell<'_>]) {
        // Counts of nodes and links may stand above the table.
        if self.data_rows == 1 && self.columns.len() == 2 && row.len() > 2 {
            (self.data_rows, self.has_nameless_row) = (0, false);
            self.columns.clear();
        }
        self.columns.resize(self.columns.len().max(row.len()), ColumnSum::default());
        for (cell, column) in row.iter().zip(&mut self.columns) {
            column.filled += usize::from(!is_blank(cell));
            if let Some(value) = cell.value() {
                (column.count, column.sum) = (column.count + 1, column.sum + value);
                column.first = if self.data_rows == 0 { value } else { column.first };
            }
        }
        self.has_nameless_row |= row[0].is_empty() || looks_numeric(&row[0]);
        self.data_rows += 1;
        self.above_last_data = self.candidates.len();
    }

    fn is_unique(&self, label: &Cell<'_>) -> bool {
        self.label_counts[label.text()].is_unique()
    }

    /// Whether the row begins with its label, and is blank in a column that every row of data
    /// fills.
    fn lacks_data(&self, row: &[Cell<'_>]) -> bool {
        let first = row.iter().find(|cell| !is_blank(cell));
        let before_last = &row[..row.iter().rposition(looks_numeric).unwrap_or(0)];
        let is_gap = |(cell, column): (&Cell<'_>, &ColumnSum)| {
            is_blank(cell) && column.filled == self.data_rows
        };
        first.and_then(|it| self.label_counts.get(it.text())).is_some_and(|it| it.in_data == 0)
            && before_last.iter().zip(&self.columns).any(is_gap)
    }

    /// Whether the row is a label and the number of rows, in a table that is wider.
    fn counts_rows(&self, row: &[Cell<'_>]) -> bool {
        let [label, count] = row else { return false };
        self.columns.len() > 2
            && self.label_counts.get(label.text()).is_some_and(LabelCount::is_unique)
            && count.value() == Some(self.data_rows as f64)
    }

    /// Whether the row holds the sums or means of the columns. A short row is also tried against
    /// the last columns, because a table that blanks separate cannot have empty cells.
    fn adds_up(&self, row: &[Cell<'_>]) -> bool {
        let label = label_of(row);
        if label.is_some_and(|label| self.label_counts[label.text()].in_candidates > 1) {
            return false;
        }
        let is_mean = label.and_then(TotalKind::of) == Some(TotalKind::Mean);
        let fits = |(value, column): (f64, &ColumnSum)| {
            let sums =
                [(column.sum, column.count), (column.sum - column.first, column.count.max(1) - 1)];
            let sums = &sums[..if self.has_nameless_row { 2 } else { 1 }];
            sums.iter()
                .any(|&(sum, count)| is_near(value, if is_mean { sum / count as f64 } else { sum }))
        };
        [0, self.columns.len().saturating_sub(row.len())].into_iter().any(|shift| {
            let cells = row.iter().zip(&self.columns[shift..]);
            let numbers =
                || cells.clone().filter_map(|(cell, column)| Some((cell.value()?, column)));
            let has_match = numbers().any(|number| number.0 != 0.0 && fits(number));
            // A single matching number may be chance. It is enough only if the label is unique and
            // there are several rows of data.
            has_match
                && (numbers().all(fits)
                    || self.data_rows > 1 && label.is_some_and(|it| self.is_unique(it)))
        })
    }
}

/// The position and the header of a last column that holds the sum of each row of a matrix.
fn column_of_totals<'a>(rows: Splitter<'a>) -> Option<(usize, Cell<'a>)> {
    let mut rows = rows.skip_while(|row| row.len() < 4);
    let mut header = rows.next()?;
    let label = header.pop().filter(|cell| TotalKind::of(cell) == Some(TotalKind::Sum))?;
    let (column, mut count, mut is_matrix) = (header.len(), 0, false);
    for row in rows.filter(|row| row.len() > 1) {
        let total = row.get(column).filter(|_| row.len() == column + 1)?.value()?;
        let parts = row[1..column].iter().filter_map(Cell::value);
        is_near(total, parts.sum()).then_some(())?;
        count += 1;
        // In a list, a column of sums may be the very one that is wanted.
        is_matrix = is_matrix || header[1..].iter().any(|name| name.text() == row[0].text());
    }
    (count > 1 && is_matrix).then_some((column, label))
}

fn label_of<'a, 'b>(row: &'b [Cell<'a>]) -> Option<&'b Cell<'a>> {
    row.iter().find(|cell| TotalKind::of(cell).is_some())
}

fn is_near(value: f64, expected: f64) -> bool {
    expected.is_finite() && (value - expected).abs() <= TOLERANCE * expected.abs()
}

fn is_blank(cell: &Cell<'_>) -> bool {
    matches!(cell.text(), "" | "-" | "–" | "—")
}

/// A number, perhaps with a unit, a time, or a formula that was saved without its value.
fn looks_numeric(cell: &Cell<'_>) -> bool {
    cell.is_number() || cell.text().starts_with(|it: char| it.is_ascii_digit() || it == '=')
}
