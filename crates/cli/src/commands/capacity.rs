use super::options::{ResultOptions, ScenarioOptions, VerifyOptions, WorkOptions, probability};
use crate::{
    console::Console,
    error::{CommandError, Outcome},
    output::{columns, inform, print_table, warn},
    progress::Progress,
    progress_console::ProgressConsole,
    python::{self, Interpreter},
};
use eonsim_sim::{Bound, CapacitySearch, Table};
use eonsim_study::{Error, fronts, readable};
use std::{path::PathBuf, time::Instant};

/// The arguments of `eonsim capacity`.
#[derive(clap::Args)]
pub struct CapacityCommand {
    #[command(flatten)]
    scenario: ScenarioOptions,
    /// The blocking probability, as in 1e-3 or 0.1%, or the value of the measure that --of names
    #[arg(long, visible_alias = "target", value_name = "P", value_parser = probability, allow_hyphen_values = true)]
    blocking: f64,
    /// The mean or share of summary.csv to search on, such as bandwidth_blocking
    #[arg(long, value_name = "MEASURE", default_value = "blocking")]
    of: String,
    /// Also give the cut-set bound on the load, as `eonsim bound` finds it
    #[arg(long)]
    bound: bool,
    /// Also draw the loads, as .svg, .png or .pdf
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    results: ResultOptions,
    #[command(flatten)]
    work: WorkOptions,
    #[command(flatten)]
    verify: VerifyOptions,
}

impl CapacityCommand {
    pub fn execute(self, python: Option<&dyn Interpreter>) -> Outcome {
        let began = Instant::now();
        let scenario = self.scenario.load()?;
        let path = self.results.folder(&scenario);
        let purpose = self.scenario.purpose(&path, self.work.jobs(), self.verify.enabled);
        let scenario = python::runnable(scenario, python, purpose)?.scenario;
        let search = CapacitySearch::of(&scenario, &self.of, self.blocking)?;
        if self.bound && self.of != "blocking" {
            let cause = format!("the cut-set bound holds for blocking, and not for {}", self.of);
            return Err(CommandError::input("--bound", cause, "leave out --bound or --of"));
        }
        let bounds = self.bound.then(|| scenario.bound(self.blocking)).transpose()?;
        let whole = |table: &Table| {
            bounds.as_ref().map_or_else(|| table.clone(), |bounds| Bound::beside(bounds, table))
        };
        let console = Console::catching_ctrl_c()?;
        let caller = ProgressConsole::new(&console, |_| {
            Progress::open_ended("each policy's load is found", self.work.quiet)
        });
        let show = |table: &Table| {
            let plan = scenario.plan();
            let readable = || Ok(columns(&readable::capacity(table, plan), |column| column == 0));
            print_table(table, self.results.format, readable, || {
                Ok(fronts::capacity_table(table, plan))
            })
        };
        let work = self.work.on(&scenario, &self.verify);
        let outcome = work.capacity_of(&self.of, self.blocking, &path, &caller);
        if let Err(Error::Interrupted { finished: Some(results), .. }) = &outcome {
            inform(
                "Interrupted. These policies are done, and the same command continues the search.",
            );
            search.found(results).iter().for_each(|capacity| warn(&capacity.warnings));
            // Ctrl-C ends the other programs of a pipeline too, and the exit status must stay 130.
            let _ = show(&whole(&search.table(results)));
        }
        let found = outcome?;
        let table = whole(&found.table);
        show(&table)?;
        super::bound::print_notes(bounds.as_deref().unwrap_or_default());
        if let Some(path) = &self.plot {
            fronts::plot_capacities(&table, scenario.plan()).save(path)?;
            inform(format_args!("Wrote {}", path.display()));
        }
        if !self.work.quiet {
            inform(format_args!(
                "Done in {:.1} s. See {}",
                began.elapsed().as_secs_f64(),
                found.path.display()
            ));
        }
        Ok(())
    }
}
