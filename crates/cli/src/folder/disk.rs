//! Writing files so that a crash leaves either the old or the new one.

use crate::failure::{Failure, Outcome};
use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
    process,
    time::SystemTime,
};

const SCRATCH: &str = "tmp";

/// A result folder and the hidden folder in it, for locks and files that are being written.
pub struct Disk {
    root: PathBuf,
    hidden: PathBuf,
}

impl Disk {
    pub fn new(root: &Path) -> Outcome<Self> {
        let hidden = root.join(".eonsim");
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

    pub fn replace(&self, path: &Path, text: &str) -> Outcome {
        if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
            return Ok(());
        }
        let scratch = self.hidden.join(unique_name()).with_extension(SCRATCH);
        let write = || {
            let mut file = File::create_new(&scratch)?;
            file.write_all(text.as_bytes())?;
            file.sync_data()?;
            fs::rename(&scratch, path)
        };
        write().map_err(|error| {
            let _ = fs::remove_file(&scratch);
            Failure::cannot("write", path)(error)
        })
    }

    /// Removes what killed runs left half written. Only the folder's sole writer may call it.
    pub fn clear_scratch(&self) {
        for path in files(&self.hidden, SCRATCH).unwrap_or_default() {
            let _ = fs::remove_file(path);
        }
    }
}

pub fn make_folder(path: &Path) -> Outcome {
    fs::create_dir_all(path).map_err(Failure::cannot("make", path))
}

/// What a folder holds, by name. A folder that does not exist is empty.
pub fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = match fs::read_dir(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        listing => listing?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?,
    };
    paths.sort();
    Ok(paths)
}

pub fn files(folder: &Path, extension: &str) -> io::Result<Vec<PathBuf>> {
    let mut paths = entries(folder)?;
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    Ok(paths)
}

/// Sorts by age, and differs between machines that share a folder.
pub fn unique_name() -> String {
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    format!("{}-{}", now.as_nanos(), process::id())
}
