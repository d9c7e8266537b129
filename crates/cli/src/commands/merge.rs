use super::options::ColumnOptions;
use crate::{
    console::Console,
    error::Outcome,
    output::{ResultFormat, inform},
    summary::print_results,
};
use eonsim_study::fronts::merge_outputs;
use std::path::{Path, PathBuf};

/// The arguments of `eonsim merge`.
#[derive(clap::Args)]
pub struct MergeCommand {
    /// The result folder that all shards wrote to
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// How to print the results
    #[arg(long, value_enum, ignore_case = true, default_value = "table")]
    format: ResultFormat,
    #[command(flatten)]
    columns: ColumnOptions,
    /// Show only results and warnings
    #[arg(long, short)]
    quiet: bool,
    /// For the job of `eonsim slurm`: wait for a run that has the folder
    #[arg(long, hide = true)]
    submitted: bool,
}

impl MergeCommand {
    pub fn execute(self) -> Outcome {
        self.columns.check(self.format)?;
        merge(&self.folder, self.format, &self.columns, self.quiet, self.submitted)
    }
}

pub fn merge(
    path: &Path,
    format: ResultFormat,
    columns: &ColumnOptions,
    quiet: bool,
    wait_for_run: bool,
) -> Outcome {
    let results = merge_outputs(path, wait_for_run, &Console::exiting_on_ctrl_c()?)?;
    print_results(&results, format, columns)?;
    if !quiet {
        inform(format_args!("See report.html, summary.csv and blocking.svg in {}", path.display()));
    }
    Ok(())
}
