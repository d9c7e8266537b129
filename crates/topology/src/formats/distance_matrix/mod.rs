//! Distance and adjacency matrices, square or triangular, with or without node names.
//!
//! [`Layout`] separates the names from the numbers, and `shape` finds the pair of nodes for each
//! [`MatrixEntry`].

mod layout;
mod shape;

use eonsim_input::{Cell, InputError, Table};

use super::edge_list::{node_of, prose};
use crate::builder::{Builder, LengthUnit};
use layout::Layout;
use shape::{MatrixEntry, has_no_link};

/// The limit on the rows of titles and counts above a matrix.
const MOST_ABOVE: usize = 12;

/// Reads the table if it is a matrix, and tells whether it is.
pub(super) fn read<'a>(builder: &mut Builder<'a>, table: &Table<'a>) -> Result<bool, InputError> {
    // A long and narrow table is not a matrix. Its first rows show that, without the rest in
    // memory.
    let widths: Vec<_> = table.full_rows().take(64).map(|row| row.len()).collect();
    if widths.len() == 64 && widths.iter().all(|&width| width < 32) {
        return Ok(false);
    }
    let rows: Vec<_> = table.full_rows().collect();
    for above in 0..rows.len().min(MOST_ABOVE) {
        // An edge list that ends in `0 2` and `2 0` must not be read as a matrix of two nodes.
        let ends_list = |it: &Layout<'_, '_>| {
            it.size == 2 && rows[..above].iter().any(|row| row.len() == 2) && it.names.is_empty()
        };
        if let Some(layout) = Layout::find(&rows[above..])?.filter(|it| !ends_list(it)) {
            build(builder, table, &layout, &rows[..above])?;
            return Ok(true);
        }
        let numbers = rows[above].iter().filter(|cell| cell.is_number()).count();
        if numbers > 2 {
            break;
        }
    }
    Ok(false)
}

fn build<'a>(
    builder: &mut Builder<'a>,
    table: &Table<'a>,
    layout: &Layout<'_, 'a>,
    above: &[Vec<Cell<'a>>],
) -> Result<(), InputError> {
    let start = layout.corner.span().start;
    name_nodes(builder, table, layout)?;
    let unit = layout.corner_is_free.then(|| LengthUnit::in_name(layout.corner.text())).flatten();
    if unit.is_none() {
        prose::apply_unit(builder, start)?;
    }
    if layout.corner_is_free && layout.corner.is_number() {
        let text = "the first row and column are taken as the numbers of nodes; \
                    leave the top left cell empty to confirm it, or else add a row of names";
        builder.warn_once(start, text);
    }

    let mut arcs = Vec::new();
    for entry in layout.entries.iter().filter(|entry| !has_no_link(entry.cell)) {
        arcs.push((entry, entry.cell.number()?));
    }
    drop_placeholders(builder, &mut arcs);
    let is_adjacency = unit.is_none() && arcs.iter().all(|&(_, value)| value == 1.0);
    let is_triangle =
        arcs.iter().all(|(it, _)| it.from <= it.to) || arcs.iter().all(|(it, _)| it.from >= it.to);
    builder.lone_arcs_are_two_way = is_triangle;
    for &(entry, value) in &arcs {
        let edge = builder.plain_edge([entry.from, entry.to], true, entry.cell.span())?;
        if !is_adjacency && let Some(length) = builder.length("length", value, entry.cell.span()) {
            builder.set_length(edge, length.in_unit(unit));
        }
    }
    check_counts(builder, above, layout.size, arcs.len())?;
    builder.extend_warnings(table.warnings());
    Ok(())
}

