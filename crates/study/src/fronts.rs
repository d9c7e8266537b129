//! Tools for front ends, such as the `eonsim` program and the Python package.
//!
//! | Task | Items |
//! |---|---|
//! | Run shards through a cluster's queue | [`Submission`], [`run_submitted`], [`merge_outputs`], [`is_for`], [`ranges`] |
//! | Look at a folder before a run | [`stored_replications`] |
//! | Repeat a folder's study | [`stored_scenario`], [`is_search_only`] |
//! | Draw other figures than a [`Plot`](crate::Plot) | [`blocking_chart`], [`plot_capacities`], [`network_map`], [`save_cut_map`], [`x_label`] |
//! | Make other tables than a [`TableOptions`](crate::TableOptions) of results at hand | [`results_to_show`], [`capacity_table`], [`bound_table`] |
//! | Handle files as a result folder does | [`read_file`], [`sync_folder`], [`may_draw_over`], [`is_stream`] |
//!
//! To use a queue, open a [`Submission`], and queue a task for each shard that its results lack.
//! Each task calls [`run_submitted`], and a last job calls [`merge_outputs`].

use crate::{
    Caller, Folder, Work,
    error::Result,
    folder::{Access, Writer},
};
use eonsim_sim::{Plan, Results, Scenario, Share};
use std::path::Path;

pub use crate::{
    file_kind::may_draw_over,
    folder::{read_file, stored_scenario, sync_folder},
    log::is_stream,
    map::network_map,
    merge::{merge_outputs, ranges},
    plot::{blocking_chart, plot_capacities, save_cut_map, x_label},
    plot_folders::results_to_show,
    table::{bound_table, capacity_table},
};

/// A result folder that is prepared for shards. While it is open, no other process can submit them.
pub struct Submission<'a>(Writer<'a>);

impl<'a> Submission<'a> {
    /// Makes or reopens the folder, and records that the scenario is submitted in this number of shards.
    pub fn open(
        path: &Path,
        scenario: &Scenario,
        shards: u32,
        caller: &'a dyn Caller,
    ) -> Result<Self> {
        Writer::open(path, scenario, Access::Shards(shards), caller).map(Self)
    }

    /// The results that [`results`](Self::results) would give after [`open`](Self::open). Writes nothing.
    pub fn preview(path: &Path, plan: &Plan, shards: u32, caller: &dyn Caller) -> Result<Results> {
        Folder::preview_shards(path, plan, shards)?.results(caller)
    }

    /// The folder with the study that was last submitted, or else with its current study.
    pub fn last(path: &Path) -> Option<Folder> {
        Folder::submitted(path)
    }

    /// The replications that are already stored. [`Results::missing`] tells which shards are not.
    pub fn results(&self) -> Result<Results> {
        self.0.results()
    }

    /// Atomically replaces a file of the caller's, such as a list of jobs. `name` is relative to the folder.
    pub fn write(&self, name: &str, text: &str) -> Result {
        self.0.write(name, text)
    }
}

/// The replications of any policy that the folder holds for the plan's models, whatever its current
/// study is. A folder that does not exist holds none.
pub fn stored_replications(path: &Path, plan: &Plan) -> Result<Results> {
    if path.is_dir() { Folder::stored_for(path, plan) } else { Ok(Results::new(plan.clone())) }
}

/// Whether the folder's study is this plan, divided into this number of shards.
pub fn is_for(folder: &Folder, plan: &Plan, shards: u32) -> bool {
    folder.is_for(plan, shards)
}

/// Whether the folder holds a capacity search, and no run of the scenario's loads.
pub fn is_search_only(folder: &Folder) -> bool {
    folder.is_search_only()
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
