//! Journals: files of finished replications, one on each line. Each process appends to a file of its
//! own, so a crash can damage only that file's last line.

use super::disk;
use crate::{Caller, Error, error::Result};
use eonsim_sim::{Replication, Results};
use serde::Deserialize;
use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

const EXTENSION: &str = "jsonl";
/// A power cut loses at most this much work. A killed process loses nothing that it has appended.
const SYNC_PERIOD: Duration = Duration::from_secs(2);
/// A line starts with this, eight hexadecimal digits, and then the bytes that they check.
const START: &str = r#"{"crc32":""#;

/// The kind of process that writes a journal. It is part of the file's name.
#[derive(Clone, Copy)]
pub enum JournalOwner {
    Run,
    /// Shards with the same `sharding` id have no replication in common.
    Shard {
        index: u32,
        sharding: u32,
    },
}

impl JournalOwner {
    fn name_suffix(self) -> String {
        match self {
            Self::Run => "run".to_owned(),
            Self::Shard { index, sharding } => format!("of-{sharding:08x}-share-{index}"),
        }
    }

    /// Whether the journal may hold any of this owner's replications.
    fn needs(self, journal: &Path) -> bool {
        let Self::Shard { index, sharding } = self else { return true };
        let name = journal.file_stem().unwrap_or_default().to_string_lossy();
        let same_sharding = name.split_once(&format!("-of-{sharding:08x}-share-"));
        same_sharding
            .is_none_or(|(_, other)| other.parse().ok().is_none_or(|other: u32| other == index))
    }
}

/// A journal that this process appends to. If it is still empty when dropped, it is removed.
pub struct Journal {
    path: PathBuf,
    /// `None` if the file is opened anew for each use.
    file: Option<File>,
    unsynced_since: Option<Instant>,
}

impl Journal {
    pub fn create(model: &Path, owner: JournalOwner) -> Result<Self> {
        let mut path = PathBuf::new();
        let create = || {
            path =
                model.join(format!("{}-{}.{EXTENSION}", disk::unique_name(), owner.name_suffix()));
            let file = File::create_new(&path)?;
            disk::sync_folder(model).map(|()| file)
        };
        let file = disk::retry_if_stale(create).map_err(Error::cannot("write", &path))?;
        Ok(Self { path, file: Some(file), unsynced_since: None })
    }

    /// Closes the file between uses from now on, since the number of open files is limited.
    pub fn closed(mut self) -> Self {
        self.file = None;
        self
    }

    fn with_file(&self, act: impl FnOnce(&File) -> io::Result<()>) -> Result {
        let reopen = || File::options().append(true).open(&self.path);
        let done = match &self.file {
            Some(file) => act(file),
            None => disk::retry_if_stale(reopen).and_then(|file| act(&file)),
        };
        done.map_err(|cause| Error::Journal { path: self.path.clone(), cause })
    }

    pub fn append(&mut self, replication: &Replication) -> Result {
        let json = serde_json::to_string(replication).expect("plain data has a JSON form");
        let rest = format!(r#"","program":"{}","replication":{json}}}"#, env!("CARGO_PKG_VERSION"));
        let line = format!("{START}{:08x}{rest}\n", crc32fast::hash(rest.as_bytes()));
        self.unsynced_since.get_or_insert_with(Instant::now);
        self.with_file(|mut file| file.write_all(line.as_bytes()))
    }

    pub fn sync_if_due(&mut self) -> Result {
        let due = self.unsynced_since.is_some_and(|since| since.elapsed() >= SYNC_PERIOD);
        if due { self.sync() } else { Ok(()) }
    }

    pub fn sync(&mut self) -> Result {
        self.unsynced_since.take().map_or(Ok(()), |_| self.with_file(File::sync_data))
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        if self.path.metadata().is_ok_and(|file| file.len() == 0) {
            let _ = fs::remove_file(&self.path);
        }
    }
}

/// The journals of a model that `reader` needs.
pub fn needed(model: &Path, reader: JournalOwner) -> Result<Vec<PathBuf>> {
    let mut paths = disk::files(model, EXTENSION).map_err(Error::cannot("read", model))?;
    paths.retain(|path| reader.needs(path));
    Ok(paths)
}

/// Adds a journal's intact records to `results`. Damaged ones count as not yet computed.
pub fn read_into(path: &Path, results: &mut Results, caller: &dyn Caller) -> Result {
    // The file is gone if its writer has just ended without a record.
    let bytes = disk::read(path)?.unwrap_or_default();
    let mut damaged = Vec::new();
    for (number, line) in (1_u64..).zip(bytes.split_inclusive(|&byte| byte == b'\n')) {
        match parse(line.trim_ascii_end()).map(|replication| results.insert(replication)) {
            Some(true) => {}
            Some(false) => {
                return Err(Error::input(
                    format!("{}:{number}", path.display()),
                    "this replication is foreign: it comes from another model than the folder's",
                    "move the file out of the folder",
                ));
            }
            // An unfinished last line is what a killed or a running writer leaves.
            None if !line.ends_with(b"\n") => {}
            None => damaged.push(number),
        }
    }
    if let Some(first) = damaged.first() {
        caller.warn(&format!(
            "{}:{first}: a damaged record is left out ({} in this file); a run computes what is missing",
            path.display(),
            damaged.len()
        ));
    }
    Ok(())
}

fn parse(line: &[u8]) -> Option<Replication> {
    /// The part of a journal's line that is read back.
    #[derive(Deserialize)]
    struct Line {
        replication: Replication,
    }
    let (checksum, rest) = line.strip_prefix(START.as_bytes())?.split_at_checked(8)?;
    if checksum != format!("{:08x}", crc32fast::hash(rest)).as_bytes() {
        return None;
    }
    serde_json::from_slice(line).ok().map(|line: Line| line.replication)
}
