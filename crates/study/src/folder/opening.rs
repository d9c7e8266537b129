//! Which locks each kind of work takes when it opens a folder, and when it may change the study.

use super::{
    disk::Disk,
    install::{install, write_model_files},
    locks::Locks,
    stored::Folder,
    study::{self, Study},
};
use crate::{Caller, Error, error::Result};
use eonsim_sim::{Scenario, Share};

/// A folder that is being opened for writing. Each `for_` method takes the locks for one kind of
/// work, and returns the folder with the study that this work belongs to.
pub struct Opening<'a> {
    pub disk: Disk,
    pub locks: Locks,
    /// The study that the folder has so far.
    pub old: Option<Study>,
    pub scenario: &'a Scenario,
    pub caller: &'a dyn Caller,
}

impl Opening<'_> {
    /// If the same study was divided into shards, the run keeps their number, since more may follow.
    pub fn for_run(&self) -> Result<Folder> {
        let mut new = self.study(None);
        let same = self.old.as_ref().filter(|old| old.plan.asks_the_same_as(&new.study.plan));
        new.study.shards = same.and_then(|old| old.shards);
        self.replace_study(new)
    }

    pub fn for_search(&mut self) -> Result<Folder> {
        let (mut new, root) = (self.study(None), self.disk.root());
        new.study.search_only = true;
        if self.old.is_none() || Folder::open(root)?.is_search_only() {
            return self.replace_study(new);
        }
        self.locks.lock_folder_shared()?;
        self.locks.lock_task("capacity", "another `eonsim capacity`")?;
        if !new.model.join(study::FILE).exists() {
            write_model_files(&self.disk, &new, self.scenario)?;
        }
        Ok(new)
    }

    pub fn for_submission(&mut self, count: u32) -> Result<Folder> {
        let new = self.join_shards(self.study(Some(count)), false)?;
        self.locks.lock_task("slurm", "another `eonsim slurm`")?;
        self.disk.replace(&self.disk.hidden().join(study::SUBMITTED), &new.study.to_json())?;
        Ok(new)
    }

    pub fn for_shard(&mut self, shard: Share, submitted: bool) -> Result<Folder> {
        let mut new = self.study(Some(shard.count()));
        if submitted
            && Study::submitted(self.disk.root()).is_some_and(|one| one.has_same_shards(&new.study))
        {
            // A queued task adds only a journal, so it may work whatever has become of the folder.
            self.locks.try_lock_folder_shared()?;
        } else {
            new = self.join_shards(new, submitted)?;
        }
        let index = shard.index();
        self.locks.lock_task(&format!("share-{index}"), &format!("shard {index}"))?;
        Ok(new)
    }

    fn join_shards(&self, new: Folder, submitted: bool) -> Result<Folder> {
        if let Some(old) = &self.old {
            old.admit_shard(self.disk.root(), &new.study, submitted)?;
        }
        let is_current = self.old.as_ref().is_some_and(|old| old.has_same_shards(&new.study));
        let new = if is_current && !self.locks.try_lock_folder_exclusive()? {
            new
        } else {
            self.replace_study(new)?
        };
        self.locks.lock_folder_shared().map(|()| new)
    }

    /// Locks the whole folder, and makes `new` its study.
    fn replace_study(&self, new: Folder) -> Result<Folder> {
        if !self.locks.try_lock_folder_exclusive()? {
            return Err(Error::Busy(self.disk.root().to_owned()));
        }
        install(&self.disk, self.old.as_ref(), &new, self.scenario, self.caller).map(|()| new)
    }

    fn study(&self, shards: Option<u32>) -> Folder {
        Folder::of(self.disk.root(), Study::new(self.scenario.plan().clone(), shards))
    }
}
