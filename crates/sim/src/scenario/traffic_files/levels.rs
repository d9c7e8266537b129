//! The levels of a profile, as a table with one row for each step.

use super::columns::WEIGHT_UNITS;
use crate::{limits, traffic::Time};
use eonsim_input::{Cell, Column, InputError, Source, Table};

pub(crate) const HIGHEST: f64 = 1e18;
const LEVEL: &[&str] = &["level", "levels", "load", "traffic", "erlang", "weight", "value"];
const TIME: &[&str] = &["time", "step", "hour", "minute", "day", "start"];

/// `column` names the column of the levels, in a table that may have several.
pub(crate) fn read(
    source: &Source,
    column: Option<&str>,
    warnings: &mut Vec<String>,
) -> Result<Vec<f64>, InputError> {
    let table = Table::new(source)?;
    let is_bare = table.rows().all(|row| matches!(&row[..], [only] if only.is_number()));
    let levels: Vec<_> = if is_bare && column.is_none() {
        warnings.extend(table.warnings());
        table.rows().map(|row| level(&row[0])).collect::<Result<_, _>>()?
    } else {
        let names = column.as_ref().map_or(LEVEL, std::slice::from_ref);
        let records =
            table.records([Column::required(names).units(WEIGHT_UNITS), Column::optional(TIME)])?;
        // A table from which one column is chosen is meant to have others.
        warnings.extend(if column.is_some() {
            table.warnings()
        } else {
            records.warnings().to_vec()
        });
        let [_, has_times] = records.present();
        let rows = records.collect::<Result<Vec<_>, _>>()?;
        if has_times {
            check_times(&Vec::from_iter(rows.iter().map(|[_, time]| time)), warnings)?;
        }
        rows.iter().map(|[cell, _]| level(cell)).collect::<Result<_, _>>()?
    };
    if !(1..=limits::PROFILE_STEPS).contains(&levels.len()) {
        let (count, most) = (levels.len(), limits::PROFILE_STEPS);
        return Err(
            source.error(format!("a profile has from 1 to {most} steps, and this has {count}"))
        );
    }
    Ok(levels)
}

fn level(cell: &Cell<'_>) -> Result<f64, InputError> {
    let level = Some(cell.number()?).filter(|level| (0.0..=HIGHEST).contains(level));
    level.ok_or_else(|| cell.error("a level must be from 0 to 1e18"))
}

/// The times only confirm that the rows are equal steps from time 0.
fn check_times(cells: &[&Cell<'_>], warnings: &mut Vec<String>) -> Result<(), InputError> {
    let time = |cell: &&Cell<'_>| match Time::from_text(cell.text()) {
        Some(time) if !cell.is_number() => Ok(time.to_f64()),
        _ => cell.number(),
    };
    let times = cells.iter().map(time).collect::<Result<Vec<_>, _>>()?;
    let [first, second, ..] = times[..] else { return Ok(()) };
    for (pair, cell) in times.windows(2).zip(&cells[1..]) {
        // Times such as 0.33 and 0.67 are rounded.
        if pair[1] <= pair[0] || ((pair[1] - pair[0]) / (second - first) - 1.0).abs() > 0.15 {
            return Err(cell
                .error("the times of a profile must rise in equal steps")
                .with_help("repeat a row to make its level last longer"));
        }
    }
    if first != 0.0 {
        let (place, text) = (cells[0].place(), cells[0].text());
        warnings.push(format!(
            "{place}: the first row is the step that starts at time 0, and not at {text}"
        ));
    }
    Ok(())
}
