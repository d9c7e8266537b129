//! The jobs that were submitted for a folder, and which of them Slurm still has.

use super::call;
use crate::failure::{Failure, Outcome};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeSet, fs, io::ErrorKind, path::Path, thread, time::Duration};

/// The states in which a job will do no more work.
const ENDED: [&str; 10] = ["BF", "CA", "CD", "CG", "DL", "F", "NF", "OOM", "PR", "TO"];
/// A controller that is restarting should not end a wait of days.
const ATTEMPTS: u32 = 10;

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Jobs {
    pub arrays: Vec<String>,
    pub merges: Vec<String>,
    /// Only if `sbatch` named one.
    cluster: Option<String>,
    /// The shares that were queued or running when Slurm was last asked.
    #[serde(skip)]
    pub shares: BTreeSet<u32>,
}

impl Jobs {
    pub const FILE: &str = ".eonsim/slurm.json";

    /// Those of the folder's jobs that are queued or running.
    pub fn active(folder: &Path) -> Outcome<Self> {
        let path = folder.join(Self::FILE);
        let recorded: Self = match fs::read(&path) {
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                return Ok(Self::default());
            }
            bytes => serde_json::from_slice(&bytes.map_err(Failure::cannot("read", &path))?)
                .map_err(|error| {
                    let help = "delete it once the folder's jobs have ended";
                    Failure::input(path.display(), format!("the file is damaged: {error}"), help)
                })?,
        };
        recorded.remaining()
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("plain data has a JSON form") + "\n"
    }

    pub fn ids(&self) -> Vec<String> {
        [&self.arrays[..], &self.merges].concat()
    }

    /// Calls `sbatch`, and gives the new job's number.
    pub fn submit(&mut self, arguments: &[String]) -> Outcome<String> {
        let printed = call("sbatch", arguments)?;
        // Some sites have `sbatch` print a notice as well.
        let (id, cluster) = printed
            .lines()
            .map(str::trim)
            .map(|line| line.split_once(';').map_or((line, None), |(id, on)| (id, Some(on))))
            .rfind(|(id, _)| id.parse::<u64>().is_ok())
            .ok_or_else(|| Failure::Other(format!("sbatch gave no job number: {printed:?}")))?;
        self.cluster = cluster.map(str::to_owned);
        Ok(id.to_owned())
    }

    pub fn wait(mut self) -> Outcome {
        let (mut pause, mut failures) = (Duration::from_secs(1), 0);
        while !self.ids().is_empty() {
            thread::sleep(pause);
            pause = pause.mul_f64(1.1).min(Duration::from_secs(30));
            match self.remaining() {
                Ok(remaining) => (self, failures) = (remaining, 0),
                Err(failure) if failures + 1 == ATTEMPTS => return Err(failure),
                Err(_) => failures += 1,
            }
        }
        Ok(())
    }

    /// Lists all the user's jobs, since asking for one that Slurm has forgotten is an error.
    fn remaining(&self) -> Outcome<Self> {
        let options = ["--me", "--all", "--array", "--noheader", "--format=%F %K %t"];
        let cluster = self.cluster.iter().map(|name| format!("--clusters={name}"));
        let arguments: Vec<_> = options.map(str::to_owned).into_iter().chain(cluster).collect();
        let listing = call("squeue", &arguments)?;
        let (mut listed, mut shares) = (BTreeSet::new(), BTreeSet::new());
        for line in listing.lines() {
            if let [id, task, state] = line.split_whitespace().collect::<Vec<_>>()[..]
                && !ENDED.contains(&state)
            {
                listed.insert(id);
                if self.arrays.iter().any(|array| array == id) {
                    shares.extend(task.parse::<u32>());
                }
            }
        }
        let keep = |ids: &[String]| {
            ids.iter().filter(|id| listed.contains(id.as_str())).cloned().collect()
        };
        let cluster = self.cluster.clone();
        Ok(Self { arrays: keep(&self.arrays), merges: keep(&self.merges), cluster, shares })
    }
}
