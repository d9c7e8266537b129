//! `[reference]`: other people's points, to draw beside ours.

use super::fields::Section;
use crate::ReferencePoint;
use eonsim_input::{Column, InputError, Table};

pub(super) const KEYS: &[&str] = &["file"];

const COLUMNS: [Column<'static>; 4] = [
    Column::required(&["load"]),
    Column::required(&["blocking"]),
    Column::optional(&["deviation", "std", "error"]),
    Column::optional(&["series", "name", "label", "policy"]),
];

pub(super) fn read(
    section: &mut Section<'_>,
    warnings: &mut Vec<String>,
) -> Result<Vec<ReferencePoint>, InputError> {
    let Some(field) = section.get("file") else { return Ok(Vec::new()) };
    let source = field.file(warnings)?;
    let records = Table::new(&source)?.records(COLUMNS)?;
    warnings.extend_from_slice(records.warnings());
    let mut points = Vec::new();
    for record in records {
        let [load, blocking, deviation, series] = record?;
        let share = |cell: &eonsim_input::Cell<'_>| {
            Some(cell.number()?)
                .filter(|share| (0.0..=1.0).contains(share))
                .ok_or_else(|| cell.error("a probability must be from 0 to 1"))
        };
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
            blocking: share(&blocking)?,
            deviation: (!deviation.is_empty()).then(|| share(&deviation)).transpose()?,
        });
    }
    if points.is_empty() { Err(source.error("the file has no points")) } else { Ok(points) }
}
