//! Reading a folder.

use super::{
    disk,
    journal::{self, JournalOwner},
    outputs,
    study::{self, Study},
};
use crate::{Caller, Error, error::Result};
use eonsim_input::Source;
use eonsim_sim::{Network, Plan, Results};
use eonsim_topology::{ReadOptions, Topology};
use std::path::{Path, PathBuf};

pub(super) const NETWORK: &str = "network.toml";

/// A result folder to read. It takes no lock, so it works beside a run and on a read-only copy.
pub struct Folder {
    root: PathBuf,
    /// The folder of the study's model, or of its first variant's.
    pub(super) model: PathBuf,
    /// The folder that holds the folders of all models.
    models: PathBuf,
    pub(super) study: Study,
}

impl Folder {
    /// `path` is a result folder, or the folder of one of its models.
    pub fn open(path: &Path) -> Result<Self> {
        let study = Study::find(path)?.ok_or_else(|| {
            let cause = match path.try_exists() {
                Ok(false) => "there is no such folder".to_owned(),
                _ => format!("this is not a result folder: it has no {}", study::FILE),
            };
            Error::input(path.display(), cause, "name the folder that `eonsim run` wrote")
        })?;
        let mut stored = Self::of(path, study);
        if !stored.model.exists() && path.join(NETWORK).exists() {
            (stored.model, stored.models) = (path.to_owned(), path.join(".."));
        }
        Ok(stored)
    }

    pub(crate) fn exists(path: &Path) -> bool {
        matches!(Study::find(path), Ok(Some(_)))
    }

    pub(super) fn of(root: &Path, study: Study) -> Self {
        let (model, models) = (study.model_folder(root), root.join(study::MODELS));
        Self { root: root.to_owned(), model, models, study }
    }

    /// Where the replications of one of the study's models are.
    pub(super) fn folder_of(&self, digest: &str) -> PathBuf {
        let is_first = digest == self.study.plan.model_digest();
        if is_first { self.model.clone() } else { self.models.join(digest) }
    }

    /// What the folder would hold for `count` shards of the plan, if it admits them.
    pub(crate) fn preview_shards(path: &Path, plan: &Plan, count: u32) -> Result<Self> {
        let new = Study::new(plan.clone(), Some(count));
        match Study::find(path)? {
            Some(old) => old.admit_shard(path, &new, false)?,
            None => outputs::refuse_user_files(path)?,
        }
        Ok(Self::of(path, new))
    }

    /// What `path` holds for the models of the plan, whatever its present study is.
    pub(crate) fn stored_for(path: &Path, plan: &Plan) -> Result<Results> {
        // The run that follows warns of damaged records.
        Self::of(path, Study::new(plan.clone(), None)).results(&())
    }

    /// The study that was last submitted to a queue, or else the folder's own.
    pub(crate) fn submitted(path: &Path) -> Option<Self> {
        Study::submitted(path).map(|study| Self::of(path, study)).or_else(|| Self::open(path).ok())
    }

    /// What the folder holds so far, which may be less than its plan asks for.
    pub fn results(&self, caller: &dyn Caller) -> Result<Results> {
        self.results_for(JournalOwner::Run, caller)
    }

    pub(super) fn results_for(&self, reader: JournalOwner, caller: &dyn Caller) -> Result<Results> {
        let mut results = Results::new(self.study.plan.clone());
        for model in self.study.models() {
            for path in journal::needed(&self.folder_of(model), reader)? {
                journal::read_into(&path, &mut results, caller)?;
            }
        }
        for name in results.unchecked_policies() {
            caller.warn(&format!(
                "{}: the results of the Python policy {name:?} come from an earlier release, and cannot be checked. \
                 They may be those of another variant or of an earlier state of the policy, and some causes of blocking have changed. \
                 Run the policy again, which computes them anew",
                self.root.display()
            ));
        }
        Ok(results)
    }

    /// The study of the model's last capacity search.
    pub(super) fn search(&self) -> Option<Study> {
        Study::read(&self.model.join(study::SEARCH)).ok()?
    }

    /// Whether the folder holds a capacity search, and no run was asked for.
    pub(crate) fn is_search_only(&self) -> bool {
        let has = |name| self.root.join(name).exists();
        // Release 0.1.0 recorded nothing of a search but its table.
        let seems_so =
            || self.shares().is_none() && has(outputs::CAPACITY.name) && self.search().is_none();
        !has(outputs::SUMMARY) && (self.study.search_only || seems_so())
    }

    /// The error for a request for a run's results, if the folder [has none](Self::is_search_only).
    pub(crate) fn no_run(&self) -> Error {
        let cause = "the folder holds a capacity search, and no run of the scenario's loads";
        Error::input(self.root.display(), cause, "add one with `eonsim run`")
    }

    /// The network that the scenario had, in its first variant.
    pub fn network(&self) -> Result<Network> {
        let path = self.model.join(NETWORK);
        let bytes = disk::read(&path)?.ok_or_else(|| {
            let help = "run the scenario again, which restores the file";
            Error::input(path.display(), "there is no such file", help)
        })?;
        let source = Source::new(path.display().to_string(), String::from_utf8_lossy(&bytes));
        let topology = Topology::from_source(&source, &ReadOptions::default())?;
        Ok(self.study.plan.network_from(topology)?)
    }

    /// Into how many shards the work was last divided.
    pub fn shares(&self) -> Option<u32> {
        self.study.shards.map(u32::from)
    }

    /// Whether the folder's study is this plan, divided into this number of shards.
    pub(crate) fn is_for(&self, plan: &Plan, shards: u32) -> bool {
        self.study.has_same_shards(&Study::new(plan.clone(), Some(shards)))
    }

    /// The folders of other models that were computed in shards, and how each model differs.
    pub(crate) fn foreign_shards(&self) -> Vec<(PathBuf, String)> {
        let models = disk::entries(&self.root.join(study::MODELS)).unwrap_or_default();
        let foreign = |path: PathBuf| {
            let other = Study::find(&path).ok()??;
            (other.shards.is_some() && !other.has_common_model(&self.study))
                .then(|| (path, self.study.change_to(&other)))
        };
        models.into_iter().filter_map(foreign).collect()
    }
}
