use super::options::{ResultOptions, ScenarioOptions, WorkOptions};
use crate::{
    failure::{Failure, Outcome},
    folder,
    output::{columns, print_table, tell, warn},
    progress::Progress,
    readable, trace,
};
use eonsim_sim::{Event, Results};
use std::{fs, ops::ControlFlow, path::PathBuf, time::Instant};

#[derive(clap::Args)]
pub struct Run {
    #[command(flatten)]
    scenario: ScenarioOptions,
    #[command(flatten)]
    results: ResultOptions,
    #[command(flatten)]
    work: WorkOptions,
    /// Check every request of the exact policies against filtered graphs (slow)
    #[arg(long)]
    verify: bool,
    /// Also write the requests of the first replication at the first load, as CSV
    #[arg(long, value_name = "FILE")]
    write_trace: Option<PathBuf>,
}

impl Run {
    pub fn execute(self) -> Outcome {
        let began = Instant::now();
        let scenario = self.scenario.load()?;
        let path = self.results.folder(&scenario);
        fs::create_dir_all(&path).map_err(Failure::cannot("make", &path))?;
        if let Some(file) = &self.write_trace {
            let warmup = trace::write(&scenario, file)?;
            if !self.work.quiet {
                tell(format_args!(
                    "Wrote {}. To replay it, set traffic.trace to it and run.warmup.requests={warmup}",
                    file.display()
                ));
            }
        }
        let sweep = self.work.sweep(&scenario).verify(self.verify);
        if self.verify {
            warn(
                &sweep
                    .unverifiable_policies()
                    .map(|name| format!("--verify has no oracle for policy {name:?}"))
                    .collect::<Vec<_>>(),
            );
        }
        let mut results = Results::new(scenario.plan().clone());
        let progress = Progress::new(self.work.quiet);
        sweep.run(&mut results, |event| {
            if let Event::Progress { served, expected, .. } = event {
                progress.show(served, expected);
            }
            ControlFlow::Continue(())
        })?;
        drop(progress);
        folder::write(&path, &results)?;
        print_table(&results.summary(), self.results.format, || {
            let differences = readable::differences(&results);
            let summary = columns(&readable::summary(&results), |column| column == 0);
            if differences.len() > 1 {
                summary + "\n" + &columns(&differences, |column| column < 2)
            } else {
                summary
            }
        })?;
        if !self.work.quiet {
            tell(format_args!(
                "Done in {:.1} s. See summary.csv and blocking.svg in {}",
                began.elapsed().as_secs_f64(),
                path.display()
            ));
        }
        Ok(())
    }
}
