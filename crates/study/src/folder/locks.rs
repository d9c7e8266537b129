//! Who may write a folder: one run, or the shards of one study. The locks end with their process.
//!
//! They only keep commands from working against each other. Records are sound without them.

use super::disk::{self, Disk};
use crate::{Caller, Error, error::Result};
use eonsim_sim::RunError;
use std::{
    fs::{File, TryLockError},
    path::{Path, PathBuf},
    thread,
    time::{Duration, Instant},
};

/// A shorter wait is not worth a word.
const UNNOTICED: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_millis(200);

pub struct Locks {
    root: PathBuf,
    hidden: PathBuf,
    folder: File,
    part: Option<File>,
    /// Lets one process at a time read and change `study.json`. It is the last to be dropped.
    door: File,
    supported: bool,
}

impl Locks {
    /// Waits until no other process is opening the folder.
    pub fn enter(disk: &Disk, caller: &dyn Caller) -> Result<Self> {
        Self::enter_when(disk, caller, |_| Ok(true))
    }

    /// Waits until the folder can be [joined](Self::join), and joins it.
    pub fn await_turn(disk: &Disk, caller: &dyn Caller) -> Result<Self> {
        Self::enter_when(disk, caller, Self::try_join)
    }

    /// It polls, since a blocking call could neither say that it waits nor be stopped.
    fn enter_when(
        disk: &Disk,
        caller: &dyn Caller,
        is_ready: fn(&Self) -> Result<bool>,
    ) -> Result<Self> {
        let (root, hidden) = (disk.root().to_owned(), disk.hidden().to_owned());
        let (door, folder) = (open(&hidden, "door")?, open(&hidden, "folder")?);
        let mut locks = Self { root, hidden, door, folder, part: None, supported: true };
        let (began, mut told) = (Instant::now(), false);
        loop {
            match locks.door.try_lock() {
                Ok(()) if is_ready(&locks)? => return Ok(locks),
                Ok(()) => locks.leave_door(),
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
            if !told && began.elapsed() >= UNNOTICED {
                caller.waiting(&locks.root);
                told = true;
            }
            thread::sleep((began.elapsed() / 4).clamp(Duration::from_millis(1), LONGEST_PAUSE));
        }
    }

    /// Takes the whole folder, unless someone else is in it.
    pub fn try_alone(&self) -> Result<bool> {
        self.attempt(|| self.folder.try_lock())
    }

    /// Takes the folder together with any shards, unless someone has the whole of it.
    pub fn try_join(&self) -> Result<bool> {
        self.attempt(|| {
            // Not every platform turns a whole lock into a shared one, or unlocks what is not locked.
            let _ = self.folder.unlock();
            self.folder.try_lock_shared()
        })
    }

    pub fn join(&self) -> Result {
        if self.try_join()? { Ok(()) } else { Err(Error::Busy(self.root.clone())) }
    }

    /// Takes a part of the work that one process at a time may do.
    pub fn claim(&mut self, name: &str, described: &str) -> Result {
        let file = open(&self.hidden, name)?;
        if !self.attempt(|| file.try_lock())? {
            return Err(Error::Running { part: described.to_owned(), folder: self.root.clone() });
        }
        self.part = Some(file);
        Ok(())
    }

    /// Lets the next process in.
    pub fn leave_door(&self) {
        let _ = self.door.unlock();
    }

    fn attempt(&self, lock: impl Fn() -> std::result::Result<(), TryLockError>) -> Result<bool> {
        let taken = || match if self.supported { lock() } else { Ok(()) } {
            Ok(()) => Ok(true),
            Err(TryLockError::WouldBlock) => Ok(false),
            Err(TryLockError::Error(error)) => Err(error),
        };
        disk::afresh(taken).map_err(Error::cannot("lock", &self.root))
    }
}

fn open(hidden: &Path, name: &str) -> Result<File> {
    let path = hidden.join(format!("{name}.lock"));
    // NFS wants a file open for reading to share its lock, and for writing to take it whole.
    let open = || File::options().read(true).write(true).create(true).truncate(false).open(&path);
    disk::afresh(open).map_err(Error::cannot("write", &path))
}
