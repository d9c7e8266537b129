use super::run::print_results;
use crate::{
    console::Console,
    failure::Outcome,
    output::{Format, tell},
};
use eonsim_study::fronts::merge_outputs;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Merge {
    /// The folder that the shards were given as --out
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// How to print the results
    #[arg(long, value_enum, ignore_case = true, default_value = "table")]
    format: Format,
    /// Show only results and warnings
    #[arg(long, short)]
    quiet: bool,
    /// For the job of `eonsim slurm`: wait for a run that has the folder
    #[arg(long, hide = true)]
    submitted: bool,
}

impl Merge {
    pub fn execute(self) -> Outcome {
        merge(&self.folder, self.format, self.quiet, self.submitted)
    }
}

pub fn merge(path: &Path, format: Format, quiet: bool, patient: bool) -> Outcome {
    let results = merge_outputs(path, patient, &Console::released()?)?;
    print_results(&results, format)?;
    if !quiet {
        tell(format_args!("See report.html, summary.csv and blocking.svg in {}", path.display()));
    }
    Ok(())
}
