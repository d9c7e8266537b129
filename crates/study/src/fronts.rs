//! What only the project's own fronts need. It is no part of the interface, and may change.

use crate::{
    Caller, Folder, Work,
    error::Result,
    folder::{Access, Writer},
};
use eonsim_sim::{Plan, Results, Scenario, Share};
use std::path::Path;

pub use crate::{
    file_kind::may_draw_over,
    folder::{read_file, sync_folder},
    log::is_stream,
    map::network_map,
    merge::{merge_outputs, ranges},
    plot::{blocking_chart, plot_capacities, save_cut_map, x_label},
};

/// A folder that is laid out for shards, which one process at a time may put in a queue.
pub struct Submission<'a>(Writer<'a>);

impl<'a> Submission<'a> {
    pub fn open(
        path: &Path,
        scenario: &Scenario,
        shards: u32,
        caller: &'a dyn Caller,
    ) -> Result<Self> {
        Writer::open(path, scenario, Access::Shards(shards), caller).map(Self)
    }

    /// The results that it would have, found without writing anything.
    pub fn preview(path: &Path, plan: &Plan, shards: u32, caller: &dyn Caller) -> Result<Results> {
        Folder::preview_shards(path, plan, shards)?.results(caller)
    }

    /// The study that was last submitted, or else the folder's own.
    pub fn last(path: &Path) -> Option<Folder> {
        Folder::submitted(path)
    }

    pub fn results(&self) -> Result<Results> {
        self.0.results()
    }

    /// Replaces a file of the queue's own in one step. `name` starts from the top of the folder.
    pub fn write(&self, name: &str, text: &str) -> Result {
        self.0.write(name, text)
    }
}

/// The replications that a run of the plan's models would find in the folder, of any policy.
pub fn stored_for(path: &Path, plan: &Plan) -> Result<Results> {
    if path.is_dir() { Folder::stored_for(path, plan) } else { Ok(Results::new(plan.clone())) }
}

/// Whether the folder is for this plan, in so many shards.
pub fn is_for(folder: &Folder, plan: &Plan, shards: u32) -> bool {
    folder.is_for(plan, shards)
}

/// As [`Work::run_share`], but it refuses a study other than the one that was submitted.
pub fn run_submitted(
    work: Work<'_>,
    shard: Share,
    path: &Path,
    caller: &dyn Caller,
) -> Result<Results> {
    work.compute_shard(shard, true, path, caller)
}
