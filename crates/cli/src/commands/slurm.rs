use super::{
    merge::merge,
    options::{ColumnOptions, ResultOptions, ScenarioOptions},
};
use crate::{
    console::Console,
    error::{CommandError, Outcome},
    output::{inform, print, warn},
    python::{self, Interpreter, Purpose},
    shell,
    slurm::{Jobs, LOGS, SbatchArguments, UNWANTED_BY_SBATCH},
};
use eonsim_sim::{Results, Scenario, Share};
use eonsim_study::{
    Folder,
    fronts::{Submission, is_for, ranges},
};
use std::{ffi::OsString, fs, path::Path};

/// The arguments of `eonsim slurm`.
#[derive(clap::Args)]
pub struct SlurmCommand {
    #[command(flatten)]
    scenario: ScenarioOptions,
    /// The number of shards to divide the work into; each is one task of the job array
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    tasks: u32,
    #[command(flatten)]
    results: ResultOptions,
    #[command(flatten)]
    columns: ColumnOptions,
    /// The maximum number of tasks that run at once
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

impl SlurmCommand {
    pub fn execute(self, restart: &[OsString], python: Option<&dyn Interpreter>) -> Outcome {
        self.columns.check(self.results.format)?;
        let scenario = self.scenario.load()?;
        let path = self.results.folder(&scenario);
        // The tasks are shards, so a Python policy must get the key that a shard gives it.
        let purpose = Purpose { shard: Share::new(0, 1), ..self.scenario.purpose(&path, 0, false) };
        let scenario = python::runnable(scenario, python, purpose)?.scenario;
        let ScenarioOptions { scenario: name, settings } = &self.scenario;
        let batch = SbatchArguments::new(restart, name, settings, &path, &self.sbatch)?;
        let useful = Results::new(scenario.plan().clone()).missing(self.tasks).len();
        if useful < self.tasks as usize {
            warn(&[format!(
                "the study has work for only {useful} of {} tasks: each takes at least one replication, or with a precision one policy at one load",
                self.tasks
            )]);
        }
        self.refuse_other_jobs(&path, &scenario)?;
        if self.dry_run {
            return self.print_dry_run(&path, &scenario, batch);
        }
        let jobs = self.submit(&path, &scenario, &batch)?;
        if jobs.ids().is_empty() {
            return merge(&path, self.results.format, &self.columns, self.quiet, false);
        }
        if !self.wait {
            return Ok(());
        }
        self.say("Waiting. Ctrl-C ends the wait and leaves the jobs running.");
        jobs.wait()?;
        merge(&path, self.results.format, &self.columns, self.quiet, true).map_err(|error| {
            match error {
                // The input was sound; it is the jobs that failed.
                CommandError::Input(error) => CommandError::Other(format!(
                    "{error}\nThe logs are in {}",
                    path.join(LOGS).display()
                )),
                other => other,
            }
        })
    }

    /// Queued tasks would refuse to run once the folder's study had changed.
    fn refuse_other_jobs(&self, path: &Path, scenario: &Scenario) -> Outcome {
        match Submission::last(path) {
            Some(stored) if !is_for(&stored, scenario.plan(), self.tasks) => {
                Jobs::active(path)?.refuse_change(path)
            }
            _ => Ok(()),
        }
    }

    /// The shards that are neither finished nor in the queue.
    fn to_submit(&self, results: &Results, jobs: &Jobs) -> Vec<u32> {
        let missing = results.missing(self.tasks).into_keys();
        missing.filter(|shard| !jobs.shards.contains(shard)).collect()
    }

    /// Gives the folder's jobs that are in the queue afterwards.
    fn submit(&self, path: &Path, scenario: &Scenario, batch: &SbatchArguments) -> Outcome<Jobs> {
        let console = Console::exiting_on_ctrl_c()?;
        let folder = Submission::open(path, scenario, self.tasks, &console)?;
        // The queue comes first: a task that ends in between is then seen in one or the other.
        let mut jobs = Jobs::active(path)?;
        batch.check_cluster(&jobs)?;
        let shards = self.to_submit(&folder.results()?, &jobs);
        if !jobs.shards.is_empty() {
            let queued: Vec<_> = jobs.shards.iter().copied().collect();
            self.say(&format!("Shards {} are already in the queue.", ranges(&queued)));
        }
        let logs = path.join(LOGS);
        fs::create_dir_all(&logs).map_err(CommandError::cannot("make", &logs))?;
        if !shards.is_empty() {
            let id = jobs.submit(&batch.shards(&shards, self.tasks, self.max_running, &jobs))?;
            self.say(&format!(
                "Submitted shards {} of {} as job {id}.",
                ranges(&shards),
                self.tasks
            ));
            jobs.arrays.push(id);
            // A merge that is already queued does not wait for this array.
            jobs.merges.clear();
            folder.write(Jobs::FILE, &jobs.to_json())?;
        }
        if jobs.arrays.is_empty() {
            self.say("Every shard is finished, so there is nothing to submit.");
            return Ok(Jobs::default());
        }
        if jobs.merges.is_empty() {
            let id = jobs.submit(&batch.merge(&jobs))?;
            self.say(&format!("Submitted the merge as job {id}. Logs go to {}", logs.display()));
            jobs.merges.push(id);
            folder.write(Jobs::FILE, &jobs.to_json())?;
        }
        Ok(jobs)
    }

    /// Prints what [`submit`](Self::submit) would do, as a shell script.
    fn print_dry_run(
        &self,
        path: &Path,
        scenario: &Scenario,
        mut batch: SbatchArguments,
    ) -> Outcome {
        let mut jobs = Jobs::active(path)?;
        batch.check_cluster(&jobs)?;
        let preview = Submission::preview(path, scenario.plan(), self.tasks, &Console::default())?;
        let shards = self.to_submit(&preview, &jobs);
        // Nothing is written, so where the folder has another study the first task must lay it out.
        batch.checks_study = Folder::open(path)
            .ok()
            .is_none_or(|stored| is_for(&stored, scenario.plan(), self.tasks));
        if shards.is_empty() {
            self.say("Every shard is finished or in the queue, so there is none to submit.");
            return Ok(());
        }
        let array = shell::line(&batch.shards(&shards, self.tasks, self.max_running, &jobs));
        // The shell fills in the new array, and the cluster that `sbatch` names after it.
        jobs.arrays.push(String::new());
        let merge = batch.merge(&jobs);
        let (script, options) = merge.split_last().expect("a job has a script");
        print(&format!(
            r#"unset {}
mkdir -p -- {}
array=$(sbatch {array}) || exit
array=$(echo "$array" | grep -E '^[0-9]+(;|$)')
case $array in *';'*) cluster=${{array#*;}} ;; *) cluster= ;; esac
sbatch {}"${{array%;*}}" ${{cluster:+"--clusters=$cluster"}} {}
"#,
            UNWANTED_BY_SBATCH.join(" "),
            shell::word(&path.join(LOGS).to_string_lossy()),
            shell::line(options),
            shell::word(script),
        ))
    }

    fn say(&self, message: &str) {
        if !self.quiet {
            inform(message);
        }
    }
}
