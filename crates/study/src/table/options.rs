//! The user's choice of columns for a table.

use super::{layout, paper::PaperTable};
use crate::{Error, error::Result, readable};
use eonsim_input::nearest;
use eonsim_sim::{Results, SummaryColumn};

/// Which measures a table shows, and how. By default, the main measures of the study with their intervals.
///
/// ```
/// let results = eonsim_sim::Scenario::from_toml(
///     "network = { topology = 'nsfnet', slots = 8 }
///     traffic = { loads = [20, 30], slots = 2 }
///     run = { replications = 4, measure = { requests = 500 } }",
/// )?
/// .run()?;
/// let table = eonsim_study::TableOptions::default().column("mean_km").of(&results)?;
/// assert!(table.to_latex().contains("Mean path length (km)"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TableOptions {
    columns: Vec<String>,
    has_intervals: bool,
}

impl Default for TableOptions {
    fn default() -> Self {
        Self { columns: Vec::new(), has_intervals: true }
    }
}

impl TableOptions {
    /// Adds one of [`Results::columns`]. `:min` or `:max` after its name says which value is the best.
    #[must_use]
    pub fn column(mut self, name: impl Into<String>) -> Self {
        self.columns.push(name.into());
        self
    }

    /// Sets whether the 95% confidence intervals are shown.
    #[must_use]
    pub fn intervals(self, has_intervals: bool) -> Self {
        Self { has_intervals, ..self }
    }

    /// A table with a row for each load and varied value, and the policies side by side.
    ///
    /// # Errors
    /// The results have no such column.
    pub fn of(&self, results: &Results) -> Result<PaperTable> {
        let columns = self.chosen(results)?.unwrap_or_else(|| readable::main_columns(results));
        Ok(layout::summary_table(results, &columns, self.has_intervals))
    }

    /// [`readable::summary`] and [`readable::differences`] with these columns.
    ///
    /// # Errors
    /// The results have no such column.
    pub fn readable(&self, results: &Results) -> Result<[Vec<Vec<String>>; 2]> {
        let chosen = self.chosen(results)?;
        let tables = [readable::summary_of, readable::differences_of];
        Ok(tables.map(|table| table(results, chosen.as_deref(), self.has_intervals)))
    }

    /// The columns that the user named, if any.
    fn chosen(&self, results: &Results) -> Result<Option<Vec<SummaryColumn>>> {
        if self.columns.is_empty() {
            return Ok(None);
        }
        let known = results.columns();
        self.columns.iter().map(|name| find(name, &known).map(Some)).collect()
    }
}

fn find(text: &str, known: &[SummaryColumn]) -> Result<SummaryColumn> {
    let called = |name: &str| known.iter().find(|column| column.name == name).copied();
    let (name, higher_is_better) = match text.rsplit_once(':') {
        Some((name, best @ ("min" | "max"))) if called(text).is_none() => {
            (name, Some(best == "max"))
        }
        _ => (text, None),
    };
    let mut column = called(name).ok_or_else(|| {
        let names: Vec<_> = known.iter().map(|column| column.name).collect();
        let help = match nearest(name, &names) {
            Some(near) => format!("did you mean {near:?}?"),
            None => format!("choose from {}", names.join(", ")),
        };
        Error::input("columns", format!("{name:?} is not a measure of these results"), &help)
    })?;
    column.higher_is_better = higher_is_better.or(column.higher_is_better);
    Ok(column)
}
