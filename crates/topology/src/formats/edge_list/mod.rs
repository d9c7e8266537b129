//! Edge lists: a link on each row, as plain text or CSV.

mod counts;
mod networkx;
mod preamble;

use eonsim_input::{Cell, InputError, Table};

use super::Format;
use crate::builder::Builder;
use preamble::{Columns, Preamble};

/// Almost any text has rows of words, so this is the format of last resort.
pub(super) const FORMAT: Format =
    Format { name: "edge list", extensions: &[], recognises: |_| false, read };

fn read(builder: &mut Builder<'_>) -> Result<(), InputError> {
    builder.lone_arcs_are_two_way = true;
    if networkx::recognises(builder.source) {
        return networkx::read(builder);
    }
    let table = Table::new(builder.source)?;
    let Preamble { rows, columns, counts } = Preamble::read(builder, &table)?;
    let mut links = 0;
    for row in table.rows().skip(rows) {
        read_link(builder, &columns, &row)?;
        links += 1;
    }
    counts::check(builder, &counts, links)
}

fn read_link(
    builder: &mut Builder<'_>,
    columns: &Columns,
    row: &[Cell<'_>],
) -> Result<(), InputError> {
    if let Some(extra) = row.get(columns.names.len()) {
        let cause =
            format!("an edge list's row has {} cells, not {}", row.len(), columns.names.len());
        return Err(extra.error(cause).with_help(
            "with more columns, add a header such as `source,target,km,slots`; \
             quote names with blanks or commas, and write numbers with a decimal point",
        ));
    }
    let mut end = |column: usize| match row.get(column).filter(|cell| !cell.is_empty()) {
        Some(cell) => Ok(builder.node(cell.text(), cell.span())?.0),
        None if builder.nodes().len() > 1 => Err(row[0].error("a link needs two nodes")),
        None => Err(row[0].error("a link needs two nodes").with_help(super::known_formats())),
    };
    let ends = [end(columns.ends[0])?, end(columns.ends[1])?];
    let edge = builder.plain_edge(ends, true, row[0].span())?;
    for (column, (cell, name)) in row.iter().zip(&columns.names).enumerate() {
        if cell.is_empty() || columns.ends.contains(&column) {
            continue;
        }
        if name == "slots" {
            let slots = builder.checked_slots(cell.whole()? as f64, cell.span())?;
            builder.edge_mut(edge).fibre.slots = Some(slots);
            continue;
        }
        // What is wrong with a number is worth saying only in a column that is used.
        let used = builder.could_be_length(name);
        let value = match cell.is_number() {
            _ if used => cell.number()?,
            true => 0.0,
            false => continue,
        };
        builder.offer_length(edge, name, value, cell.span());
    }
    Ok(())
}
