use super::options::ColumnOptions;
use crate::{
    console::Console,
    error::Outcome,
    output::{ResultFormat, warn},
    summary::print_results,
};
use eonsim_study::fronts::results_to_show;
use std::path::PathBuf;

/// The arguments of `eonsim table`.
#[derive(clap::Args)]
pub struct TableCommand {
    /// A result folder of `eonsim run`
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// How to print the results
    #[arg(long, value_enum, ignore_case = true, default_value = "table")]
    format: ResultFormat,
    #[command(flatten)]
    columns: ColumnOptions,
}

impl TableCommand {
    pub fn execute(self) -> Outcome {
        self.columns.check(self.format)?;
        let results = results_to_show(&self.folder, &Console::default())?;
        warn(&results.warnings());
        print_results(&results, self.format, &self.columns)
    }
}
