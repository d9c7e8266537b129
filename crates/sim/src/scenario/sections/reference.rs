//! `[reference]`: published blocking results, to plot beside the simulated ones.

use crate::{scenario::syntax::Section, stats::ReferencePoint};
use eonsim_input::{Cell, Column, InputError, Table};

pub(crate) const KEYS: &[&str] = &["file"];

const PERCENT: &[(&str, f64)] = &[("%", 0.01), ("percent", 0.01), ("pct", 0.01)];
const LOAD_UNITS: &[(&str, f64)] =
    &[("erlang", 1.0), ("erlangs", 1.0), ("erl", 1.0), ("normalized", 1.0), ("%", 0.01)];

fn columns(blocking: &'static [&'static str]) -> [Column<'static>; 4] {
    [
        Column::required(&["load"]).units(LOAD_UNITS),
        Column::required(blocking).units(PERCENT),
        Column::optional(&["deviation", "std", "error"]).units(PERCENT),
        Column::optional(&["series", "name", "label", "policy"]),
    ]
}

fn mentions(cell: Option<&Cell<'_>>, words: &[&str]) -> bool {
    cell.is_some_and(|cell| words.iter().any(|word| cell.text().to_lowercase().contains(word)))
}

pub(crate) fn read(
    section: &mut Section<'_>,
    normalized: bool,
    warnings: &mut Vec<String>,
) -> Result<Vec<ReferencePoint>, InputError> {
    let Some(field) = section.get("file") else { return Ok(Vec::new()) };
    let source = field.file(warnings)?;
    let table = Table::new(&source)?;
    let other = columns(&["blocking_probability", "blocking_ratio", "blocking_rate", "bp"]);
    let is_other = !table.has_header(&columns(&["blocking"])) && table.has_header(&other);
    let records = table.records(if is_other { other } else { columns(&["blocking"]) })?;
    warnings.extend_from_slice(records.warnings());
    let [load, blocking, deviation, _] = records.headers();
    if mentions(load, if normalized { &["erl"] } else { &["normalized", "%"] }) {
        warnings.push(format!(
            "{}: the loads are not in the scenario's unit, and are drawn as they stand; convert them, or change `traffic.load_unit`",
            source.name()
        ));
    }
    let percent = ["%", "percent", "pct"];
    let is_in_percent = mentions(blocking, &percent) && !mentions(deviation, &percent);
    if let Some(header) = deviation.filter(|_| is_in_percent) {
        warnings.push(format!(
            "{}: the deviation is read in percent, as the blocking is; say so with `deviation (%)`",
            header.place()
        ));
    }
    let mut points = Vec::new();
    for record in records {
        let [load, blocking, deviation, series] = record?;
        let probability = |cell: &Cell<'_>, divisor: f64| {
            Some(cell.number()? / divisor)
                .filter(|probability| (0.0..=1.0).contains(probability))
                .ok_or_else(|| {
                    let help =
                        "a column of percentages says so in its header, as in `blocking (%)`";
                    cell.error("a probability must be from 0 to 1").with_help(help)
                })
        };
        let divisor =
            if is_in_percent && !mentions(Some(&deviation), &percent) { 100.0 } else { 1.0 };
        if points.len() == crate::limits::LOADS {
            return Err(
                load.error(format!("there may be at most {} reference points", points.len()))
            );
        }
        points.push(ReferencePoint {
            series: if series.is_empty() { "reference" } else { series.text() }.to_owned(),
            load: Some(load.number()?)
                .filter(|&load| load > 0.0)
                .ok_or_else(|| load.error("a load must be positive"))?,
            blocking: probability(&blocking, 1.0)?,
            deviation: (!deviation.is_empty())
                .then(|| probability(&deviation, divisor))
                .transpose()?,
        });
    }
    if points.is_empty() { Err(source.error("the file has no points")) } else { Ok(points) }
}
