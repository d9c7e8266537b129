//! A traffic matrix from a table: a list of pairs, or a square.

use super::{
    columns::{ColumnSpec, Columns, WEIGHT_UNITS},
    headerless_matrix,
    nodes::Nodes,
    weight::weight,
};
use crate::traffic::MatrixEntry;
use eonsim_input::{Cell, InputError, Source, Table};

const WEIGHTS: ColumnSpec = ColumnSpec {
    names: &[
        &["weight", "demand", "value", "traffic", "volume", "erlang", "load", "required"],
        &["erlangs", "offered_traffic", "offered_load", "demand_value", "probability", "share"],
        &["gbps", "gb/s", "gbit/s", "mbps", "tbps"],
        &["bitrate", "rate", "data_rate", "path_bandwidth", "bandwidth"],
        &["count", "requests", "lightpaths", "wavelengths", "slots"],
    ],
    units: WEIGHT_UNITS,
};

pub(crate) fn read(
    source: &Source,
    nodes: Nodes<'_>,
    warnings: &mut Vec<String>,
) -> Result<Vec<MatrixEntry>, InputError> {
    let table = Table::new(source)?;
    let columns = Columns::new(&table);
    if !table.has_header(&columns.ends) {
        return headerless_matrix::read(source, &table, nodes, warnings);
    }
    let [from, to] = columns.ends;
    let records = table.records([from, to, columns.choose(WEIGHTS), columns.id()])?;
    warnings.extend_from_slice(records.warnings());
    let has_weights = records.present()[2];
    if !has_weights && !records.warnings().is_empty() {
        let name = source.name();
        warnings.push(format!("{name}: no column is called `weight`, so each row counts once"));
    }
    let ends = records.clone().flatten().flat_map(|[from, to, ..]| [from, to]);
    let lookup = nodes.lookup(source, ends, warnings);
    let entry = |[from, to, value, _]: [Cell<'_>; 4]| {
        Ok((
            lookup.node(&from)?,
            lookup.node(&to)?,
            if has_weights { weight(&value)? } else { 1.0 },
        ))
    };
    records.map(|record| entry(record?)).collect()
}
