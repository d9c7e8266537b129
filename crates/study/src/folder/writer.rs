//! A folder that is open for writing.

use super::{
    disk::{self, Disk},
    entry::Entry,
    install::place_capacity,
    journal::{Author, Journal},
    locks::Locks,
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

/// What a command wants of a folder.
#[derive(Clone, Copy)]
pub enum Access {
    /// To be its only writer.
    Whole,
    /// To search for capacities, leaving the study of any run as it is.
    Search,
    /// To lay it out for so many shards, beside any of them that are running.
    Shards(u32),
    /// To compute one shard. If the folder was `prepared` for it, the scenario must still be the same.
    Shard { shard: Share, prepared: bool },
}

pub struct Writer<'a> {
    disk: Disk,
    stored: Folder,
    author: Author,
    /// By the digests of their models.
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
        if Study::find(path)?.is_none() {
            outputs::refuse_strangers(path)?;
        }
        match access {
            Access::Search => drop(CAPACITY.claim(path)?),
            Access::Whole | Access::Shards(_) => drop(outputs::claim_for_run(path)?),
            Access::Shard { .. } => {}
        }
        let disk = Disk::new(path)?;
        let locks = Locks::enter(&disk, caller)?;
        disk.clear_scratch();
        let mut entry = Entry { old: Study::find(path)?, disk, locks, scenario, caller };
        let stored = match access {
            Access::Whole => entry.for_run()?,
            Access::Search => entry.for_search()?,
            Access::Shards(count) => entry.for_submission(count)?,
            Access::Shard { shard, prepared } => entry.for_shard(shard, prepared)?,
        };
        let author = match access {
            Access::Shard { shard, .. } => {
                Author::Shard { index: shard.index(), division: stored.study.fingerprint() }
            }
            _ => Author::Run,
        };
        let Entry { disk, locks, .. } = entry;
        locks.leave_door();
        Self::with_journal(disk, stored, author, locks, caller)
    }

    /// Opens an existing folder to write its outputs. Shards that are running go on, and any
    /// other command waits until it is closed. It refuses a folder that a run has, unless `patient`.
    pub fn reopen(path: &Path, patient: bool, caller: &'a dyn Caller) -> Result<Self> {
        Folder::open(path)?;
        let disk = Disk::new(path)?;
        let enter = if patient { Locks::await_turn } else { Locks::enter };
        let locks = enter(&disk, caller)?;
        locks.join()?;
        Self::with_journal(disk, Folder::open(path)?, Author::Run, locks, caller)
    }

    fn with_journal(
        disk: Disk,
        stored: Folder,
        author: Author,
        locks: Locks,
        caller: &'a dyn Caller,
    ) -> Result<Self> {
        disk::make_folder(&stored.model)?;
        let journal = Journal::create(&stored.model, author)?;
        let journals = [(stored.study.plan.model_digest().to_owned(), journal)].into();
        Ok(Self { disk, stored, author, journals, caller, _locks: locks })
    }

    pub fn stored(&self) -> &Folder {
        &self.stored
    }

    /// The replications that earlier runs have left. A shard does not see those of its fellows.
    pub fn results(&self) -> Result<Results> {
        self.stored.results_for(self.author, self.caller)
    }

    /// Runs `work`, which passes the listener that it is given to a sweep, and stores each
    /// replication as it finishes.
    ///
    /// If the caller stops it, the sweep's results hold what finished.
    pub fn drive<T>(
        &mut self,
        work: impl FnOnce(
            &mut dyn FnMut(Event<'_>) -> ControlFlow<()>,
        ) -> std::result::Result<T, RunError>,
    ) -> Result<T> {
        let caller = self.caller;
        let mut stored = Ok(());
        let outcome = work(&mut |event| {
            // Nothing may follow a line that a failed write has torn.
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
        let journal = Journal::create(&folder, self.author)?;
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
