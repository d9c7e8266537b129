//! `study.json`: what a folder is for.

use super::disk;
use crate::{Error, error::Result};
use eonsim_sim::Plan;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::{
    collections::BTreeSet,
    num::NonZeroU32,
    path::{Path, PathBuf},
};

pub const FILE: &str = "study.json";
/// In a model's folder: the study that its `capacity.csv` was found for.
pub const SEARCH: &str = "capacity.json";
/// In the hidden folder: the study that queued tasks are to compute.
pub const SUBMITTED: &str = "submitted.json";
pub const MODELS: &str = "models";
/// Raised only for a change that an older release would misread. Added fields need none.
const FORMAT: u64 = 1;
/// Of a study with `[vary]` or `[average]`, which an older release would take for its first variant.
const VARIED_FORMAT: u64 = 2;

/// The content of `study.json`: the plan, and how its work is divided.
#[derive(Serialize, Deserialize)]
pub struct Study {
    format: u64,
    program: String,
    #[serde(default, rename = "shares")]
    pub shards: Option<NonZeroU32>,
    /// Whether only capacities were asked for, and no run of the plan's loads.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub search_only: bool,
    pub plan: Plan,
}

impl Study {
    pub fn new(plan: Plan, shards: Option<u32>) -> Self {
        let program = env!("CARGO_PKG_VERSION").to_owned();
        let shards = shards.and_then(NonZeroU32::new);
        let format = if plan.is_varied() { VARIED_FORMAT } else { FORMAT };
        Self { format, program, shards, search_only: false, plan }
    }

    /// The study in `folder`, if it has one.
    pub fn find(folder: &Path) -> Result<Option<Self>> {
        Self::read(&folder.join(FILE))
    }

    /// The study that was last submitted to a queue.
    pub fn submitted(root: &Path) -> Option<Self> {
        Self::read(&root.join(disk::HIDDEN).join(SUBMITTED)).ok()?
    }

    pub fn read(path: &Path) -> Result<Option<Self>> {
        let Some(bytes) = disk::read(path)? else { return Ok(None) };
        let unreadable = |cause: String| {
            Error::input(
                path.display(),
                format!("this file is damaged, or not eonsim's: {cause}"),
                "choose another folder, or move the file away and run the scenario again; stored replications still count",
            )
        };
        let json: Value =
            serde_json::from_slice(&bytes).map_err(|error| unreadable(error.to_string()))?;
        match json["format"].as_u64() {
            Some(FORMAT) => {}
            Some(VARIED_FORMAT) if json["plan"]["variation"]["variants"].is_array() => {}
            Some(format) if format > FORMAT => {
                return Err(Error::input(
                    path.display(),
                    format!(
                        "the folder has format {format}, from a newer eonsim; this one reads format {FORMAT}, and {VARIED_FORMAT} for varied studies"
                    ),
                    "update eonsim, or choose another folder",
                ));
            }
            _ => return Err(unreadable("it states no format".to_owned())),
        }
        let study = Self::deserialize(json).map_err(|error| unreadable(error.to_string()))?;
        // The digest becomes part of a path.
        let is_odd = |it: &&str| it.is_empty() || !it.bytes().all(|byte| byte.is_ascii_hexdigit());
        if let Some(digest) = study.models().into_iter().find(is_odd) {
            return Err(unreadable(format!("{digest:?} is not a digest")));
        }
        Ok(Some(study))
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("plain data has a JSON form") + "\n"
    }

    /// Studies with the same id assign the same replications to each shard.
    pub fn sharding_id(&self) -> u32 {
        crc32fast::hash(self.to_json().as_bytes())
    }

    pub fn model_folder(&self, root: &Path) -> PathBuf {
        root.join(MODELS).join(self.plan.model_digest())
    }

    /// The digests of all its variants' models. Its own files lie with the first variant's.
    pub fn models(&self) -> BTreeSet<&str> {
        self.plan.variants().iter().chain([&self.plan]).map(Plan::model_digest).collect()
    }

    /// Whether the replications of one can count towards the other.
    pub fn has_common_model(&self, other: &Self) -> bool {
        !self.models().is_disjoint(&other.models())
    }

    pub fn has_model_of(&self, other: &Self) -> bool {
        self.plan.model_digest() == other.plan.model_digest()
    }

    /// Whether both studies divide the same replications into the same shards.
    pub fn has_same_shards(&self, other: &Self) -> bool {
        self.shards == other.shards && self.plan.asks_the_same_as(&other.plan)
    }

    /// A shard never changes a folder's model, since that would orphan the other shards.
    pub fn admit_shard(&self, root: &Path, shard: &Self, submitted: bool) -> Result {
        if submitted && !self.has_same_shards(shard) {
            return Err(Error::input(
                root.display(),
                "the scenario or the folder has changed since this task was submitted",
                "call `eonsim slurm` again, and leave the scenario as it is until the tasks have started",
            ));
        }
        if self.has_common_model(shard) {
            return Ok(());
        }
        Err(Error::input(
            root.display(),
            format!(
                "the folder holds another model ({}), so these shards would be foreign to it",
                self.change_to(shard)
            ),
            "give all shards the same scenario and settings, or choose another folder with --out",
        ))
    }

    /// Why the outputs of the two would mislead side by side, if they would.
    pub fn disagreement(&self, other: &Self) -> Option<String> {
        if !self.has_model_of(other) {
            return Some(self.change_to(other));
        }
        if !self.plan.varies_as(&other.plan) {
            return Some("its varied values or their models differ".to_owned());
        }
        let mut pairs = self.plan.variants().iter().zip(other.plan.variants());
        let name = pairs.find_map(|(ours, theirs)| ours.changed_policies(theirs).next())?;
        Some(format!("its policy {name:?} differs"))
    }

    /// A description of how the two models differ.
    pub fn change_to(&self, new: &Self) -> String {
        match self.plan.model_changes(&new.plan) {
            keys if keys.is_empty() => {
                "a file that the scenario names differs, or the engine's version".to_owned()
            }
            keys => format!("it differs in {}", keys.join(", ")),
        }
    }
}
