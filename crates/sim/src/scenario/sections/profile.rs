//! `traffic.profile`.

use crate::{
    limits,
    scenario::{
        syntax::{Field, Section},
        traffic_files::levels,
    },
    traffic::Profile,
};
use eonsim_input::InputError;

const EXAMPLE: &str = "profile = { period = 24, levels = [1, 2, 4, 1] }";
/// The steps into which the period of a trace is divided, unless the scenario says.
const TRACE_STEPS: u64 = 24;

/// The profile in `section`, if it has one.
pub(super) fn read(
    section: &mut Section<'_>,
    warnings: &mut Vec<String>,
) -> Result<Option<Profile>, InputError> {
    let Some((mut table, period)) = open(section)? else { return Ok(None) };
    table.forbid(&["steps"], "applies only to a trace: each of the `levels` is one step")?;
    let field = table.require("levels", EXAMPLE)?;
    let profile = Profile::new(period, &read_levels(&field, &mut table, warnings)?);
    profile.map(Some).ok_or_else(|| field.error("needs a level above 0"))
}

/// The steps by which the results of a trace are shown. Its requests are what they are.
pub(super) fn of_trace(
    section: &mut Section<'_>,
    warnings: &mut Vec<String>,
) -> Result<Option<Profile>, InputError> {
    let Some((mut table, period)) = open(section)? else { return Ok(None) };
    let mut steps = TRACE_STEPS;
    if let Some(field) = table.get("levels") {
        steps = read_levels(&field, &mut table, warnings)?.len() as u64;
        let text = "the trace takes the place of the profile's levels, which only give the steps of `times.csv`";
        warnings.push(field.item.place.warning(text));
    }
    let steps = table.whole_or("steps", steps, 1..=limits::PROFILE_STEPS as u64)?;
    Ok(Profile::new(period, &vec![1.0; steps as usize]))
}

/// The profile's table and its period.
fn open<'a>(section: &mut Section<'a>) -> Result<Option<(Section<'a>, f64)>, InputError> {
    let Some(field) = section.get("profile") else { return Ok(None) };
    let mut table = field.section(&["period", "levels", "column", "steps"])?;
    let period = table.require("period", EXAMPLE)?.positive()?;
    Ok(Some((table, period)))
}

fn read_levels(
    field: &Field<'_>,
    table: &mut Section<'_>,
    warnings: &mut Vec<String>,
) -> Result<Vec<f64>, InputError> {
    if field.text().is_ok() {
        let column = table.get("column").map(|column| column.text()).transpose()?;
        return levels::read(&field.file(warnings)?, column, warnings);
    }
    table.forbid(&["column"], "needs the name of a file in `levels`")?;
    let list = field.list(limits::PROFILE_STEPS)?;
    list.iter().map(|level| level.number(0.0..=levels::HIGHEST)).collect()
}
