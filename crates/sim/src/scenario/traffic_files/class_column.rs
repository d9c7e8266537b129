//! The column `class` of a trace.

use crate::{limits, traffic::TrafficClass};
use eonsim_input::{Cell, Column, InputError, Source};

const NAMES: &[&str] = &["class", "traffic_class", "service_class"];

/// Every row needs a class if the scenario lists classes.
pub(super) fn column(declared: &[TrafficClass]) -> Column<'static> {
    if declared.is_empty() { Column::optional(NAMES) } else { Column::required(NAMES) }
}

/// The classes that `cells` name, in alphabetical order. There are none unless every cell names one.
pub(super) fn named_in<'a>(
    source: &Source,
    cells: impl Iterator<Item = Cell<'a>>,
    warnings: &mut Vec<String>,
) -> Vec<TrafficClass> {
    let names =
        std::collections::BTreeSet::from_iter(cells.map(|cell| cell.text().trim().to_owned()));
    if names.contains("") || names.len() > limits::CLASSES {
        warnings.push(format!(
            "{}: the column `class` is not read, since it has an empty cell or more than {} different names",
            source.name(),
            limits::CLASSES
        ));
        return Vec::new();
    }
    names.into_iter().map(|name| TrafficClass { name, ..TrafficClass::default() }).collect()
}

/// The index of the class that `cell` names, or 0 if there are no classes.
pub(super) fn index(cell: &Cell<'_>, classes: &[TrafficClass]) -> Result<u8, InputError> {
    let name = cell.text().trim();
    // A trace that eonsim wrote has an apostrophe before a name that looks like a formula.
    let find = |name: &str| classes.iter().position(|class| class.name == name);
    match find(name).or_else(|| find(name.strip_prefix('\'')?)) {
        Some(index) => Ok(index as u8),
        None if classes.is_empty() => Ok(0),
        None => {
            let known = Vec::from_iter(classes.iter().map(|class| &class.name));
            Err(cell
                .error(format!("no class is called {name:?}"))
                .with_help(format!("`traffic.classes` has {known:?}")))
        }
    }
}
