//! Which sheets of a workbook hold the links and the nodes.

use eonsim_input::{InputError, Source, Table};

use super::preamble::has_named_ends;
use crate::builder::{Builder, letters};
use crate::node_table::{NodeTable, describes_nodes};

/// In the names of sheets that are remarks, or that other keys of a scenario read.
const NOT_OF_NETWORK: &[&str] = &[
    "demand",
    "traffic",
    "service",
    "request",
    "trace",
    "matrix",
    "format",
    "modulation",
    "route",
    "reference",
    "note",
    "readme",
    "about",
];

pub(in crate::formats) fn is_named(sheet: &Source, words: &[&str]) -> bool {
    let name: String = letters(sheet.sheet_name().unwrap_or_default()).collect();
    words.iter().any(|word| name.contains(word))
}

/// Makes the sheet of links the builder's source, and any sheet of nodes its table of nodes.
/// Returns the other tables that may describe the network and that no warning names yet.
pub(super) fn choose_sheets<'a>(builder: &mut Builder<'a>) -> Result<Vec<&'a Source>, InputError> {
    let (mut candidates, mut nodes) = (Vec::new(), None);
    for sheet in builder.source.sheets() {
        let Ok(table) = Table::new(sheet) else { continue };
        let has_ends = has_named_ends(&table);
        let has_cells = table.rows().filter(|row| row.len() > 1).nth(1).is_some();
        if !has_ends && nodes.is_none() && describes_nodes(&table) {
            nodes = Some(sheet);
        } else if has_ends || has_cells {
            let says_links =
                is_named(sheet, &["link", "edge", "fibre", "fiber", "distance", "topology"]);
            let says_other = is_named(
                sheet,
                &["demand", "traffic", "service", "request", "trace", "note", "node"],
            );
            candidates.push((sheet, (!says_links, says_other, !has_ends)));
        }
    }
    candidates.sort_by_key(|&(_, doubt)| doubt);
    let Some((&(links, (is_unnamed, ..)), others)) = candidates.split_first() else {
        return Ok(Vec::new());
    };
    // A sheet that is called `Links` leaves no doubt, unless another is too.
    let (rivals, others): (Vec<_>, Vec<_>) =
        others.iter().copied().partition(|(_, doubt)| is_unnamed || !doubt.0);
    let rivals: Vec<_> = rivals.iter().filter_map(|(sheet, _)| sheet.sheet_name()).collect();
    if !rivals.is_empty() {
        let (file, read) = (links.name(), links.sheet_name().unwrap_or_default());
        builder.extend_warnings([format!(
            "{file}: the links are read from the sheet `{read}`, and not `{}`; \
             name the one that you mean, as in `{file}#{read}`",
            rivals.join("` or `")
        )]);
    }
    builder.source = links;
    if builder.node_table.is_none() {
        builder.node_table = nodes.map(NodeTable::read).transpose()?;
    }
    let others = others.into_iter().map(|(sheet, _)| sheet);
    Ok(others.filter(|sheet| !is_named(sheet, NOT_OF_NETWORK)).collect())
}
