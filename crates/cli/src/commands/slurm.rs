use super::{
    merge::merge,
    options::{ResultOptions, ScenarioOptions},
};
use crate::{
    failure::{Failure, Outcome},
    folder::{self, Access, Folder, Stored},
    output::{print, tell, warn},
    shell,
    slurm::{Batch, Jobs, LOGS, ranges},
};
use eonsim_sim::{Results, Scenario};
use std::{fs, path::Path};

#[derive(clap::Args)]
pub struct Slurm {
    #[command(flatten)]
    scenario: ScenarioOptions,
    /// Into how many shares to divide the work, each a task of the job array
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    tasks: u32,
    #[command(flatten)]
    results: ResultOptions,
    /// Let at most so many tasks run at once
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_running: Option<u32>,
    /// Wait for the jobs, and print the results
    #[arg(long)]
    wait: bool,
    /// Print the sbatch commands; submit and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Show only results and warnings
    #[arg(long, short)]
    quiet: bool,
    /// Options for sbatch, as in -- --time=2:00:00 --cpus-per-task=8
    #[arg(last = true, value_name = "SBATCH_ARGS")]
    sbatch: Vec<String>,
}

impl Slurm {
    pub fn execute(self) -> Outcome {
        let scenario = self.scenario.load()?;
        let path = self.results.folder(&scenario);
        let ScenarioOptions { scenario: name, settings } = &self.scenario;
        let batch = Batch::new(name, settings, &path, &self.sbatch)?;
        let useful = Results::new(scenario.plan().clone()).missing(self.tasks).len();
        if useful < self.tasks as usize {
            warn(&[format!(
                "the study has work for only {useful} of {} tasks: each takes at least one replication, or with a precision one policy at one load",
                self.tasks
            )]);
        }
        self.refuse_other_jobs(&path, &scenario)?;
        if self.dry_run {
            return self.rehearse(&path, &scenario, &batch);
        }
        let jobs = self.submit(&path, &scenario, &batch)?;
        if jobs.ids().is_empty() {
            return merge(&path, self.results.format, self.quiet);
        }
        if !self.wait {
            return Ok(());
        }
        self.say("Waiting. Ctrl-C ends the wait and leaves the jobs running.");
        jobs.wait()?;
        merge(&path, self.results.format, self.quiet).map_err(|failure| match failure {
            // The input was sound; it is the jobs that failed.
            Failure::Input(error) => {
                Failure::Other(format!("{error}\nThe logs are in {}", path.join(LOGS).display()))
            }
            other => other,
        })
    }

    /// Queued tasks would refuse to run once the folder's study had changed.
    fn refuse_other_jobs(&self, path: &Path, scenario: &Scenario) -> Outcome {
        if !Stored::open(path).is_ok_and(|stored| !stored.is_for(scenario.plan(), self.tasks)) {
            return Ok(());
        }
        match Jobs::active(path)?.ids().join(" ") {
            ids if ids.is_empty() => Ok(()),
            ids => Err(Failure::input(
                path.display(),
                "the folder has jobs in the queue for another scenario or number of tasks",
                format!("wait for them, end them with `scancel {ids}`, or choose another folder"),
            )),
        }
    }

    /// The shares that are neither finished nor in the queue.
    fn to_submit(&self, results: &Results, jobs: &Jobs) -> Vec<u32> {
        let missing = results.missing(self.tasks).into_keys();
        missing.filter(|share| !jobs.shares.contains(share)).collect()
    }

    /// Gives the folder's jobs that are in the queue afterwards.
    fn submit(&self, path: &Path, scenario: &Scenario, batch: &Batch) -> Outcome<Jobs> {
        let folder = Folder::open(path, scenario, Access::Shares(self.tasks))?;
        // The queue comes first: a task that ends in between is then seen in one or the other.
        let mut jobs = Jobs::active(path)?;
        let shares = self.to_submit(&folder.results()?, &jobs);
        if !jobs.shares.is_empty() {
            let queued: Vec<_> = jobs.shares.iter().copied().collect();
            self.say(&format!("Shares {} are already in the queue.", ranges(&queued)));
        }
        let logs = path.join(LOGS);
        fs::create_dir_all(&logs).map_err(Failure::cannot("make", &logs))?;
        if !shares.is_empty() {
            let id = jobs.submit(&batch.shares(&shares, self.tasks, self.max_running))?;
            self.say(&format!(
                "Submitted shares {} of {} as job {id}.",
                ranges(&shares),
                self.tasks
            ));
            jobs.arrays.push(id);
            // A merge that is already queued does not wait for this array.
            jobs.merges.clear();
            folder.write(Jobs::FILE, &jobs.to_json())?;
        }
        if jobs.arrays.is_empty() {
            self.say("Every share is finished, so there is nothing to submit.");
            return Ok(Jobs::default());
        }
        if jobs.merges.is_empty() {
            let id = jobs.submit(&batch.merge(&jobs.arrays))?;
            self.say(&format!("Submitted the merge as job {id}. Logs go to {}", logs.display()));
            jobs.merges.push(id);
            folder.write(Jobs::FILE, &jobs.to_json())?;
        }
        Ok(jobs)
    }

    /// Prints what [`submit`](Self::submit) would do, as a shell script.
    fn rehearse(&self, path: &Path, scenario: &Scenario, batch: &Batch) -> Outcome {
        let jobs = Jobs::active(path)?;
        let shares = self.to_submit(&folder::preview_shares(path, scenario, self.tasks)?, &jobs);
        if shares.is_empty() {
            self.say("Every share is finished or in the queue, so there is none to submit.");
            return Ok(());
        }
        let array = shell::line(&batch.shares(&shares, self.tasks, self.max_running));
        let merge =
            batch.merge(&jobs.arrays.iter().cloned().chain([String::new()]).collect::<Vec<_>>());
        let (script, options) = merge.split_last().expect("a job has a script");
        print(&format!(
            "mkdir -p -- {}\narray=$(sbatch {array})\nsbatch {}\"${{array%;*}}\" {}\n",
            shell::word(&path.join(LOGS).to_string_lossy()),
            shell::line(options),
            shell::word(script),
        ))
    }

    fn say(&self, message: &str) {
        if !self.quiet {
            tell(message);
        }
    }
}
