use super::options::{ScenarioOptions, probability};
use crate::{
    error::Outcome,
    output::{ResultFormat, columns, inform, print_table},
};
use eonsim_sim::Bound;
use eonsim_study::{fronts, readable};
use std::{collections::HashSet, path::PathBuf};

/// The arguments of `eonsim bound`.
#[derive(clap::Args)]
pub struct BoundCommand {
    #[command(flatten)]
    scenario: ScenarioOptions,
    /// The blocking probability, as in 1e-3 or 0.1%
    #[arg(long, value_name = "P", value_parser = probability, allow_hyphen_values = true)]
    blocking: f64,
    /// How to print the results
    #[arg(long, value_enum, ignore_case = true, default_value = "table")]
    format: ResultFormat,
    /// Also draw the cut on the network, as .svg, .png or .pdf
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
}

impl BoundCommand {
    pub fn execute(self) -> Outcome {
        let scenario = self.scenario.load()?;
        let bounds = scenario.bound(self.blocking)?;
        if let Some(path) = &self.map {
            fronts::save_cut_map(&scenario, &bounds[0], path)?;
            inform(format_args!("Wrote {}", path.display()));
        }
        let table = Bound::table(&bounds);
        let readable = || {
            let rows = readable::bounds(&table, scenario.plan());
            Ok(columns(&rows, |column| column + 1 == rows[0].len()))
        };
        print_table(&table, self.format, readable, || {
            Ok(fronts::bound_table(&table, scenario.plan()))
        })?;
        print_notes(&bounds);
        Ok(())
    }
}

/// Prints the notes of all bounds, without repeats.
pub fn print_notes(bounds: &[Bound]) {
    let mut seen = HashSet::new();
    let notes = bounds.iter().flat_map(|bound| &bound.notes).filter(|&note| seen.insert(note));
    notes.for_each(|note| inform(format_args!("note: {note}")));
}
