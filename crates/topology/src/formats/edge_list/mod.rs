//! Edge lists: tables with a row for each link.
//!
//! [`read`] receives every table, and passes GNPy's sheets and distance matrices on to their own
//! readers. In an edge list, [`Preamble`] reads the titles, counts and header, and [`RowReader`]
//! reads the links below them.

mod counts;
mod ends;
mod networkx;
mod preamble;
pub(super) mod prose;
mod rows;
mod workbook;

use std::collections::HashSet;

use eonsim_input::{Cell, InputError, Table};

use super::{Format, distance_matrix, gnpy_sheets};
use crate::builder::{Builder, UnusedCategory};
use crate::node_table::describes_nodes;
use preamble::{Preamble, has_named_ends};
use rows::RowReader;
pub(super) use rows::node_of;
pub(super) use workbook::is_named;

/// Almost any text has rows of words, so this is the format of last resort.
pub(super) const FORMAT: Format = Format {
    name: "edge list, distance matrix or GNPy's sheets",
    extensions: &[],
    recognises: |_| false,
    read,
};

fn read(builder: &mut Builder<'_>) -> Result<(), InputError> {
    builder.lone_arcs_are_two_way = true;
    if networkx::recognises(builder.source) {
        return networkx::read(builder);
    }
    let sheets = builder.source.sheets();
    let others = workbook::choose_sheets(builder)?;
    let table = Table::new(builder.source)?;
    let is_gnpy = gnpy_sheets::read(builder, &table, sheets)?;
    for sheet in others.into_iter().filter(|sheet| !(is_gnpy && is_named(sheet, &["eqpt"]))) {
        let name = sheet.sheet_name().unwrap_or_default();
        builder.list_unused_at(UnusedCategory::SHEETS, name, || sheet.name().to_owned());
    }
    if is_gnpy {
        return Ok(());
    }
    if !has_named_ends(&table) {
        if distance_matrix::read(builder, &table)? {
            return Ok(());
        }
        if has_node_header(&table) || has_coordinates(&table) {
            return Err(builder.source.error("this is a table of nodes, not of links").with_help(
                "give it as `nodes` under [network], or with --nodes, beside a file of links; \
                 if it does hold links, give it a header such as `source,target,km`",
            ));
        }
    }
    read_list(builder, &table)
}

fn read_list(builder: &mut Builder<'_>, table: &Table<'_>) -> Result<(), InputError> {
    let Preamble { rows: above, mut columns, counts, end } = Preamble::read(builder, table)?;
    columns.resolve_unit(builder, end)?;
    let mut rows = RowReader::new(builder, columns);
    let mut links = 0;
    for row in table.rows().skip(above) {
        // A row may have been typed with another separator, but a footnote names no node.
        let is_link = |parts: &Vec<Cell<'_>>| {
            let is_known =
                |end: &Cell<'_>| links == 0 || end.is_number() || builder.has_node(end.text());
            parts.len() > 1
                && (parts[..2].iter().all(is_known)
                    || parts[..2].iter().any(|end| builder.has_node(end.text())))
        };
        let parts = (row.len() == 1).then(|| row[0].parts()).filter(is_link);
        rows.read(builder, parts.as_ref().unwrap_or(&row))?;
        links += 1;
    }
    builder.extend_warnings(table.warnings_for(|column| rows.is_length(column)));
    counts::check(builder, &counts, links)
}

/// Whether the header is that of a table of nodes. The table must also have numbers, because `lat
/// lon` alone could be a link between two nodes.
fn has_node_header(table: &Table<'_>) -> bool {
    describes_nodes(table)
        && table.rows().last().is_some_and(|row| row.iter().any(|it| it.is_number()))
}

/// Whether the rows look like nodes with coordinates: the first column has no repeats, and the
/// second holds mostly fractions that are not in the first.
fn has_coordinates(table: &Table<'_>) -> bool {
    let top: Vec<_> = table.rows().take(200).filter(|row| row.len() > 2).collect();
    let fractions = top
        .iter()
        .filter(|row| row[1].is_number() && row[1].number().is_ok_and(|it| it.fract() != 0.0));
    let firsts: HashSet<_> = top.iter().map(|row| row[0].text()).collect();
    2 * fractions.count() > top.len()
        && firsts.len() == top.len()
        && !top
            .iter()
            .any(|row| firsts.contains(row[1].text()) && row[1].text().contains(['.', ',']))
}
