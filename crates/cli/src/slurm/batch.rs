//! The arguments of `sbatch` for the shards and for their merge.

use super::{options::UserOptions, queue::Jobs};
use crate::{
    error::{CommandError, Outcome},
    shell,
};
use eonsim_study::fronts::ranges;
use std::{
    env,
    ffi::OsString,
    path::{self, Path},
};

/// Where in the result folder the jobs' output goes.
pub const LOGS: &str = "logs";

/// Builds the arguments of `sbatch` for one study.
pub struct SbatchArguments {
    /// The words that start eonsim.
    program: Vec<String>,
    /// Paths in the scenario's name and settings start from here.
    working_folder: String,
    folder: String,
    /// The settings and the scenario, as `run` takes them.
    scenario: Vec<String>,
    options: UserOptions,
    /// Whether tasks refuse a study other than the one that was submitted.
    pub checks_study: bool,
}

impl SbatchArguments {
    pub fn new(
        restart: &[OsString],
        scenario: &Path,
        settings: &[String],
        folder: &Path,
        options: &[String],
    ) -> Outcome<Self> {
        let absolute =
            |path: std::io::Result<path::PathBuf>| {
                text(&path.map_err(|error| {
                    CommandError::Other(format!("cannot resolve a path: {error}"))
                })?)
            };
        let program = match restart {
            [] => vec![absolute(env::current_exe())?],
            words => words.iter().map(|word| text(Path::new(word))).collect::<Outcome<_>>()?,
        };
        let settings = settings.iter().map(|setting| format!("--set={setting}"));
        Ok(Self {
            program,
            working_folder: absolute(env::current_dir())?,
            folder: absolute(path::absolute(folder))?,
            scenario: settings.chain(["--".to_owned(), text(scenario)?]).collect(),
            options: UserOptions::read(options)?,
            checks_study: true,
        })
    }

    /// New jobs must go where the folder's `jobs` are, since a job waits only for its own cluster's.
    pub fn check_cluster(&self, jobs: &Jobs) -> Outcome {
        if self.options.choose_cluster && !jobs.ids().is_empty() && jobs.cluster_option().is_none()
        {
            return Err(CommandError::input(
                "--clusters",
                "the folder has jobs in the queue of the local cluster",
                "leave it out, and unset SBATCH_CLUSTERS and SLURM_CLUSTERS, until they have ended",
            ));
        }
        Ok(())
    }

    /// The array that computes `shards` of `count`, beside the folder's `jobs`.
    pub fn shards(
        &self,
        shards: &[u32],
        count: u32,
        max_running: Option<u32>,
        jobs: &Jobs,
    ) -> Vec<String> {
        let script = format!(
            r#"cd {} && exec {} run {}--shard "$SLURM_ARRAY_TASK_ID/{count}" --jobs "${{SLURM_CPUS_PER_TASK:-${{SLURM_CPUS_ON_NODE:-1}}}}" --out {} {}"#,
            shell::word(&self.working_folder),
            shell::line(&self.program),
            if self.checks_study { "--submitted " } else { "" },
            shell::word(&self.folder),
            shell::line(&self.scenario),
        );
        let limit = max_running.map(|limit| format!("%{limit}")).unwrap_or_default();
        self.job("share", "%A-%a", format!("--array={}{limit}", ranges(shards)), &script, jobs)
    }

    /// The job that follows the arrays. It runs even if a task failed, and then names what is missing.
    pub fn merge(&self, jobs: &Jobs) -> Vec<String> {
        let script = format!(
            "exec {} merge --submitted {}",
            shell::line(&self.program),
            shell::word(&self.folder)
        );
        self.job(
            "merge",
            "%j",
            format!("--dependency=afterany:{}", jobs.arrays.join(":")),
            &script,
            jobs,
        )
    }

    /// Of two equal options `sbatch` takes the later, so the user's come after our defaults.
    fn job(
        &self,
        kind: &str,
        number: &str,
        order: String,
        script: &str,
        jobs: &Jobs,
    ) -> Vec<String> {
        // In the name of a log, % starts a pattern. A backslash turns all patterns off, and leaves
        // it to the tasks to share one file.
        let log = if self.folder.contains('\\') {
            format!("{}/{LOGS}/{kind}.log", self.folder.replace('\\', r"\\"))
        } else {
            format!("{}/{LOGS}/{kind}-{number}.log", self.folder.replace('%', "%%"))
        };
        let defaults = [
            "--parsable".to_owned(),
            format!("--job-name=eonsim-{kind}"),
            format!("--output={log}"),
            "--open-mode=append".to_owned(),
        ];
        let cluster = jobs.cluster_option();
        [
            &defaults[..],
            &self.options.words,
            cluster.as_slice(),
            &[order, format!("--wrap={script}")],
        ]
        .concat()
    }
}

fn text(path: &Path) -> Outcome<String> {
    let fault = || CommandError::input(path.display(), "a job's paths must be UTF-8", "rename it");
    path.to_str().map(str::to_owned).ok_or_else(fault)
}
