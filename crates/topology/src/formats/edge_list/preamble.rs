//! Separates the titles, counts and header at the top of an edge list from its links.

use std::collections::HashSet;

use eonsim_input::{Cell, InputError, Table};

use super::ends::named_ends;
use super::prose;
use crate::builder::{Builder, LengthUnit};

/// The header and the first link must be among this many rows.
const SEARCHED_ROWS: usize = 50;

/// The columns of an edge list, from its header or by default.
pub(super) struct Columns {
    /// The positions of the source and the target.
    pub ends: [usize; 2],
    pub names: Vec<String>,
    /// Whether the names are the file's own.
    is_stated: bool,
}

/// Everything above the first link of an edge list.
pub(super) struct Preamble<'a> {
    /// How many rows come before the first link.
    pub rows: usize,
    pub columns: Columns,
    /// The numbers of nodes and links, as far as the file states them.
    pub counts: Vec<Cell<'a>>,
    /// The offset of the first link.
    pub end: usize,
}

impl<'a> Preamble<'a> {
    pub fn read(builder: &mut Builder<'_>, table: &Table<'a>) -> Result<Self, InputError> {
        let top = top_rows(table);
        let header = top.iter().enumerate().find_map(|(at, row)| Some((at, named_ends(row)?)));
        let commented = table.commented_headers().into_iter().find_map(|row| {
            let has_short_names =
                row.iter().take(2).all(|it| it.text().len() < 3 || it.text().starts_with("node"));
            let ends = named_ends(&row)
                .or((has_short_names && is_header_by_third_cell(builder, &row)).then_some([0, 1]))?;
            Some(Columns::new(ends, &row))
        });
        let names = ["source", "target", "km"].map(str::to_owned).to_vec();
        let columns = commented.filter(|_| header.is_none()).transpose()?;
        let columns = columns.unwrap_or(Columns { ends: [0, 1], names, is_stated: false });
        let mut preamble = Self { rows: 0, columns, counts: Vec::new(), end: 0 };
        for (at, row) in top.iter().enumerate().take(top.len().saturating_sub(1)) {
            let below = &top[at + 1..];
            let is_above_header = header.is_some_and(|(header, _)| at < header);
            if let Some((_, ends)) = header.filter(|&(header, _)| header == at) {
                preamble.columns = Columns::new(ends, row)?;
            } else if preamble.counts.len() + row.len() <= 2 && is_count(table, at, row, below) {
                if row.len() == 2 && below[0].len() == 2 {
                    builder.warn_once(
                        row[0].span().start,
                        "this row is read as the numbers of nodes and links",
                    );
                }
                preamble.counts.extend(row.iter().cloned());
            } else if row.len() == 1 || is_above_header {
                let parts = if row.len() == 1 { row[0].parts() } else { row.clone() };
                let is_as_wide = below.iter().any(|other| other.len() == parts.len());
                let is_linked = parts.len() > 1 && is_mentioned(table, at, &parts);
                let has_numbers = parts.len() > 2 && parts[2..].iter().any(Cell::is_number);
                if is_as_wide && is_linked && !is_above_header && (has_numbers || parts.len() == 2)
                {
                    break;
                }
                if (is_linked && parts.len() <= preamble.columns.names.len())
                    || (has_numbers && is_as_wide)
                {
                    let text = "this row is taken as a title, so it is not read; begin it with \
                        `#` if it is a title, or else move it down and write it like the other \
                        links";
                    builder.warn_once(row[0].span().start, text);
                }
            } else if header.is_none() && lacks_end(builder, row) {
                return Err(
                    row[0].error("this header lacks a column for one of a link's two nodes")
                );
            } else if header.is_none()
                && row.len() == below[0].len()
                && is_header_by_third_cell(builder, row)
            {
                preamble.columns = Columns::new([0, 1], row)?;
            } else if header.is_none()
                && row.len() == below[0].len()
                && is_header_by_later_cell(builder, row)
            {
                let cause = "this header does not say which columns hold a link's two nodes";
                return Err(row[0].error(cause).with_help("name them `source` and `target`"));
            } else if header.is_some() || !is_title(table, at, row, below) {
                break;
            } else {
                let text = "this row is taken as a title, and the columns as source, target and km; \
                            give them those names, or begin the row with `#`";
                builder.warn_once(row[0].span().start, text);
            }
            preamble.rows += 1;
        }
        // The loop skips the last row, which may be a header with no links below it.
        preamble.rows = preamble.rows.max(header.map_or(0, |(at, _)| at + 1));
        preamble.end = top.get(preamble.rows).map_or(0, |row| row[0].span().start);
        Ok(preamble)
    }
}

