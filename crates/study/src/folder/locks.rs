//! File locks that let either one run, or the shards of one study, write a folder.
//!
//! The locks end with their process. They only keep commands from working against each other:
//! the journals stay intact without them.

use super::disk::{self, Disk};
use crate::{Caller, Error, error::Result};
use eonsim_sim::RunError;
use std::{
    fs::{File, TryLockError},
    path::{Path, PathBuf},
    thread,
    time::{Duration, Instant},
};

/// The caller is not told of a shorter wait.
const SILENT_WAIT: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_millis(200);

/// The lock files of one folder, as this process holds them.
pub struct Locks {
    root: PathBuf,
    hidden: PathBuf,
    /// Exclusive for a run, and shared among shards.
    folder: File,
    /// Held for one task, such as a shard, that must not run twice at once.
    task: Option<File>,
    /// Lets one process at a time read and change `study.json`. It is the last to be dropped.
    study_lock: File,
    /// False on a file system without locks, where every attempt succeeds.
    supported: bool,
}

impl Locks {
    /// Waits until no other process is opening the folder.
    pub fn acquire(disk: &Disk, caller: &dyn Caller) -> Result<Self> {
        Self::acquire_when(disk, caller, |_| Ok(true))
    }

    /// Waits until no run has the folder's exclusive lock, and takes the shared lock.
    pub fn acquire_after_run(disk: &Disk, caller: &dyn Caller) -> Result<Self> {
        Self::acquire_when(disk, caller, Self::try_lock_folder_shared)
    }

    /// Polls, since a blocking call could neither report the wait nor be stopped.
    fn acquire_when(
        disk: &Disk,
        caller: &dyn Caller,
        is_ready: fn(&Self) -> Result<bool>,
    ) -> Result<Self> {
        let (root, hidden) = (disk.root().to_owned(), disk.hidden().to_owned());
        let (study_lock, folder) = (open(&hidden, "door")?, open(&hidden, "folder")?);
        let mut locks = Self { root, hidden, study_lock, folder, task: None, supported: true };
        let (began, mut told) = (Instant::now(), false);
        loop {
            match locks.study_lock.try_lock() {
                Ok(()) if is_ready(&locks)? => return Ok(locks),
                Ok(()) => locks.unlock_study(),
                Err(TryLockError::WouldBlock) => {}
                Err(TryLockError::Error(error)) => {
                    caller.warn(&format!(
                        "cannot lock {} ({error}), so take care to run one study in it at a time",
                        locks.root.display()
                    ));
                    locks.supported = false;
                    return Ok(locks);
                }
            }
            if caller.wants_to_stop() {
                return Err(RunError::Interrupted.into());
            }
            if !told && began.elapsed() >= SILENT_WAIT {
                caller.waiting(&locks.root);
                told = true;
            }
            thread::sleep((began.elapsed() / 4).clamp(Duration::from_millis(1), LONGEST_PAUSE));
        }
    }

    /// Takes the folder's exclusive lock, unless another process has any lock on it.
    pub fn try_lock_folder_exclusive(&self) -> Result<bool> {
        self.attempt(|| self.folder.try_lock())
    }

    /// Takes the folder's shared lock, unless another process has the exclusive one.
    pub fn try_lock_folder_shared(&self) -> Result<bool> {
        self.attempt(|| {
            // Not every platform turns an exclusive lock into a shared one, or unlocks what is not locked.
            let _ = self.folder.unlock();
            self.folder.try_lock_shared()
        })
    }

    pub fn lock_folder_shared(&self) -> Result {
        if self.try_lock_folder_shared()? { Ok(()) } else { Err(Error::Busy(self.root.clone())) }
    }

    /// Takes a part of the work that one process at a time may do.
    pub fn lock_task(&mut self, name: &str, described: &str) -> Result {
        let file = open(&self.hidden, name)?;
        if !self.attempt(|| file.try_lock())? {
            return Err(Error::Running { part: described.to_owned(), folder: self.root.clone() });
        }
        self.task = Some(file);
        Ok(())
    }

    /// Lets the next process open the folder.
    pub fn unlock_study(&self) {
        let _ = self.study_lock.unlock();
    }

    fn attempt(&self, lock: impl Fn() -> std::result::Result<(), TryLockError>) -> Result<bool> {
        let taken = || match if self.supported { lock() } else { Ok(()) } {
            Ok(()) => Ok(true),
            Err(TryLockError::WouldBlock) => Ok(false),
            Err(TryLockError::Error(error)) => Err(error),
        };
        disk::retry_if_stale(taken).map_err(Error::cannot("lock", &self.root))
    }
}

fn open(hidden: &Path, name: &str) -> Result<File> {
    let path = hidden.join(format!("{name}.lock"));
    // NFS wants a file open for reading for a shared lock, and for writing for an exclusive one.
    let open = || File::options().read(true).write(true).create(true).truncate(false).open(&path);
    disk::retry_if_stale(open).map_err(Error::cannot("write", &path))
}
