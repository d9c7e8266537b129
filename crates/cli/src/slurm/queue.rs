//! The jobs that were submitted for a folder, and which of them Slurm still has.

use super::call;
use crate::error::{CommandError, Outcome};
use eonsim_study::fronts::read_file;
use serde::{Deserialize, Serialize};
use std::{collections::BTreeSet, path::Path, thread, time::Duration};

/// The states in which a job will do no more work. One that is completing, CG, may still have processes.
const ENDED: [&str; 9] = ["BF", "CA", "CD", "DL", "F", "NF", "OOM", "PR", "TO"];
/// A controller that is restarting should not end a wait of days.
const ATTEMPTS: u32 = 10;

/// The ids of a folder's Slurm jobs, as [`Jobs::FILE`] stores them.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Jobs {
    pub arrays: Vec<String>,
    pub merges: Vec<String>,
    /// The cluster of all these jobs, if `sbatch` named one.
    cluster: Option<String>,
    /// The shards that were queued or running when Slurm was last asked.
    #[serde(skip)]
    pub shards: BTreeSet<u32>,
}

impl Jobs {
    pub const FILE: &str = ".eonsim/slurm.json";

    /// Those of the folder's jobs that are queued or running.
    pub fn active(folder: &Path) -> Outcome<Self> {
        let path = folder.join(Self::FILE);
        let Some(bytes) = read_file(&path)? else { return Ok(Self::default()) };
        let recorded: Self = serde_json::from_slice(&bytes).map_err(|error| {
            let help = "delete it once the folder's jobs have ended";
            CommandError::input(path.display(), format!("the file is damaged: {error}"), help)
        })?;
        recorded.remaining()
    }

    /// Fails if there are any, for a command that would change the study of their folder.
    pub fn refuse_change(&self, folder: &Path) -> Outcome {
        if self.ids().is_empty() {
            return Ok(());
        }
        let cancel: Vec<_> = self.cluster_option().into_iter().chain(self.ids()).collect();
        Err(CommandError::input(
            folder.display(),
            "the folder has jobs in the queue for another scenario or number of tasks",
            format!(
                "wait for them, end them with `scancel {}`, or choose another folder",
                cancel.join(" ")
            ),
        ))
    }

    pub fn cluster_option(&self) -> Option<String> {
        self.cluster.as_ref().map(|name| format!("--clusters={name}"))
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("plain data has a JSON form") + "\n"
    }

    pub fn ids(&self) -> Vec<String> {
        [&self.arrays[..], &self.merges].concat()
    }

    /// Calls `sbatch`, and gives the new job's number.
    pub fn submit(&mut self, arguments: &[String]) -> Outcome<String> {
        let printed = call::sbatch(arguments)?;
        // Some sites have `sbatch` print a notice as well.
        let (id, cluster) = printed
            .lines()
            .map(str::trim)
            .map(|line| line.split_once(';').map_or((line, None), |(id, on)| (id, Some(on))))
            .rfind(|(id, _)| id.parse::<u64>().is_ok())
            .ok_or_else(|| {
                CommandError::Other(format!("sbatch gave no job number: {printed:?}"))
            })?;
        self.cluster = cluster.map(str::to_owned).or(self.cluster.take());
        Ok(id.to_owned())
    }

    pub fn wait(mut self) -> Outcome {
        let (mut pause, mut failed_attempts) = (Duration::from_secs(1), 0);
        while !self.ids().is_empty() {
            thread::sleep(pause);
            pause = pause.mul_f64(1.1).min(Duration::from_secs(30));
            match self.remaining() {
                Ok(remaining) => (self, failed_attempts) = (remaining, 0),
                Err(error) if failed_attempts + 1 == ATTEMPTS => return Err(error),
                Err(_) => failed_attempts += 1,
            }
        }
        Ok(())
    }

    /// Lists all the user's jobs, since asking for one that Slurm has forgotten is an error.
    fn remaining(&self) -> Outcome<Self> {
        let options = ["--me", "--all", "--array", "--noheader", "--format=%F %K %t"];
        let cluster = self.cluster_option();
        let arguments: Vec<_> = options.map(str::to_owned).into_iter().chain(cluster).collect();
        let listing = call::squeue(&arguments)?;
        let (mut listed, mut shards) = (BTreeSet::new(), BTreeSet::new());
        for line in listing.lines() {
            if let [id, task, state] = line.split_whitespace().collect::<Vec<_>>()[..]
                && !ENDED.contains(&state)
            {
                listed.insert(id);
                if self.arrays.iter().any(|array| array == id) {
                    shards.extend(task.parse::<u32>());
                }
            }
        }
        let keep = |ids: &[String]| {
            ids.iter().filter(|id| listed.contains(id.as_str())).cloned().collect()
        };
        let mut left =
            Self { arrays: keep(&self.arrays), merges: keep(&self.merges), cluster: None, shards };
        if !left.ids().is_empty() {
            left.cluster.clone_from(&self.cluster);
        }
        Ok(left)
    }
}
