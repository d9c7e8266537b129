use super::options::{ResultOptions, ScenarioOptions, VerifyOptions, WorkOptions, probability};
use crate::{
    failure::{Failure, Outcome},
    folder::{Access, Folder},
    output::{columns, print_table, tell, warn},
    readable,
};
use eonsim_sim::CapacitySearch;
use std::time::Instant;

#[derive(clap::Args)]
pub struct Capacity {
    #[command(flatten)]
    scenario: ScenarioOptions,
    /// The blocking probability, as in 1e-3 or 0.1%
    #[arg(long, value_name = "P", value_parser = probability, allow_hyphen_values = true)]
    blocking: f64,
    #[command(flatten)]
    results: ResultOptions,
    #[command(flatten)]
    work: WorkOptions,
    #[command(flatten)]
    verify: VerifyOptions,
}

impl Capacity {
    pub fn execute(self) -> Outcome {
        let began = Instant::now();
        let scenario = self.scenario.load()?;
        let search = CapacitySearch::new(&scenario, self.blocking)?;
        let mut folder = Folder::open(&self.results.folder(&scenario), &scenario, Access::Whole)?;
        let (sweep, mut results) = self.verify.begin(&self.work, &scenario, &folder)?;
        let outcome =
            folder.drive(self.work.quiet, |listen| search.run(&sweep, &mut results, listen));
        let table = search.table(&results);
        let show = || {
            search.found(&results).iter().for_each(|capacity| warn(&capacity.warnings));
            print_table(&table, self.results.format, || {
                columns(&readable::capacity(&table, scenario.plan()), |column| column == 0)
            })
        };
        if let Err(Failure::Interrupted) = outcome {
            tell("Interrupted. These policies are done, and the same command carries on.");
            // Ctrl-C ends the other programs of a pipeline too, and the exit status must stay 130.
            let _ = show();
            return outcome;
        }
        outcome?;
        let path = folder.write("capacity.csv", &table.to_csv())?;
        show()?;
        if !self.work.quiet {
            tell(format_args!(
                "Done in {:.1} s. See {}",
                began.elapsed().as_secs_f64(),
                path.display()
            ));
        }
        Ok(())
    }
}
