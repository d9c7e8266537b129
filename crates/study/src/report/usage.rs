//! How much each format, band and core is used, and the equipment at each node.

use super::html::{element, fold, table};
use eonsim_sim::{Results, Table, Value};

/// A longer table starts folded.
const MAX_OPEN_ROWS: usize = 30;

pub fn section(results: &Results) -> Option<String> {
    let tables = results.tables();
    let shown = [
        ("formats", "Modulation formats"),
        ("bands", "Bands"),
        ("cores", "Cores"),
        ("nodes", "Regenerators and transponders by node"),
    ];
    let folds = shown.into_iter().filter_map(|(name, title)| {
        let (_, usage) = tables.iter().find(|(found, _)| *found == name)?;
        Some(fold(title, usage.rows().len() <= MAX_OPEN_ROWS, &table(&rounded(usage), 1)))
    });
    let text = "The column “share” is the fraction of the accepted connections’ working lightpaths that use a modulation format, band or core on their first link. \
        The utilization of a band or a core is the time average of the fraction of its slots that are in use.";
    Some(folds.collect::<String>()).filter(|it| !it.is_empty()).map(|it| element("p", text) + &it)
}

fn rounded(table: &Table) -> Vec<Vec<String>> {
    let cell = |(value, column): (&Value, &&str)| match (value, *column) {
        (
            Value::Number(fraction),
            "share" | "utilization" | "regenerators_in_use" | "transponders_in_use",
        ) => format!("{fraction:.3}"),
        (Value::Empty, _) => "-".to_owned(),
        _ => value.to_string(),
    };
    let header = table.columns().iter().map(|&name| name.to_owned()).collect();
    let rows = table.rows().iter().map(|row| row.iter().zip(table.columns()).map(cell).collect());
    std::iter::once(header).chain(rows).collect()
}
