//! A folder that is open for writing.

use super::{
    disk::{self, Disk},
    install::place_capacity,
    journal::{Journal, JournalOwner},
    locks::Locks,
    opening::Opening,
    outputs::{self, CAPACITY},
    stored::Folder,
    study::Study,
};
use crate::{Caller, error::Result};
use eonsim_sim::{Event, Network, Replication, Results, RunError, Scenario, Share};
use std::{
    collections::BTreeMap,
    ops::ControlFlow,
    path::{Path, PathBuf},
};

/// The journals of further models are opened for each record.
const OPEN_JOURNALS: usize = 32;

/// The kind of work for which a folder is opened.
#[derive(Clone, Copy)]
pub enum Access {
    /// A whole run, which is the folder's only writer.
    Run,
    /// A capacity search, which leaves the study of any run as it is.
    Search,
    /// Preparing the folder for this number of shards, some of which may be running.
    Shards(u32),
    /// Computing one shard. If it was `submitted` to a queue, the scenario must still be the same.
    Shard { shard: Share, submitted: bool },
}

/// Holds a folder's locks, appends finished replications to its journals, and writes its outputs.
pub struct Writer<'a> {
    disk: Disk,
    stored: Folder,
    owner: JournalOwner,
    /// The journals, by the digests of their models.
    journals: BTreeMap<String, Journal>,
    caller: &'a dyn Caller,
    _locks: Locks,
}

impl<'a> Writer<'a> {
    /// Makes or reopens the folder, and records the scenario's study in it.
    pub fn open(
        path: &Path,
        scenario: &Scenario,
        access: Access,
        caller: &'a dyn Caller,
    ) -> Result<Self> {
        // A folder that is refused stays untouched.
        scenario.require_runnable()?;
        if Study::find(path)?.is_none() {
            outputs::refuse_user_files(path)?;
        }
        match access {
            Access::Search => drop(CAPACITY.claim(path)?),
            Access::Run | Access::Shards(_) => drop(outputs::claim_for_run(path)?),
            Access::Shard { .. } => {}
        }
        let disk = Disk::new(path)?;
        let locks = Locks::acquire(&disk, caller)?;
        disk.clear_scratch();
        let mut opening = Opening { old: Study::find(path)?, disk, locks, scenario, caller };
        let stored = match access {
            Access::Run => opening.for_run()?,
            Access::Search => opening.for_search()?,
            Access::Shards(count) => opening.for_submission(count)?,
            Access::Shard { shard, submitted } => opening.for_shard(shard, submitted)?,
        };
        let owner = match access {
            Access::Shard { shard, .. } => {
                JournalOwner::Shard { index: shard.index(), sharding: stored.study.sharding_id() }
            }
            _ => JournalOwner::Run,
        };
        let Opening { disk, locks, .. } = opening;
        locks.unlock_study();
        Self::with_journal(disk, stored, owner, locks, caller)
    }

    /// Opens an existing folder to write its outputs. Shards that are running go on, and any
    /// other command waits until it is closed. It refuses a folder that a run has, unless `wait_for_run`.
    pub fn reopen(path: &Path, wait_for_run: bool, caller: &'a dyn Caller) -> Result<Self> {
        Folder::open(path)?;
        let disk = Disk::new(path)?;
        let acquire = if wait_for_run { Locks::acquire_after_run } else { Locks::acquire };
        let locks = acquire(&disk, caller)?;
        locks.lock_folder_shared()?;
        Self::with_journal(disk, Folder::open(path)?, JournalOwner::Run, locks, caller)
    }

    fn with_journal(
        disk: Disk,
        stored: Folder,
        owner: JournalOwner,
        locks: Locks,
        caller: &'a dyn Caller,
    ) -> Result<Self> {
        disk::make_folder(&stored.model)?;
        let journal = Journal::create(&stored.model, owner)?;
        let journals = [(stored.study.plan.model_digest().to_owned(), journal)].into();
        Ok(Self { disk, stored, owner, journals, caller, _locks: locks })
    }

    pub fn stored(&self) -> &Folder {
        &self.stored
    }

    /// The replications that earlier runs have left. A shard does not see those of the other shards.
    pub fn results(&self) -> Result<Results> {
        self.stored.results_for(self.owner, self.caller)
    }

    /// Runs `work`, which passes the listener that it is given to a sweep, and stores each
    /// replication as it finishes.
    ///
    /// If the caller stops it, the sweep's results hold what finished.
    pub fn run_and_store<T>(
        &mut self,
        work: impl FnOnce(
            &mut dyn FnMut(Event<'_>) -> ControlFlow<()>,
        ) -> std::result::Result<T, RunError>,
    ) -> Result<T> {
        let caller = self.caller;
        let mut stored = Ok(());
        let outcome = work(&mut |event| {
            // Nothing may follow a line that a failed write has left incomplete.
            if stored.is_ok() {
                stored = match event {
                    Event::Finished(replication) => self.append(replication),
                    _ => self.journals.values_mut().try_for_each(Journal::sync_if_due),
                };
            }
            caller.watch(&event);
            if caller.wants_to_stop() || stored.is_err() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        stored.and_then(|()| self.journals.values_mut().try_for_each(Journal::sync))?;
        Ok(outcome?)
    }

    fn append(&mut self, replication: &Replication) -> Result {
        let digest = replication.model_digest();
        if let Some(journal) = self.journals.get_mut(digest) {
            return journal.append(replication);
        }
        let folder = self.stored.folder_of(digest);
        disk::make_folder(&folder)?;
        let journal = Journal::create(&folder, self.owner)?;
        let journal = if self.journals.len() < OPEN_JOURNALS { journal } else { journal.closed() };
        self.journals.entry(digest.to_owned()).or_insert(journal).append(replication)
    }

    pub fn write_outputs(&self, results: &Results, network: &Network) -> Result {
        results.warnings().iter().for_each(|warning| self.caller.warn(warning));
        outputs::write(&self.disk, results, network, self.caller)
    }

    /// Stores the table of a search, and gives its path.
    pub fn write_capacity(&self, table: &str) -> Result<PathBuf> {
        place_capacity(&self.disk, &self.stored, table, self.caller)
    }

    /// Replaces a file of the caller's own in one step. `name` starts from the top of the folder.
    pub fn write(&self, name: &str, text: &str) -> Result {
        self.disk.replace(&self.disk.root().join(name), text)
    }
}
