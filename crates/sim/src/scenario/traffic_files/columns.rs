//! The columns of a table of traffic, which go by many names.

use eonsim_input::{Column, Table};

/// Groups of names, in the order of preference.
type Names = [&'static [&'static str]];

const SOURCE: &Names = &[
    &["source", "from", "src", "origin"],
    &["source_node", "src_node", "from_node", "origin_node", "source_id", "src_id", "node_a"],
];
const TARGET: &Names = &[
    &["target", "to", "dst", "destination", "dest"],
    &[
        "target_node",
        "dst_node",
        "to_node",
        "destination_node",
        "target_id",
        "dst_id",
        "destination_id",
        "node_z",
        "node_b",
    ],
];
const ID: &Names = &[&["id"], &["request_id"], &["demand_id"], &["request"], &["index"]];

/// The units of a weight. The bit rates come last, and are converted to Gb/s.
pub(crate) const WEIGHT_UNITS: &[(&str, f64)] = &[
    ("erlang", 1.0),
    ("erlangs", 1.0),
    ("erl", 1.0),
    ("%", 0.01),
    ("slots", 1.0),
    ("gbps", 1.0),
    ("gb/s", 1.0),
    ("gbit/s", 1.0),
    ("g", 1.0),
    ("mbps", 1e-3),
    ("mb/s", 1e-3),
    ("mbit/s", 1e-3),
    ("tbps", 1e3),
    ("tb/s", 1e3),
    ("tbit/s", 1e3),
    ("kbps", 1e-6),
    ("bps", 1e-9),
    ("bit/s", 1e-9),
];
pub(crate) const RATE_UNITS: &[(&str, f64)] = WEIGHT_UNITS.split_at(5).1;

/// The names and the units that one column may have.
#[derive(Clone, Copy)]
pub(crate) struct ColumnSpec {
    pub names: &'static Names,
    pub units: &'static [(&'static str, f64)],
}

/// Finds the columns of a table of traffic by their names.
pub(crate) struct Columns<'a> {
    table: &'a Table<'a>,
    /// The source and the target.
    pub ends: [Column<'static>; 2],
}

impl<'a> Columns<'a> {
    pub fn new(table: &'a Table<'a>) -> Self {
        let all = SOURCE.iter().flat_map(|from| TARGET.iter().map(move |to| [*from, *to]));
        let found = all.map(|ends| ends.map(Column::required)).find(|ends| table.has_header(ends));
        Self { table, ends: found.unwrap_or([SOURCE[0], TARGET[0]].map(Column::required)) }
    }

    /// The column under its most preferred name, which every row must then fill. Any other is left
    /// unread, with a warning. If the header has none, the column is absent.
    pub fn choose(&self, spec: ColumnSpec) -> Column<'static> {
        let found = self.rank(spec).map(|rank| Column::required(spec.names[rank]));
        found.unwrap_or(Column::optional(spec.names[0])).units(spec.units)
    }

    /// A column that numbers the rows, and is otherwise ignored.
    pub fn id(&self) -> Column<'static> {
        Column::optional(ID[self.rank(ColumnSpec { names: ID, units: &[] }).unwrap_or(0)])
    }

    /// The number of the first group of names that the header has one of.
    pub fn rank(&self, spec: ColumnSpec) -> Option<usize> {
        let [from, to] = self.ends;
        let column = |names| Column::required(names).units(spec.units);
        spec.names.iter().position(|names| self.table.has_header(&[from, to, column(names)]))
    }
}
