//! Which sheets of a workbook hold the links and the nodes.

use eonsim_input::{InputError, Source, Table};

use super::preamble::has_named_ends;
use crate::builder::{Builder, normalized_chars};
use crate::node_table::{NodeTable, describes_nodes};

/// Words in the names of sheets that need no warning: remarks, and tables that other keys of a
/// scenario read.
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

/// How unlikely a sheet is to hold the links. The fields are compared in order, and the least wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SheetRank {
    name_lacks_links: bool,
    name_says_other: bool,
    header_lacks_ends: bool,
}

/// Whether the name of a sheet contains one of `words`.
pub(in crate::formats) fn is_named(sheet: &Source, words: &[&str]) -> bool {
    let name: String = normalized_chars(sheet.sheet_name().unwrap_or_default()).collect();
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
            let rank = SheetRank {
                name_lacks_links: !says_links,
                name_says_other: says_other,
                header_lacks_ends: !has_ends,
            };
            candidates.push((sheet, rank));
        }
    }
    candidates.sort_by_key(|&(_, rank)| rank);
    let Some((&(links, best), others)) = candidates.split_first() else {
        return Ok(Vec::new());
    };
    // A sheet that is called `Links` leaves no doubt, unless another is too.
    let (alternatives, others): (Vec<_>, Vec<_>) = others
        .iter()
        .copied()
        .partition(|(_, rank)| best.name_lacks_links || !rank.name_lacks_links);
    let alternatives: Vec<_> =
        alternatives.iter().filter_map(|(sheet, _)| sheet.sheet_name()).collect();
    if !alternatives.is_empty() {
        let (file, read) = (links.name(), links.sheet_name().unwrap_or_default());
        builder.extend_warnings([format!(
            "{file}: the links are read from the sheet `{read}`, and not `{}`; \
             name the one that you mean, as in `{file}#{read}`",
            alternatives.join("` or `")
        )]);
    }
    builder.source = links;
    if builder.node_table.is_none() {
        builder.node_table = nodes.map(NodeTable::read).transpose()?;
    }
    let others = others.into_iter().map(|(sheet, _)| sheet);
    Ok(others.filter(|sheet| !is_named(sheet, NOT_OF_NETWORK)).collect())
}
