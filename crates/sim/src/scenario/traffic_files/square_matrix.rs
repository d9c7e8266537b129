//! A traffic matrix as a grid, with a row for each source. Either set of names may be left out.

use super::{nodes::Nodes, weight::weight};
use crate::traffic::MatrixEntry;
use eonsim_input::{Cell, InputError, Source, Table};
use eonsim_topology::Topology;

const HELP: &str = "give a header `source,target,weight` and a row for each pair, or a square table with an empty corner and node names in its first row and column";
/// What people and programs write where a pair has no traffic.
const NO_TRAFFIC: [&str; 8] = ["", "-", "–", "—", "x", "na", "n/a", "nan"];

/// The cells of one row of the grid.
type RowCells<'a> = Vec<Cell<'a>>;

/// Whether the rows are a weight for each pair of nodes, and nothing else.
pub(crate) fn is_bare(rows: &[RowCells<'_>], nodes: Nodes<'_>) -> bool {
    let count = nodes.topology.nodes().len();
    rows.len() == count
        && rows.iter().all(|row| row.len() <= count && row.iter().all(is_weight))
        && rows.iter().any(|row| row.len() + 1 >= count)
}

/// `rows` are those of `table`, without its titles.
pub(crate) fn read(
    source: &Source,
    table: &Table<'_>,
    rows: &[RowCells<'_>],
    nodes: Nodes<'_>,
    warnings: &mut Vec<String>,
) -> Result<Vec<MatrixEntry>, InputError> {
    let (header, body) = layout(source, rows, nodes)?;
    let count = nodes.topology.nodes().len();
    let width = header.map_or(count, <[_]>::len);
    let has_corner = header.is_some_and(|header| header.len() < rows[0].len());
    let is_named = has_corner || body.iter().any(|row| row.len() > width || !is_weight(&row[0]));

    let names = body.iter().filter(|_| is_named).map(|row| &row[0]);
    let all_names = header.into_iter().flatten().chain(names.clone());
    let lookup = nodes.lookup(source, all_names.cloned(), warnings);
    let mut find = |cells: &mut dyn Iterator<Item = &Cell<'_>>| {
        let (mut found, mut seen) = (Vec::new(), vec![false; count]);
        for cell in cells {
            let node = lookup.node(cell).map_err(|error| error.with_help(HELP))?;
            if std::mem::replace(&mut seen[node], true) && warnings.len() < 100 {
                let (place, name) = (cell.place(), cell.text().escape_debug());
                warnings.push(format!(
                    "{place}: `{name}` is named twice, and its weights add up; check for a typing error"
                ));
            }
            found.push(node);
        }
        Ok::<_, InputError>(found)
    };
    let targets = header.map(|header| find(&mut header.iter())).transpose()?;
    let sources = is_named.then(|| find(&mut names.clone())).transpose()?;
    let targets = targets.or(sources.clone()).unwrap_or_else(|| in_order(source, nodes, warnings));
    let sources = sources.unwrap_or_else(|| targets.clone());
    if sources.len() != body.len() || targets.len() != width {
        let cause = format!("the matrix has {} rows for {width} columns", body.len());
        return Err(rows[0][0].error(cause).with_help(HELP));
    }

    let skipped = usize::from(is_named);
    let written = written_cells(table, body, width + skipped);
    let is_lower_half = width > 2
        && targets.ends_with(&sources)
        && [0, 1].into_iter().any(|diagonal| {
            let first = width - sources.len() + diagonal + skipped;
            written.iter().copied().eq(first..first + body.len())
        });
    let (mut entries, mut unknown) = (Vec::new(), None);
    for ((row, &from), written) in body.iter().zip(&sources).zip(written) {
        if let Some(extra) = row.get(width + skipped) {
            return Err(extra.error("this row is longer than the header"));
        }
        let cells = written - skipped;
        if cells < width && !is_lower_half {
            let cause = format!("this row has {cells} weights, but the matrix has {width} columns");
            let help = "write 0 for a pair with no traffic, so that the others keep their columns";
            return Err(row[row.len() - 1].error(cause).with_help(help));
        }
        for (cell, &to) in row[skipped..].iter().zip(&targets) {
            if !is_no_traffic(cell) {
                entries.push((from, to, weight(cell)?));
            } else if from != to && cell.text().starts_with(['n', 'N']) {
                unknown.get_or_insert(cell);
            }
        }
    }
    warnings.extend(unknown.map(|cell| {
        format!("{}: `{}` is read as no traffic; write 0 or the weight", cell.place(), cell.text())
    }));
    Ok(entries)
}

/// The names of the columns, if there are any, and the rows of weights.
fn layout<'a, 'b>(
    source: &Source,
    rows: &'b [RowCells<'a>],
    nodes: Nodes<'_>,
) -> Result<(Option<&'b [Cell<'a>]>, &'b [RowCells<'a>]), InputError> {
    let Some((first, body)) = rows.split_first() else {
        return Err(source.error("there is no traffic matrix here").with_help(HELP));
    };
    let count = nodes.topology.nodes().len();
    let begins_with_node = nodes.are_all_nodes(&first[..1]);
    let repeats =
        |names: &[Cell<'_>]| names.iter().map(Cell::text).eq(body.iter().map(|row| row[0].text()));
    let is_header = nodes.are_all_nodes(first) && {
        let mut names: Vec<_> = first.iter().map(Cell::text).collect();
        names.sort_unstable();
        names.is_sorted_by(|a, b| a < b)
    };
    let has_names = !first[1..].iter().all(is_weight);
    // In a network of numbers, only the shape tells a row of names from a row of weights.
    if first[0].is_empty() && !is_bare_with_gaps(rows, nodes) {
        Ok((Some(&first[1..]), body))
    } else if is_bare(rows, nodes) {
        Ok((None, rows))
    } else if !(begins_with_node || first[0].is_number())
        || repeats(&first[1..]) && (has_names || body.len() == count)
    {
        Ok((Some(&first[1..]), body))
    } else if is_header && (has_names || first.len() == count && body.len() == count) {
        Ok((Some(first), body))
    } else if rows.len() == count
        && (first.len() == count || nodes.are_all_nodes(rows.iter().map(|row| &row[0])))
    {
        Ok((None, rows))
    } else {
        let cause = format!(
            "the traffic matrix has no header, and {} rows of {} cells do not fit the network's {count} nodes",
            rows.len(),
            first.len()
        );
        Err(first[0].error(cause).with_help(HELP))
    }
}

/// A bare matrix whose diagonal is left empty begins as a header does.
fn is_bare_with_gaps(rows: &[RowCells<'_>], nodes: Nodes<'_>) -> bool {
    is_bare(rows, nodes)
        && rows.iter().enumerate().all(|(at, row)| row.get(at).is_none_or(Cell::is_empty))
}

/// The nodes by their numbers if they are all numbered, and else as their file has them.
fn in_order(source: &Source, nodes: Nodes<'_>, warnings: &mut Vec<String>) -> Vec<usize> {
    let all = nodes.topology.nodes();
    let mut order: Vec<_> = (0..all.len()).collect();
    let numbers: Option<Vec<u64>> = all.iter().map(|node| node.name().parse().ok()).collect();
    if let Some(numbers) = numbers.filter(|numbers| !numbers.is_sorted()) {
        order.sort_by_key(|&node| numbers[node]);
        if nodes.naming.is_none() && has_own_order(nodes.topology) {
            warnings.push(format!(
                "{}: the matrix has no names, so it is read in the order of the nodes' numbers, which is not their \
                 order in {}. Set `traffic.node_names = \"id\"` if that is meant, or name the rows and columns",
                source.name(),
                nodes.topology.name()
            ));
        }
    }
    order
}

/// Whether the nodes are listed apart, and do not just come as the links first mention them.
fn has_own_order(topology: &Topology) -> bool {
    let mut ends = topology.links().iter().flat_map(|link| [link.from(), link.to()]);
    ends.try_fold(0, |next, node| (node <= next).then_some(next.max(node + 1))).is_none()
}

/// The length of each row, including empty cells at its end, except those that complete rows have
/// too.
fn written_cells(table: &Table<'_>, body: &[RowCells<'_>], whole: usize) -> Vec<usize> {
    let all: Vec<_> = table.full_rows().map(|row| row.len()).collect();
    let rows = body.iter().map(Vec::len).zip(&all[all.len() - body.len()..]);
    let spare = rows.clone().filter(|&(filled, _)| filled == whole).map(|(_, all)| all - whole);
    let spare = spare.min().unwrap_or(0);
    rows.map(|(filled, all)| all.saturating_sub(spare).max(filled)).collect()
}

fn is_no_traffic(cell: &Cell<'_>) -> bool {
    NO_TRAFFIC.iter().any(|word| cell.text().eq_ignore_ascii_case(word))
}

fn is_weight(cell: &Cell<'_>) -> bool {
    cell.is_number() || is_no_traffic(cell)
}