impl Columns {
    fn new(ends: [usize; 2], header: &[Cell<'_>]) -> Result<Self, InputError> {
        // Names are cut short, because they are examined on every row. No known name is longer.
        let names: Vec<String> =
            header.iter().map(|it| it.text().chars().take(100).collect()).collect();
        let mut seen = HashSet::new();
        match names.iter().position(|name| !name.is_empty() && !seen.insert(name.to_lowercase())) {
            Some(repeat) => Err(header[repeat].error("two columns have this name")),
            None => Ok(Self { ends, names, is_stated: true }),
        }
    }

    /// Lets a title or comment before `end` give the unit, unless the header does.
    pub fn resolve_unit(
        &mut self,
        builder: &mut Builder<'_>,
        end: usize,
    ) -> Result<(), InputError> {
        let has_unit =
            |name: &String| builder.could_be_length(name) && LengthUnit::in_name(name).is_some();
        if self.is_stated && self.names.iter().any(has_unit) {
            return Ok(());
        }
        if prose::apply_unit(builder, end)? && !self.is_stated {
            self.names[2] = "length".to_owned();
        }
        Ok(())
    }
}

/// The first rows. Counts and the header are split again if they use another delimiter than the
/// links.
fn top_rows<'a>(table: &Table<'a>) -> Vec<Vec<Cell<'a>>> {
    let mut top: Vec<_> = table.rows().take(SEARCHED_ROWS).collect();
    let widths: HashSet<_> = top.iter().map(Vec::len).collect();
    let has_header = top.iter().any(|row| named_ends(row).is_some());
    for row in top.iter_mut().filter(|row| row.len() == 1 && !has_header) {
        let parts = row[0].parts();
        let are_counts =
            parts.len() == 2 && parts.iter().all(|it| it.text().parse::<u64>().is_ok());
        if are_counts || (named_ends(&parts).is_some() && widths.contains(&parts.len())) {
            *row = parts;
        }
    }
    top
}

pub(super) fn has_named_ends(table: &Table<'_>) -> bool {
    top_rows(table).iter().chain(&table.commented_headers()).any(|row| named_ends(row).is_some())
}

/// Whether the row is a header with its lengths where the second end should be.
fn lacks_end(builder: &Builder<'_>, row: &[Cell<'_>]) -> bool {
    builder.could_be_length(row[1].text()) && !row[2..].iter().any(Cell::is_number)
}

/// Whether the row is a header by its third cell, whatever it calls the two ends before that.
fn is_header_by_third_cell(builder: &Builder<'_>, row: &[Cell<'_>]) -> bool {
    let is_known = |cell: &Cell<'_>| {
        builder.could_be_length(cell.text()) || cell.text().to_lowercase().ends_with("slots")
    };
    row.get(2).is_some_and(is_known) && !row.iter().any(Cell::is_number)
}

/// Whether the row is a header with more than two columns before its lengths.
fn is_header_by_later_cell(builder: &Builder<'_>, row: &[Cell<'_>]) -> bool {
    row.iter().skip(3).any(|cell| builder.could_be_length(cell.text()))
        && !row.iter().any(Cell::is_number)
}

/// Whether a later row names one of the first two cells.
fn is_mentioned(table: &Table<'_>, at: usize, row: &[Cell<'_>]) -> bool {
    table.rows().skip(at + 1).any(|other| {
        other
            .iter()
            .take(2)
            .any(|cell| row[..2].iter().any(|own| !own.is_empty() && own.text() == cell.text()))
    })
}

/// Whether the row gives the numbers of nodes and links. Two whole numbers could also be a link, so
/// the rest of the list must agree with them.
fn is_count(table: &Table<'_>, at: usize, row: &[Cell<'_>], below: &[Vec<Cell<'_>>]) -> bool {
    let whole: Option<Vec<usize>> = row.iter().map(|cell| cell.text().parse().ok()).collect();
    match whole.as_deref() {
        Some([_]) => true,
        Some(&[nodes, links]) => {
            let rest = || table.rows().skip(at + 1);
            let named = || {
                let ends = rest().flat_map(|row| row.into_iter().take(2));
                ends.map(|cell| cell.text().to_owned()).collect::<HashSet<_>>().len()
            };
            let rows = rest().count();
            if below.iter().any(|row| row.len() < 3) {
                return rows == links && named() == nodes;
            }
            // A truncated file still has its counts, which then exceed what it holds.
            (links >= rows || rows == 2 * links) && named() <= nodes
        }
        _ => false,
    }
}

/// Whether a row looks unlike the links below it, and names none of their nodes.
fn is_title(table: &Table<'_>, at: usize, row: &[Cell<'_>], below: &[Vec<Cell<'_>>]) -> bool {
    let has_numbered_ends = |row: &[Cell<'_>]| row.iter().take(2).all(Cell::is_number);
    let has_length = |row: &[Cell<'_>]| row.len() == 3 && row[2].is_number();
    let links = || below.iter().skip(below.len() / 2);
    let is_unlike_links = links().all(|link| has_numbered_ends(link))
        || (!has_length(row) && links().all(|link| has_length(link)));
    is_unlike_links && !has_numbered_ends(row) && !is_mentioned(table, at, row)
}