/// Adds the nodes. Their names come from the matrix, else from a comment above it, else from a
/// table of as many nodes. Otherwise they are numbered from 0.
fn name_nodes<'a>(
    builder: &mut Builder<'a>,
    table: &Table<'a>,
    layout: &Layout<'_, 'a>,
) -> Result<(), InputError> {
    let mut names: Vec<Cell<'a>> = layout.names.iter().map(|&name| name.clone()).collect();
    // A comment of up to three words is as likely to be a title as a list of names.
    if names.is_empty() && layout.size > 3 {
        let is_list = |row: &Vec<Cell<'_>>| {
            let starts_alike = |cell: &Cell<'_>| cell.text().starts_with(char::is_lowercase);
            row.len() == layout.size
                && layout::are_distinct(row.iter())
                && (row.iter().all(|it| it.text().len() < 3) || !row.iter().any(starts_alike))
        };
        names = table.commented_headers().into_iter().find(is_list).unwrap_or_default();
    }
    for (index, name) in names.iter().enumerate() {
        if node_of(builder, name)? != index {
            return Err(name.error("another node has this name"));
        }
    }
    if !names.is_empty() {
        return Ok(());
    }
    let sites = builder.node_table.as_ref().map_or(&[][..], |table| &table.sites);
    let numbers: Option<Vec<usize>> = sites.iter().map(|it| it.key().text().parse().ok()).collect();
    let ids: Vec<String> = match numbers {
        None if sites.len() == layout.size => {
            sites.iter().map(|it| it.key().text().into()).collect()
        }
        Some(mut numbers) if sites.len() == layout.size => {
            numbers.sort_unstable();
            numbers.iter().map(usize::to_string).collect()
        }
        _ => (0..layout.size).map(|number| number.to_string()).collect(),
    };
    ids.iter().try_for_each(|id| builder.declare_node(id, layout.corner.span()).map(drop))
}

/// Removes the arcs with a huge length such as 9999, which programs write where there is no link.
fn drop_placeholders(builder: &mut Builder<'_>, arcs: &mut Vec<(&MatrixEntry<'_, '_>, f64)>) {
    let largest = arcs.iter().map(|arc| arc.1).fold(0.0, f64::max);
    let second = arcs.iter().map(|arc| arc.1).filter(|&km| km < largest).fold(0.0, f64::max);
    let Some((first, _)) = arcs.iter().find(|arc| arc.1 == largest && second > 0.0) else { return };
    let (offset, times) =
        (first.cell.span().start, arcs.iter().filter(|arc| arc.1 == largest).count());
    let is_nines = largest >= 9999.0 && largest.to_string().bytes().all(|digit| digit == b'9');
    if is_nines || (largest >= 1e5 && largest > 20.0 * second) {
        arcs.retain(|arc| arc.1 < largest);
        builder.warn_once(
            offset,
            "this number is taken to mean no link; write 0 or `inf` to confirm it",
        );
    } else if times > 4 && 3 * times > arcs.len() && largest > 3.0 * second {
        let text = "many pairs of nodes have this number, and each gets a link of that length; \
                    write 0 or `inf` where there is no link";
        builder.warn_once(offset, text);
    }
}

/// Checks any numbers of nodes and links that stand above the matrix.
fn check_counts(
    builder: &mut Builder<'_>,
    above: &[Vec<Cell<'_>>],
    nodes: usize,
    arcs: usize,
) -> Result<(), InputError> {
    let is_numeric = |row: &&Vec<Cell<'_>>| row.iter().all(|it| it.is_empty() || it.is_number());
    let counts = above.iter().filter(is_numeric).flatten().filter(|cell| !cell.is_empty());
    for (index, count) in counts.enumerate() {
        let stated = count.number()?;
        if index == 0 && stated != nodes as f64 {
            let error =
                count.error(format!("this counts {stated} nodes, but the matrix has {nodes}"));
            return Err(error.with_help("correct the count, or remove its line"));
        }
        let fits =
            [nodes as f64, arcs as f64, arcs as f64 / 2.0, arcs as f64 * 2.0].contains(&stated);
        if !fits {
            let text = "this is not the number of the matrix's links, and is not used; correct or remove it";
            builder.warn_once(count.span().start, text);
        }
    }
    Ok(())
}
