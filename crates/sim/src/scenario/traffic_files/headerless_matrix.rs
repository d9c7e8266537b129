//! A traffic matrix with no `source` and `target` in a header: a grid, or a bare list of pairs.

use super::{nodes::Nodes, square_matrix, weight::weight};
use crate::traffic::MatrixEntry;
use eonsim_input::{Cell, InputError, Source, Table};

pub(crate) fn read(
    source: &Source,
    table: &Table<'_>,
    nodes: Nodes<'_>,
    warnings: &mut Vec<String>,
) -> Result<Vec<MatrixEntry>, InputError> {
    warnings.extend(table.warnings());
    let rows = below_titles(table, nodes, warnings);
    if !is_list(source, &rows, nodes, warnings) {
        return square_matrix::read(source, table, &rows, nodes, warnings);
    }
    let lookup = nodes.lookup(source, rows.iter().flat_map(|row| &row[..2]).cloned(), warnings);
    let entry = |row: &Vec<Cell<'_>>| {
        Ok((lookup.node(&row[0])?, lookup.node(&row[1])?, row.get(2).map_or(Ok(1.0), weight)?))
    };
    rows.iter().map(entry).collect()
}

fn below_titles<'a>(
    table: &Table<'a>,
    nodes: Nodes<'_>,
    warnings: &mut Vec<String>,
) -> Vec<Vec<Cell<'a>>> {
    let mut rows: Vec<_> = table.rows().collect();
    let is_title = |row: &&Vec<Cell<'_>>| {
        row.len() == 1
            || !row.iter().any(Cell::is_number)
                && !row.iter().take(3).any(|cell| nodes.are_all_nodes([cell]))
    };
    let titles = rows.iter().take(50).take_while(is_title).count();
    // If no row names a node, keep the rows, so that the error points at the first.
    let titles = if titles == rows.len() {
        rows.iter().take_while(|row| row.len() == 1).count()
    } else {
        titles
    };
    let counts = [nodes.topology.nodes().len(), rows.len() - titles].map(|count| count.to_string());
    let could_be_data = rows.drain(..titles).find(|row| {
        let parts = row[0].parts();
        let is_named = parts.len() > 1
            && nodes.are_all_nodes(&parts[..1])
            && parts[parts.len() - 1].is_number();
        (is_named || parts.iter().all(Cell::is_number))
            && !counts.iter().any(|count| count == row[0].text())
    });
    warnings.extend(could_be_data.map(|row| {
        let place = row[0].place();
        format!(
            "{place}: this row is taken for a title; if it holds weights, write it as the others"
        )
    }));

    if rows.iter().flatten().all(Cell::is_number) {
        let names = table.commented_headers().into_iter().find(|row| nodes.are_all_nodes(row));
        rows.splice(..0, names);
    }
    rows
}

fn is_list(
    source: &Source,
    rows: &[Vec<Cell<'_>>],
    nodes: Nodes<'_>,
    warnings: &mut Vec<String>,
) -> bool {
    let width = rows.first().map_or(0, Vec::len);
    let fits = (2..=3).contains(&width)
        && rows.iter().all(|row| row.len() == width && nodes.are_all_nodes(&row[..2]))
        && rows.iter().all(|row| row.get(2).is_none_or(Cell::is_number));
    // Only in a network of two or three nodes can a list have the shape of a grid.
    let count = nodes.topology.nodes().len();
    let has_loop = || rows.iter().any(|row| row[0].text() == row[1].text());
    if !fits || width != count || !square_matrix::is_bare(rows, nodes) {
        return fits;
    }
    if has_loop() {
        return false;
    }
    let is_square = (0..width).all(|at| rows[at][at].number().is_ok_and(|weight| weight == 0.0));
    warnings.push(format!(
        "{}: this could be a square matrix or a list of pairs, and is read as a {}; give it a header",
        source.name(),
        if is_square { "square matrix" } else { "list" }
    ));
    !is_square
}
