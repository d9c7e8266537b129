//! The rows of an edge list. Each of their cells is used, or its column is named in a warning.

use std::collections::HashSet;

use eonsim_input::{Cell, InputError};

use super::preamble::Columns;
use crate::builder::{Builder, LengthUnit, LinkProperty, float_id, normalized_chars};

/// Columns that tell one link from another.
const IDS: &str = "id key link linkid linkno linknumber edge edgeid no index name label linkname";
const REMARKS: &str = "note notes comment comments remark remarks description";

/// The node that a cell names, which is added if it is new. `1.0` is the node `1`.
pub(in crate::formats) fn node_of(
    builder: &mut Builder<'_>,
    cell: &Cell<'_>,
) -> Result<usize, InputError> {
    if cell.is_failed_formula() {
        return Err(cell.error(format!("`{}` is a formula that failed, not a node", cell.text())));
    }
    let number = float_id(cell.text()).map(|number| number.to_string());
    Ok(builder.node(number.as_deref().unwrap_or(cell.text()), cell.span())?.0)
}

/// What a column of an edge list holds.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// The source or the target.
    End,
    /// An id, which tells parallel links apart.
    Id,
    /// Row numbers or remarks.
    Ignored,
    Length,
    /// Any other attribute, such as `slots`.
    Other,
}

/// Turns each row of an edge list into an edge.
pub(super) struct RowReader {
    columns: Columns,
    roles: Vec<Role>,
    /// The ends and ids of the rows so far.
    seen: HashSet<([usize; 2], String)>,
}

impl RowReader {
    pub fn new(builder: &Builder<'_>, columns: Columns) -> Self {
        let is_among = |name: &str, known: &str| {
            known.split(' ').any(|it| normalized_chars(name).eq(it.chars()))
        };
        let role = |(column, name): (usize, &String)| match name.as_str() {
            _ if columns.ends.contains(&column) => Role::End,
            name if builder.could_be_length(name) => Role::Length,
            // pandas and R number the rows in a first column with no name.
            "" | "Unnamed: 0" if column == 0 => Role::Ignored,
            name if name == "#" || is_among(name, IDS) => Role::Id,
            name if is_among(name, REMARKS) => Role::Ignored,
            _ => Role::Other,
        };
        let roles = columns.names.iter().enumerate().map(role).collect();
        Self { columns, roles, seen: HashSet::new() }
    }

    pub fn is_length(&self, column: usize) -> bool {
        self.roles.get(column) == Some(&Role::Length)
    }

    pub fn read(&mut self, builder: &mut Builder<'_>, row: &[Cell<'_>]) -> Result<(), InputError> {
        let width = self.roles.len();
        if let Some(extra) = row.get(width) {
            let cause = format!("an edge list's row has {} cells, not {width}", row.len());
            return Err(extra.error(cause).with_help(
                "with more columns, add a header such as `source,target,km,slots`, or name the \
                 two node columns of the existing header `source` and `target`; \
                 quote names with blanks or commas, and write numbers with a decimal point; \
                 a distance matrix has as many rows as columns, and nothing below it",
            ));
        }
        let mut end = |column: usize| match row.get(column).filter(|cell| !cell.is_empty()) {
            Some(cell) => node_of(builder, cell),
            None if builder.nodes().len() > 1 => Err(row[0].error("a link needs two nodes")),
            None => Err(row[0]
                .error("a link needs two nodes")
                .with_help(crate::formats::known_formats())),
        };
        let ends = [end(self.columns.ends[0])?, end(self.columns.ends[1])?];
        let edge = builder.plain_edge(ends, true, row[0].span())?;
        let mut id = String::new();
        for (column, cell) in row.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
            match self.roles[column] {
                Role::End | Role::Ignored => {}
                Role::Id => id.push_str(cell.text()),
                Role::Length => read_length(builder, edge, &self.columns.names[column], cell)?,
                Role::Other => read_attribute(builder, edge, &self.columns.names[column], cell)?,
            }
        }
        if !self.seen.insert((ends, id)) && ends[0] != ends[1] {
            let text = "this pair is listed again, which makes a second, parallel link; \
                        remove the row, or confirm it with a column `id` that tells them apart";
            builder.warn_once(row[0].span().start, text);
        }
        Ok(())
    }
}

fn read_length(
    builder: &mut Builder<'_>,
    edge: usize,
    name: &str,
    cell: &Cell<'_>,
) -> Result<(), InputError> {
    let (number, unit) = LengthUnit::split(cell.text());
    let value = match number.parse().ok().filter(|_| unit.is_some()) {
        Some(value) => value,
        None if cell.text().ends_with('%') => {
            return Err(cell.error("a percentage is not a length"));
        }
        None => cell.number()?,
    };
    if let Some(length) = builder.length(name, value, cell.span()) {
        builder.set_length(edge, length.in_unit(unit));
    }
    Ok(())
}

fn read_attribute(
    builder: &mut Builder<'_>,
    edge: usize,
    name: &str,
    cell: &Cell<'_>,
) -> Result<(), InputError> {
    let (text, offset) = (cell.text(), cell.span().start);
    // Gephi's column.
    if name.eq_ignore_ascii_case("type") && text.eq_ignore_ascii_case("undirected") {
        return Ok(());
    }
    let number = (cell.is_number() && !text.ends_with('%') && !Builder::names_risk_groups(name))
        .then(|| cell.number().map_or_else(|_| text.replace(',', "."), |it| it.to_string()));
    match builder.link_property(name, number.as_deref().unwrap_or(text), cell.span())? {
        Some(property) => {
            if matches!(property, LinkProperty::Slots(_)) {
                cell.whole()?;
            }
            builder.set_link_property(edge, property);
        }
        None if name.is_empty() => {
            builder.warn_once(
                offset,
                "this column has no name, so it is not used; name it or remove it",
            );
        }
        None if text.eq_ignore_ascii_case("directed") => {
            builder.warn_unused(name, "give a one-way link a column `directed` with 1", offset);
        }
        None if Builder::has_unused_category(name) => {}
        None => {
            builder.warn_unused_column(name, "name it `km` or `slots` if it holds those", offset)
        }
    }
    Ok(())
}
