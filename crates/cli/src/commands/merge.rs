use super::run::print_results;
use crate::{
    failure::{Failure, Outcome},
    folder::{Folder, Stored},
    output::{Format, tell},
};
use eonsim_sim::Results;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Merge {
    /// The folder that the shares were given as --out
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// How to print the results
    #[arg(long, value_enum, ignore_case = true, default_value = "table")]
    format: Format,
    /// Show only results and warnings
    #[arg(long, short)]
    quiet: bool,
}

impl Merge {
    pub fn execute(self) -> Outcome {
        let folder = Folder::reopen(&self.folder)?;
        let results = folder.results()?;
        self.require_all(folder.stored(), &results)?;
        folder.write_outputs(&results, &folder.stored().network()?)?;
        print_results(&results, self.format)?;
        if !self.quiet {
            tell(format_args!("See summary.csv and blocking.svg in {}", self.folder.display()));
        }
        Ok(())
    }

    fn require_all(&self, stored: &Stored, results: &Results) -> Outcome {
        let missing = results.missing(stored.shares().unwrap_or(1));
        let (place, replications) = (self.folder.display(), missing.values().sum::<u64>());
        let Some(first) = missing.keys().next() else { return Ok(()) };
        let Some(count) = stored.shares() else {
            let cause = format!("the run is unfinished (missing replications: {replications})");
            return Err(Failure::input(place, cause, "the same `eonsim run` carries on"));
        };
        let shares: Vec<_> = missing.keys().map(|index| format!("{index}/{count}")).collect();
        let mut cause = format!(
            "missing or unfinished shares: {} (missing replications: {replications})",
            shares.join(", ")
        );
        for (path, change) in stored.foreign_shares() {
            let path = path.display();
            cause += &format!("; the shares in {path} are foreign, of another model ({change})");
        }
        let help =
            format!("run each, as with --shard {first}/{count}, or call `eonsim slurm` again");
        Err(Failure::input(place, cause, help))
    }
}
