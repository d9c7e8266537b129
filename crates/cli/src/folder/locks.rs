//! Who may write a folder: one run, or the shares of one study. The locks end with their process.

use super::{busy, disk::Disk};
use crate::{
    failure::{Failure, Outcome},
    output::warn,
};
use std::{
    fs::{File, TryLockError},
    path::{Path, PathBuf},
};

pub struct Locks {
    root: PathBuf,
    hidden: PathBuf,
    folder: File,
    part: Option<File>,
    /// Lets one process at a time read and change `study.json`. It is the last to be dropped.
    door: Option<File>,
    supported: bool,
}

impl Locks {
    /// Waits until no other process is opening the folder.
    pub fn enter(disk: &Disk) -> Outcome<Self> {
        let (root, hidden) = (disk.root().to_owned(), disk.hidden().to_owned());
        let (door, folder) = (open(&hidden, "door")?, open(&hidden, "folder")?);
        let locked = door.lock();
        // Some cluster file systems have no locks. Writers share no file, so work can go on.
        if let Err(error) = &locked {
            warn(&[format!(
                "cannot lock {} ({error}), so take care to run one study in it at a time",
                root.display()
            )]);
        }
        Ok(Self { root, hidden, door: Some(door), folder, part: None, supported: locked.is_ok() })
    }

    /// Takes the whole folder, unless someone else is in it.
    pub fn try_alone(&mut self) -> Outcome<bool> {
        self.attempt(|| self.folder.try_lock())
    }

    /// Takes the folder together with any shares.
    pub fn join(&mut self) -> Outcome {
        let joined = self.attempt(|| {
            // Not every platform turns a whole lock into a shared one, or unlocks what is not locked.
            let _ = self.folder.unlock();
            self.folder.try_lock_shared()
        })?;
        if joined { Ok(()) } else { Err(busy(&self.root)) }
    }

    /// Takes a part of the work that one process at a time may do.
    pub fn claim(&mut self, name: &str, described: &str) -> Outcome {
        let file = open(&self.hidden, name)?;
        if !self.attempt(|| file.try_lock())? {
            let root = self.root.display();
            return Err(Failure::Other(format!("{described} is already running in {root}")));
        }
        self.part = Some(file);
        Ok(())
    }

    /// Lets the next process in at the door.
    pub fn settle(mut self) -> Self {
        self.door = None;
        self
    }

    fn attempt(&self, lock: impl FnOnce() -> Result<(), TryLockError>) -> Outcome<bool> {
        match if self.supported { lock() } else { Ok(()) } {
            Ok(()) => Ok(true),
            Err(TryLockError::WouldBlock) => Ok(false),
            Err(TryLockError::Error(error)) => Err(Failure::cannot("lock", &self.root)(error)),
        }
    }
}

fn open(hidden: &Path, name: &str) -> Outcome<File> {
    let path = hidden.join(format!("{name}.lock"));
    // NFS wants a file open for reading to share its lock, and for writing to take it whole.
    let file = File::options().read(true).write(true).create(true).truncate(false).open(&path);
    file.map_err(Failure::cannot("write", &path))
}
