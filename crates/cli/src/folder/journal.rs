//! Finished replications, one a line. Each process starts a file of its own and only appends to it,
//! so a crash can tear nothing but that file's last line.

use super::disk;
use crate::{
    failure::{Failure, Outcome},
    output::warn,
};
use eonsim_sim::{Replication, Results};
use serde::Deserialize;
use std::{
    fs::{self, File},
    io::{self, BufRead, BufReader, Write},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

const EXTENSION: &str = "jsonl";
/// What a power cut can cost. A killed process loses nothing that it has appended.
const SYNC_PERIOD: Duration = Duration::from_secs(2);
/// A line starts with this, eight hexadecimal digits, and then the bytes that they check.
const START: &str = r#"{"crc32":""#;

pub struct Journal {
    path: PathBuf,
    file: File,
    unsynced_since: Option<Instant>,
}

impl Journal {
    pub fn create(model: &Path, share: Option<u32>) -> Outcome<Self> {
        let writer = share.map_or("run".to_owned(), |share| format!("share-{share}"));
        let path = model.join(format!("{}-{writer}.{EXTENSION}", disk::unique_name()));
        let file = File::create_new(&path).map_err(Failure::cannot("write", &path))?;
        Ok(Self { path, file, unsynced_since: None })
    }

    pub fn append(&mut self, replication: &Replication) -> Outcome {
        let json = serde_json::to_string(replication).expect("plain data has a JSON form");
        let rest = format!(r#"","program":"{}","replication":{json}}}"#, env!("CARGO_PKG_VERSION"));
        let line = format!("{START}{:08x}{rest}\n", crc32fast::hash(rest.as_bytes()));
        self.unsynced_since.get_or_insert_with(Instant::now);
        self.file.write_all(line.as_bytes()).map_err(|error| self.failure(&error))
    }

    pub fn sync_if_due(&mut self) -> Outcome {
        let due = self.unsynced_since.is_some_and(|since| since.elapsed() >= SYNC_PERIOD);
        if due { self.sync() } else { Ok(()) }
    }

    pub fn sync(&mut self) -> Outcome {
        let synced = self.unsynced_since.take().map_or(Ok(()), |_| self.file.sync_data());
        synced.map_err(|error| self.failure(&error))
    }

    fn failure(&self, error: &io::Error) -> Failure {
        Failure::Other(format!(
            "cannot write {}: {error}\nWhat was stored before is safe. Once there is room, the same command carries on.",
            self.path.display()
        ))
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        if self.file.metadata().is_ok_and(|file| file.len() == 0) {
            let _ = fs::remove_file(&self.path);
        }
    }
}

pub fn all(model: &Path) -> Outcome<Vec<PathBuf>> {
    disk::files(model, EXTENSION).map_err(Failure::cannot("read", model))
}

/// Adds a journal's sound records to `results`. The others count as not yet computed.
pub fn replay(path: &Path, results: &mut Results) -> Outcome {
    let mut reader = match File::open(path) {
        // Its writer has just ended without a record.
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
        opened => BufReader::new(opened.map_err(Failure::cannot("read", path))?),
    };
    let (mut line, mut damaged) = (Vec::new(), Vec::new());
    for number in 1_u64.. {
        line.clear();
        if reader.read_until(b'\n', &mut line).map_err(Failure::cannot("read", path))? == 0 {
            break;
        }
        match parse(line.trim_ascii_end()).map(|replication| results.insert(replication)) {
            Some(true) => {}
            Some(false) => {
                return Err(Failure::input(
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
        warn(&[format!(
            "{}:{first}: a damaged record is left out ({} in this file); a run computes what is missing",
            path.display(),
            damaged.len()
        )]);
    }
    Ok(())
}

fn parse(line: &[u8]) -> Option<Replication> {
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
