//! Finds the pair of nodes for each entry of a square or triangular matrix.

use eonsim_input::{Cell, InputError};

const NO_LINK: [&str; 17] = [
    "", "-", "--", "–", "—", ".", "x", "∞", "inf", "+inf", "infinity", "nan", "na", "n/a", "none",
    "null", "*",
];

/// A cell of a matrix, with the nodes of its row and its column.
pub(super) struct MatrixEntry<'t, 'a> {
    pub from: usize,
    pub to: usize,
    pub cell: &'t Cell<'a>,
}

fn is_no_link_word(cell: &Cell<'_>) -> bool {
    NO_LINK.iter().any(|word| cell.text().eq_ignore_ascii_case(word))
}

pub(super) fn is_value(cell: &Cell<'_>) -> bool {
    cell.is_number() || is_no_link_word(cell)
}

pub(super) fn has_no_link(cell: &Cell<'_>) -> bool {
    let number = || cell.text().trim().replace(',', ".").parse::<f64>();
    is_no_link_word(cell) || number().is_ok_and(|number| number == 0.0 || number == -1.0)
}

/// A row without the empty cells that end it.
pub(super) fn filled<'t, 'a>(row: &'t [Cell<'a>]) -> &'t [Cell<'a>] {
    &row[..row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)]
}

/// The number of nodes and the entries, if the rows have the shape of a matrix. Unless `is_sure`,
/// the diagonal must also look like that of a matrix.
pub(super) fn entries<'t, 'a>(
    rows: &[&'t [Cell<'a>]],
    first: &Cell<'a>,
    has_names: bool,
    is_sure: bool,
) -> Result<Option<(usize, Vec<MatrixEntry<'t, 'a>>)>, InputError> {
    let count = rows.len();
    let every = |test: &dyn Fn(usize, &[Cell<'a>]) -> bool| {
        rows.iter().enumerate().all(|(at, row)| test(at, row))
    };
    let place = |row_offset: usize, column_offset: &dyn Fn(usize) -> usize| {
        let mut entries = Vec::new();
        for (at, &row) in rows.iter().enumerate() {
            let cells = filled(row).iter().enumerate();
            entries.extend(cells.map(|(to, cell)| MatrixEntry {
                from: at + row_offset,
                to: to + column_offset(at),
                cell,
            }));
        }
        entries
    };
    let is_square = every(&|_, row| row.len() >= count && filled(row).len() <= count);
    let is_lower = every(&|at, row| filled(row).len() == at + 1);
    let is_upper = every(&|at, row| filled(row).len() == count - at && !row[0].is_empty());
    // A strict triangle has no diagonal, so the row of the first or the last node is empty.
    let is_strictly_lower = every(&|at, row| filled(row).len() == at);
    let is_strictly_upper = every(&|at, row| row.len() == count - at - 1);

    let diagonal: Vec<_> = rows.iter().enumerate().filter_map(|(at, row)| row.get(at)).collect();
    let has_uniform_diagonal = diagonal.iter().all(|cell| cell.text() == diagonal[0].text());
    let has_empty_diagonal =
        diagonal.iter().all(|cell| has_no_link(cell)) && (has_uniform_diagonal || count > 3);
    let is_symmetric =
        || every(&|at, row| (0..at).all(|other| row[other].text() == rows[other][at].text()));
    let fits = is_sure
        || has_empty_diagonal
        || (count > 3 && is_square && has_uniform_diagonal && is_symmetric());
    if (is_square || is_lower) && fits || (is_strictly_lower && has_names && count > 2) {
        return Ok(Some((count, place(0, &|_| 0))));
    }
    if is_upper && every(&|_, row| has_no_link(&row[0])) {
        return Ok(Some((count, place(0, &|at| at))));
    }
    if is_strictly_upper && has_names && count > 2 {
        return Ok(Some((count, place(0, &|at| at + 1))));
    }
    // With fewer columns, these could be counts and links.
    if !has_names && count > 3 {
        let is_indented = every(&|at, row| {
            filled(row).len() == count && row.iter().position(|it| !it.is_empty()) == Some(at)
        });
        match (is_lower, is_upper, is_indented) {
            (true, ..) => return Ok(Some((count + 1, place(1, &|_| 0)))),
            (_, true, _) => return Ok(Some((count + 1, place(0, &|at| at + 1)))),
            (.., true) => return Ok(Some((count + 1, place(0, &|_| 1)))),
            _ => {}
        }
    }
    let is_complete = |row: &&&[Cell<'_>]| row.len() >= count && filled(row).len() <= count;
    let begins_as_matrix = count > 3
        && diagonal.iter().take(2).all(|cell| has_no_link(cell))
        && 2 * rows.iter().filter(is_complete).count() > count;
    match rows.iter().find(|row| !is_complete(row)).filter(|_| is_sure || begins_as_matrix) {
        Some(row) => {
            let cells = if row.len() < count { row.len() } else { filled(row).len() };
            let cause = format!("this row has {cells} entries, but the matrix has {count} rows");
            Err(row
                .last()
                .unwrap_or(first)
                .error(cause)
                .with_help("write 0 where there is no link"))
        }
        None => Ok(None),
    }
}
