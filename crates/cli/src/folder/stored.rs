//! Reading a folder. This takes no lock, so it works beside a run and on a read-only copy.

use super::{
    disk, journal,
    study::{self, Study},
};
use crate::failure::{Failure, Outcome};
use eonsim_sim::{Network, Plan, Results};
use eonsim_topology::{ReadOptions, Topology};
use std::path::{Path, PathBuf};

pub(super) const NETWORK: &str = "network.toml";

/// A study and where its replications are.
pub struct Stored {
    root: PathBuf,
    pub(super) model: PathBuf,
    pub(super) study: Study,
}

impl Stored {
    /// `path` is a result folder, or the folder of one of its models.
    pub fn open(path: &Path) -> Outcome<Self> {
        let study = Study::find(path)?.ok_or_else(|| {
            let cause = match path.try_exists() {
                Ok(false) => "there is no such folder".to_owned(),
                _ => format!("this is not a result folder: it has no {}", study::FILE),
            };
            Failure::input(path.display(), cause, "name the folder that `eonsim run` wrote")
        })?;
        let mut stored = Self::of(path, study);
        if !stored.model.exists() && path.join(NETWORK).exists() {
            stored.model = path.to_owned();
        }
        Ok(stored)
    }

    pub(super) fn of(root: &Path, study: Study) -> Self {
        Self { root: root.to_owned(), model: study.model_folder(root), study }
    }

    pub fn results(&self) -> Outcome<Results> {
        let mut results = Results::new(self.study.plan.clone());
        for path in journal::all(&self.model)? {
            journal::replay(&path, &mut results)?;
        }
        Ok(results)
    }

    /// The network that the scenario had.
    pub fn network(&self) -> Outcome<Network> {
        let topology = Topology::read(&self.model.join(NETWORK), &ReadOptions::default())?;
        Ok(self.study.plan.network_from(topology)?)
    }

    /// Into how many shares the work was last divided.
    pub fn shares(&self) -> Option<u32> {
        self.study.shares.map(u32::from)
    }

    /// Whether it is this plan, in so many shares.
    pub fn is_for(&self, plan: &Plan, shares: u32) -> bool {
        self.study.is_like(&Study::new(plan.clone(), Some(shares)))
    }

    /// The folders of other models that were computed in shares, and how each model differs.
    pub fn foreign_shares(&self) -> Vec<(PathBuf, String)> {
        let models = disk::entries(&self.root.join(study::MODELS)).unwrap_or_default();
        let foreign = |path: PathBuf| {
            let other = Study::find(&path).ok()??;
            (other.shares.is_some() && !other.has_model_of(&self.study))
                .then(|| (path, self.study.change_to(&other)))
        };
        models.into_iter().filter_map(foreign).collect()
    }
}
