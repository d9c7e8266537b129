//! Files that survive a crash, and that other machines may change at any time. No lock is assumed.

use crate::{Error, error::Result};
use std::{
    fs::{self, File},
    hash::{BuildHasher, RandomState},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
    process, thread,
    time::{Duration, SystemTime},
};

/// The folder for locks and for files that are being written.
pub const HIDDEN: &str = ".eonsim";
/// The extension of a temporary file.
const SCRATCH: &str = "tmp";
/// Only its age shows that a scratch file has no writer. A day allows for clocks that disagree.
const ABANDONED: Duration = Duration::from_secs(24 * 3600);
/// With pauses that double from a millisecond, the retries take two seconds in all.
const RETRIES: u32 = 11;

/// Replaces the files of one result folder atomically, by way of temporary files.
pub struct Disk {
    root: PathBuf,
    hidden: PathBuf,
}

impl Disk {
    pub fn new(root: &Path) -> Result<Self> {
        let hidden = root.join(HIDDEN);
        make_folder(root)?;
        make_folder(&hidden)?;
        Ok(Self { root: root.to_owned(), hidden })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn hidden(&self) -> &Path {
        &self.hidden
    }

    /// Writes the file. After a crash, either the old or the new content is there in full.
    pub fn replace(&self, path: &Path, content: &(impl AsRef<[u8]> + ?Sized)) -> Result {
        if matches!(read(path), Ok(Some(old)) if old == content.as_ref()) {
            return Ok(());
        }
        let write = |scratch: &Path| {
            let mut file = File::create_new(scratch)?;
            file.write_all(content.as_ref())?;
            file.sync_data()?;
            fs::rename(scratch, path)?;
            sync_parent(path)
        };
        let attempt = || {
            let scratch = self.hidden.join(unique_name()).with_extension(SCRATCH);
            write(&scratch).inspect_err(|_| drop(fs::remove_file(&scratch)))
        };
        retry_if_stale(attempt).map_err(Error::cannot("write", path))
    }

    /// Removes the old temporary files of runs that were killed.
    pub fn clear_scratch(&self) {
        for path in files(&self.hidden, SCRATCH).unwrap_or_default() {
            let written = path.metadata().and_then(|file| file.modified());
            if written.is_ok_and(|time| time.elapsed().is_ok_and(|age| age > ABANDONED)) {
                let _ = fs::remove_file(path);
            }
        }
    }
}

/// Tries again on `ESTALE`, which NFS gives for a file that another machine has just replaced.
pub fn retry_if_stale<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    for retry in 0..RETRIES {
        match attempt() {
            Err(error) if error.kind() == ErrorKind::StaleNetworkFileHandle => {
                thread::sleep(Duration::from_millis(1 << retry));
            }
            outcome => return outcome,
        }
    }
    attempt()
}

fn if_present<T>(attempt: impl FnMut() -> io::Result<T>) -> io::Result<Option<T>> {
    match retry_if_stale(attempt) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(None)
        }
        outcome => outcome.map(Some),
    }
}

/// The bytes of a file, or `None` if it does not exist.
///
/// On NFS, it tries again if another machine has just replaced the file.
pub fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    if_present(|| fs::read(path)).map_err(Error::cannot("read", path))
}

/// Moves a file. Does nothing if it is absent, as when another process has moved it first.
pub fn move_file(from: &Path, to: &Path) -> Result {
    let attempt =
        || fs::rename(from, to).and_then(|()| sync_parent(to)).and_then(|()| sync_parent(from));
    if_present(attempt).map(drop).map_err(Error::cannot("move", from))
}

/// Does nothing if there is no such file.
pub fn remove(path: &Path) -> Result {
    let attempt = || fs::remove_file(path).and_then(|()| sync_parent(path));
    if_present(attempt).map(drop).map_err(Error::cannot("remove", path))
}

pub fn make_folder(path: &Path) -> Result {
    let is_new = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.is_dir();
    let new: Vec<_> = path.ancestors().take_while(is_new).collect();
    let attempt = || {
        fs::create_dir_all(path)?;
        new.iter().try_for_each(|folder| sync_parent(folder))
    };
    retry_if_stale(attempt).map_err(Error::cannot("make", path))
}

/// Flushes a folder's list of files to disk, so that a new name survives a power cut.
///
/// Syncing a file saves only its content. Does nothing where the system cannot sync a folder.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    use ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match retry_if_stale(|| File::open(folder)?.sync_all()) {
        // Windows and some network file systems cannot, nor can a user who may not list the folder.
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => {
            Ok(())
        }
        outcome => outcome,
    }
}

fn sync_parent(path: &Path) -> io::Result<()> {
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    sync_folder(parent.unwrap_or(Path::new(".")))
}

/// What a folder holds, by name. A folder that does not exist is empty.
pub fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let list = || fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect();
    let mut paths: Vec<_> = if_present(list)?.unwrap_or_default();
    paths.sort();
    Ok(paths)
}

pub fn files(folder: &Path, extension: &str) -> io::Result<Vec<PathBuf>> {
    let mut paths = entries(folder)?;
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    Ok(paths)
}

/// A file name that sorts by age. Its random part separates machines with equal clocks and process ids.
pub fn unique_name() -> String {
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    let random = RandomState::new().hash_one(now) as u32;
    format!("{}-{}-{random:08x}", now.as_nanos(), process::id())
}
