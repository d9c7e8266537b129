use super::options::{ColumnOptions, ResultOptions, ScenarioOptions, VerifyOptions, WorkOptions};
use crate::{
    console::Console,
    error::Outcome,
    log,
    output::{inform, warn},
    progress::Progress,
    progress_console::ProgressConsole,
    python::{self, Imported, Interpreter, Purpose},
    slurm::Jobs,
    summary::print_results,
    trace,
};
use eonsim_sim::{Plan, Results, Share};
use eonsim_study::{Error, Folder, fronts};
use std::{
    path::{Path, PathBuf},
    time::Instant,
};

/// The arguments of `eonsim run`.
#[derive(clap::Args)]
pub struct RunCommand {
    #[command(flatten)]
    scenario: ScenarioOptions,
    #[command(flatten)]
    results: ResultOptions,
    #[command(flatten)]
    columns: ColumnOptions,
    #[command(flatten)]
    work: WorkOptions,
    #[command(flatten)]
    verify: VerifyOptions,
    /// Also write the requests of the first replication at the first load, as CSV
    #[arg(long, value_name = "FILE")]
    write_trace: Option<PathBuf>,
    /// Also write the events of each policy's first replication at each load, as CSV; - prints them in place of the results
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
    /// Run only shard I of N, counted from 0; `eonsim merge` joins the shards
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<Share>,
    /// For the tasks of `eonsim slurm`: refuse a study other than the one that was submitted
    #[arg(long, hide = true, requires = "shard")]
    submitted: bool,
}

impl RunCommand {
    pub fn execute(self, python: Option<&dyn Interpreter>) -> Outcome {
        let began = Instant::now();
        self.columns.check(self.results.format)?;
        let scenario = self.scenario.load()?;
        let path = self.results.folder(&scenario);
        let purpose = self.scenario.purpose(&path, self.work.jobs(), self.verify.enabled);
        let Imported { scenario, stepped } =
            python::runnable(scenario, python, Purpose { shard: self.shard, ..purpose })?;
        if !self.submitted {
            self.refuse_to_replace_queued_study(&path, scenario.plan())?;
        }
        if let Some(file) = &self.write_trace {
            scenario.require_single("--write-trace")?;
            let warmup = trace::write(&stepped, file)?;
            if !self.work.quiet {
                inform(format_args!(
                    "Wrote {}. To replay it, set traffic.trace to it and run.warmup.requests={warmup}",
                    file.display()
                ));
            }
        }
        let console = match &self.log {
            Some(file) => log::write(&stepped, file, &path)?,
            None => Console::catching_ctrl_c()?,
        };
        let caller = ProgressConsole::new(&console, |stored| self.begin(stored, &path));
        let work = self.work.on(&scenario, &self.verify);
        let outcome = match self.shard {
            None => work.run(&path, &caller),
            Some(shard) if self.submitted => fronts::run_submitted(work, shard, &path, &caller),
            Some(shard) => work.run_share(shard, &path, &caller),
        };
        if let Err(Error::Interrupted { finished: Some(results), .. }) = &outcome {
            self.show_unfinished(results, &path);
        }
        let results = outcome?;

        let next = if let Some(shard) = self.shard {
            let (index, count) = (shard.index(), shard.count());
            format!("Shard {index}/{count} is stored. After all shards, run `eonsim merge` on")
        } else {
            self.print(&results)?;
            "See report.html, summary.csv and blocking.svg in".to_owned()
        };
        if !self.work.quiet {
            let seconds = began.elapsed().as_secs_f64();
            inform(format_args!("Done in {seconds:.1} s. {next} {}", path.display()));
        }
        Ok(())
    }

    fn print(&self, results: &Results) -> Outcome {
        if self.log.as_deref().is_some_and(log::is_standard_output) {
            return Ok(());
        }
        print_results(results, self.results.format, &self.columns)
    }

    fn begin(&self, stored: &Results, path: &Path) -> Progress {
        let (reused, remaining) = (stored.finished(), self.remaining(stored));
        if reused > 0 && !self.work.quiet {
            let path = path.display();
            inform(format_args!(
                "Replications stored in {path}: {reused}. To compute: {remaining}."
            ));
        }
        match stored.plan().precision() {
            Some(_) => Progress::open_ended("the precision is met", self.work.quiet),
            None => Progress::fixed(self.work.quiet),
        }
    }

    /// A queued merge would not find its study if this run replaced it.
    fn refuse_to_replace_queued_study(&self, path: &Path, plan: &Plan) -> Outcome {
        let displaces = |stored: Folder| {
            stored.shares().is_some_and(|count| {
                !fronts::is_for(&stored, plan, self.shard.map_or(count, Share::count))
            })
        };
        if !Folder::open(path).is_ok_and(displaces) {
            return Ok(());
        }
        Jobs::active(path).map_or_else(
            |error| {
                warn(&[format!(
                    "Slurm cannot say whether {} still has jobs ({error}). If it has, they will store their work, but their merge will be for this new study",
                    path.display()
                )]);
                Ok(())
            },
            |jobs| jobs.refuse_change(path),
        )
    }

    /// The number of replications that remain, as text.
    fn remaining(&self, results: &Results) -> String {
        let (index, count) = self.shard.map_or((0, 1), |shard| (shard.index(), shard.count()));
        match (results.missing(count).get(&index), results.plan().precision()) {
            (Some(count), Some(_)) => format!("at least {count}"),
            (count, _) => count.unwrap_or(&0).to_string(),
        }
    }

    fn show_unfinished(&self, results: &Results, path: &Path) {
        // Ctrl-C ends the other programs of a pipeline too, and the exit status must stay 130.
        let _ = self.print(results);
        let next = if self.verify.enabled { "Without --verify, the" } else { "The" };
        let known = match results.finished() {
            0 => "before any replication finished".to_owned(),
            count => {
                format!("with {count} replications stored and {} to go", self.remaining(results))
            }
        };
        inform(format_args!(
            "Interrupted {known}. {next} same command carries on in {}",
            path.display()
        ));
    }
}

fn shard(text: &str) -> Result<Share, &'static str> {
    let parse = |(index, count): (&str, &str)| Share::new(index.parse().ok()?, count.parse().ok()?);
    text.split_once('/').and_then(parse).ok_or("write I/N, with I from 0 to N - 1, as in 0/4")
}
