//! Tells the titles, counts and header at the top of an edge list from its links.

use eonsim_input::{Cell, InputError, Table};

use crate::builder::{Builder, letters};

/// The header and the first link must be among this many rows.
const SEARCHED: usize = 50;
/// Headers of the two ends, in lower case and without punctuation.
const ENDS: [[&str; 2]; 4] = [
    [
        "source src from origin start tail sourcenode sourceid srcnode fromnode",
        "target dst dest destination to end head targetnode targetid destinationnode dstnode tonode",
    ],
    ["node1 n1 city1 site1", "node2 n2 city2 site2"],
    ["nodea citya sitea aend", "nodeb nodez cityb siteb sitez bend zend"],
    ["nodei", "nodej"],
];

pub(super) struct Columns {
    pub ends: [usize; 2],
    /// Of every column, in lower case.
    pub names: Vec<String>,
}

pub(super) struct Preamble<'a> {
    /// How many rows come before the first link.
    pub rows: usize,
    pub columns: Columns,
    /// The numbers of nodes and links, as far as the file states them.
    pub counts: Vec<Cell<'a>>,
}

impl<'a> Preamble<'a> {
    pub fn read(builder: &mut Builder<'_>, table: &Table<'a>) -> Result<Self, InputError> {
        let top: Vec<_> = table.rows().take(SEARCHED).collect();
        let names = ["source", "target", "km"].map(str::to_owned).to_vec();
        let mut preamble =
            Self { rows: 0, columns: Columns { ends: [0, 1], names }, counts: Vec::new() };
        let header = top.iter().enumerate().find_map(|(at, row)| Some((at, named_ends(row)?)));
        for (at, row) in top.iter().enumerate().take(top.len().saturating_sub(1)) {
            let below = &top[at + 1..];
            if let Some((_, ends)) = header.filter(|&(header, _)| header == at) {
                preamble.columns = Columns::new(ends, row)?;
            } else if preamble.counts.len() + row.len() <= 2 && is_count(table, at, row, below) {
                if row.len() == 2 && below[0].len() == 2 {
                    builder.note(
                        row[0].span().start,
                        "this row is read as the numbers of nodes and links",
                    );
                }
                preamble.counts.extend(row.iter().cloned());
            } else if row.len() == 1 || header.is_some_and(|(header, _)| at < header) {
                if row.len() > 2 && row.last().is_some_and(Cell::is_number) {
                    builder.note(
                        row[0].span().start,
                        "this row is above the header, so it is not read",
                    );
                }
            } else if header.is_none() && row.len() == 2 && builder.could_be_length(row[1].text()) {
                return Err(
                    row[0].error("this header lacks a column for one of a link's two nodes")
                );
            } else if header.is_some() || !is_caption(table, at, row, below) {
                break;
            } else if row.len() == 3 && builder.could_be_length(row[2].text()) {
                preamble.columns = Columns::new([0, 1], row)?;
            } else {
                let text = "this row is taken as a title, and the columns as source, target and km";
                builder.note(row[0].span().start, text);
            }
            preamble.rows += 1;
        }
        // A header with nothing below it is no link.
        preamble.rows = preamble.rows.max(header.map_or(0, |(at, _)| at + 1));
        Ok(preamble)
    }
}

impl Columns {
    fn new(ends: [usize; 2], header: &[Cell<'_>]) -> Result<Self, InputError> {
        // A name is looked at on every row, and no longer one means anything to us.
        let name = |cell: &Cell<'_>| cell.text().to_lowercase().chars().take(100).collect();
        let names: Vec<String> = header.iter().map(name).collect();
        let mut seen = std::collections::HashSet::new();
        match names.iter().position(|name| !name.is_empty() && !seen.insert(name)) {
            Some(repeat) => Err(header[repeat].error("two columns have this name")),
            None => Ok(Self { ends, names }),
        }
    }
}

fn named_ends(row: &[Cell<'_>]) -> Option<[usize; 2]> {
    let column = |names: &str| {
        row.iter()
            .position(|cell| names.split(' ').any(|name| letters(cell.text()).eq(name.chars())))
    };
    // In `start end 100`, the names are those of nodes.
    let named = ENDS.iter().find_map(|[from, to]| Some([column(from)?, column(to)?]));
    named.filter(|_| !row.iter().any(Cell::is_number))
}

/// Two whole numbers are a link too, unless the rest of the list bears them out as counts.
fn is_count(table: &Table<'_>, at: usize, row: &[Cell<'_>], below: &[Vec<Cell<'_>>]) -> bool {
    let whole: Option<Vec<usize>> = row.iter().map(|cell| cell.text().parse().ok()).collect();
    match whole.as_deref() {
        Some([_]) => true,
        Some(&[nodes, links]) => {
            let rest = || table.rows().skip(at + 1);
            let named = || {
                let ends = rest().flat_map(|row| row.into_iter().take(2));
                ends.map(|cell| cell.text().to_owned())
                    .collect::<std::collections::HashSet<_>>()
                    .len()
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
fn is_caption(table: &Table<'_>, at: usize, row: &[Cell<'_>], below: &[Vec<Cell<'_>>]) -> bool {
    let shape = |row: &[Cell<'_>]| {
        (row.iter().take(2).all(Cell::is_number), row.len() == 3 && row[2].is_number())
    };
    let (numbered, measured) = shape(row);
    let all_below = |has: fn((bool, bool)) -> bool| {
        below.iter().skip(below.len() / 2).all(|row| has(shape(row)))
    };
    let unlike = (!numbered && all_below(|it| it.0)) || (!measured && all_below(|it| it.1));
    let mentions = |other: Vec<Cell<'_>>| {
        other.iter().take(2).any(|cell| row[..2].iter().any(|own| own.text() == cell.text()))
    };
    unlike && !numbered && !table.rows().skip(at + 1).any(mentions)
}
