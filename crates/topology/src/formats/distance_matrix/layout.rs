//! Separates the node names around a matrix from its entries.

use std::collections::{HashMap, HashSet};

use eonsim_input::{Cell, InputError};

use super::shape::{self, MatrixEntry, filled, is_value};
use crate::builder::spelling_key;

/// A table that is recognised as a matrix: its node names and its entries.
pub(super) struct Layout<'t, 'a> {
    /// The number of nodes.
    pub size: usize,
    /// A name for each node, or no names at all.
    pub names: Vec<&'t Cell<'a>>,
    pub entries: Vec<MatrixEntry<'t, 'a>>,
    /// The first cell.
    pub corner: &'t Cell<'a>,
    /// Whether the first cell is neither a name nor an entry. It may then state the unit.
    pub corner_is_free: bool,
}

impl<'t, 'a> Layout<'t, 'a> {
    /// The layout, if the rows are a matrix. An error means that they are a faulty matrix.
    pub fn find(rows: &'t [Vec<Cell<'a>>]) -> Result<Option<Self>, InputError> {
        let [top, below @ ..] = rows else { return Ok(None) };
        if below.is_empty() {
            return Ok(None);
        }
        if let Some(layout) = Self::with_row_and_column_names(filled(top), below)? {
            return Ok(Some(layout));
        }
        let first_cells: Vec<_> = rows.iter().map(|row| &row[0]).collect();
        let header: Vec<_> = filled(top).iter().collect();
        let (names, values): (_, Vec<&[Cell<'a>]>) =
            if header.len() == below.len() && header.len() > 2 && are_names(&header) {
                (header, below.iter().map(|row| &row[..]).collect())
            } else if are_names(&first_cells)
                && (!first_cells[0].is_number()
                    || rows.iter().any(|row| filled(row).len() == rows.len() + 1))
            {
                (first_cells, rows.iter().map(|row| &row[1..]).collect())
            } else {
                (Vec::new(), rows.iter().map(|row| &row[..]).collect())
            };
        if !values.iter().copied().flatten().all(|cell| is_value(cell) || cell.is_failed_formula())
        {
            return Ok(None);
        }
        let found = shape::entries(&values, &top[0], !names.is_empty(), false)?;
        let corner = &top[0];
        Ok(found.map(|(size, entries)| Self {
            size,
            names,
            entries,
            corner,
            corner_is_free: false,
        }))
    }

    /// The layout of a matrix whose header and first column name the same nodes, in any order.
    fn with_row_and_column_names(
        top: &'t [Cell<'a>],
        below: &'t [Vec<Cell<'a>>],
    ) -> Result<Option<Self>, InputError> {
        let names: Vec<_> = below.iter().map(|row| &row[0]).collect();
        let (size, corner) = (names.len(), &top[0]);
        let corner_is_free = top.len() == size + 1;
        if size < 2 || !(corner_is_free || top.len() == size) {
            return Ok(None);
        }
        // The first row and column of a symmetric matrix are alike too.
        let differs_from_diagonal =
            corner.is_empty() && below[0].get(1).is_some_and(|cell| !cell.is_empty());
        let is_named = match (corner_is_free, is_value(corner)) {
            (true, true) if corner.is_number() => size > 2 && are_names(&names),
            (true, true) => differs_from_diagonal || are_names(&names),
            (true, false) => true,
            (false, _) => {
                let is_too_wide_for_links =
                    size > 3 || below.iter().any(|row| filled(row).len() > 3);
                is_too_wide_for_links && are_names(&names)
            }
        };
        if !is_named {
            return Ok(None);
        }
        let mut rows: HashMap<_, _> =
            names.iter().enumerate().map(|(at, name)| (spelling_key(name.text()), at)).collect();
        rows.extend(names.iter().enumerate().map(|(at, name)| (name.text().to_owned(), at)));
        let header = &top[top.len() - size..];
        let row_of = |cell: &Cell<'_>| {
            rows.get(cell.text()).or_else(|| rows.get(&spelling_key(cell.text()))).copied()
        };
        let order: Vec<_> = header.iter().filter_map(row_of).collect();
        if order.iter().collect::<HashSet<_>>().len() < size {
            let unmatched = header.iter().find(|cell| row_of(cell).is_none());
            return match unmatched.filter(|_| size > 2 && 2 * order.len() > size) {
                Some(cell) => Err(cell.error("no row of the matrix has this name")),
                None => Ok(None),
            };
        }
        let values: Vec<_> = below.iter().map(|row| &row[1..]).collect();
        // Two rows of an edge list can look like such a matrix.
        if size == 2 && !values.iter().copied().flatten().all(is_value) {
            return Ok(None);
        }
        Ok(shape::entries(&values, corner, true, true)?.map(|(size, mut entries)| {
            entries.iter_mut().for_each(|entry| entry.to = order[entry.to]);
            Self { size, names, entries, corner, corner_is_free }
        }))
    }
}

pub(super) fn are_distinct<'t, 'a: 't>(mut cells: impl Iterator<Item = &'t Cell<'a>>) -> bool {
    let mut seen = HashSet::new();
    cells.all(|cell| !cell.is_empty() && seen.insert(cell.text()))
}

/// Whether the cells can be node names: distinct words, or the numbers from 0 or from 1 in order.
fn are_names(cells: &[&Cell<'_>]) -> bool {
    let counts_from = |base| {
        (base..).zip(cells).all(|(n, it): (usize, _)| spelling_key(it.text()) == n.to_string())
    };
    let words = cells.iter().filter(|cell| !is_value(cell)).count();
    are_distinct(cells.iter().copied())
        && (2 * words > cells.len() || counts_from(0) || counts_from(1))
}
