//! On what terms each kind of work enters a folder.

use super::{
    disk::Disk,
    install::{install, lay_out_model},
    locks::Locks,
    stored::Folder,
    study::{self, Study},
};
use crate::{Caller, Error, error::Result};
use eonsim_sim::{Scenario, Share};

/// A process at the folder's door. Each method takes the locks for one kind of work, and gives its study.
pub struct Entry<'a> {
    pub disk: Disk,
    pub locks: Locks,
    pub old: Option<Study>,
    pub scenario: &'a Scenario,
    pub caller: &'a dyn Caller,
}

impl Entry<'_> {
    /// A run of the study that was divided into shards keeps that division, for any that are yet to come.
    pub fn for_run(&self) -> Result<Folder> {
        let mut new = self.study(None);
        let same = self.old.as_ref().filter(|old| old.plan.asks_the_same_as(&new.study.plan));
        new.study.shards = same.and_then(|old| old.shards);
        self.take_over(new)
    }

    pub fn for_search(&mut self) -> Result<Folder> {
        let (mut new, root) = (self.study(None), self.disk.root());
        new.study.search_only = true;
        if self.old.is_none() || Folder::open(root)?.is_search_only() {
            return self.take_over(new);
        }
        self.locks.join()?;
        self.locks.claim("capacity", "another `eonsim capacity`")?;
        if !new.model.join(study::FILE).exists() {
            lay_out_model(&self.disk, &new, self.scenario)?;
        }
        Ok(new)
    }

    pub fn for_submission(&mut self, count: u32) -> Result<Folder> {
        let new = self.join_shards(self.study(Some(count)), false)?;
        self.locks.claim("slurm", "another `eonsim slurm`")?;
        self.disk.replace(&self.disk.hidden().join(study::SUBMITTED), &new.study.to_json())?;
        Ok(new)
    }

    pub fn for_shard(&mut self, shard: Share, prepared: bool) -> Result<Folder> {
        let mut new = self.study(Some(shard.count()));
        if prepared && Study::submitted(self.disk.root()).is_some_and(|one| one.is_like(&new.study))
        {
            // A queued task adds only a journal, so it may work whatever has become of the folder.
            self.locks.try_join()?;
        } else {
            new = self.join_shards(new, prepared)?;
        }
        let index = shard.index();
        self.locks.claim(&format!("share-{index}"), &format!("shard {index}"))?;
        Ok(new)
    }

    fn join_shards(&self, new: Folder, prepared: bool) -> Result<Folder> {
        if let Some(old) = &self.old {
            old.admit_shard(self.disk.root(), &new.study, prepared)?;
        }
        let is_current = self.old.as_ref().is_some_and(|old| old.is_like(&new.study));
        let new = if is_current && !self.locks.try_alone()? { new } else { self.take_over(new)? };
        self.locks.join().map(|()| new)
    }

    fn take_over(&self, new: Folder) -> Result<Folder> {
        if !self.locks.try_alone()? {
            return Err(Error::Busy(self.disk.root().to_owned()));
        }
        install(&self.disk, self.old.as_ref(), &new, self.scenario, self.caller).map(|()| new)
    }

    fn study(&self, shards: Option<u32>) -> Folder {
        Folder::of(self.disk.root(), Study::new(self.scenario.plan().clone(), shards))
    }
}
