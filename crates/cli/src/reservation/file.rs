//! `--write-calendar`. A calendar is the only record of what is booked, so none may be lost.

use crate::error::{CommandError, Outcome};
use eonsim_input::Source;
use eonsim_study::fronts::sync_folder;
use eonsim_topology::{ExportFormat, ReadOptions, Topology};
use std::{
    fs::{self, File, TryLockError},
    io::{self, Read, Write},
    path::{Path, PathBuf},
};
use tempfile::NamedTempFile;

/// How a calendar begins. Later releases must still know it.
pub const MARK: &str = "# A calendar from `eonsim reserve`";

/// The file that the calendar will be written to.
pub struct CalendarFile {
    path: PathBuf,
    /// The calendar that is being updated, locked against other batches.
    old: Option<File>,
}

/// A calendar that is on disk, but not yet under its name.
pub struct StagedCalendar {
    file: CalendarFile,
    scratch: NamedTempFile,
}

impl CalendarFile {
    /// `path` must be new, or the calendar `input`, which the caller has yet to read.
    pub fn claim(path: &Path, input: &Path) -> Outcome<Self> {
        let refuse = |cause, help| Err(CommandError::input(path.display(), cause, help));
        if ExportFormat::from_path(path) != Some(ExportFormat::Toml) {
            return refuse("a calendar is a network in TOML", "end the name in .toml");
        }
        if fs::symlink_metadata(path).is_err() {
            return Ok(Self { path: path.to_owned(), old: None });
        }
        let is_input = |real: &PathBuf| fs::canonicalize(input).is_ok_and(|input| input == *real);
        let help = "choose a new name; only a calendar that is also the TOPOLOGY is replaced";
        let Some(real) = fs::canonicalize(path).ok().filter(is_input).filter(|real| real.is_file())
        else {
            return refuse("the file already exists", help);
        };
        if !Source::read(path)?.text().starts_with(MARK) {
            return refuse("this network is not a calendar that eonsim wrote", help);
        }
        match lock(&real).map_err(CommandError::cannot("update", path))? {
            None => Err(CommandError::Other(format!(
                "another batch is being booked in {}; try again when it ends",
                path.display()
            ))),
            old => Ok(Self { path: real, old }),
        }
    }

    pub fn stage(self, calendar: &Topology) -> Outcome<StagedCalendar> {
        let text = format!(
            "{MARK}. `free` lists the time slots that are not booked.\n{}",
            calendar.to_toml()
        );
        let source = Source::new(self.path.display().to_string(), &text);
        if Topology::from_source(&source, &ReadOptions::default())?.links() != calendar.links() {
            return Err(CommandError::input(
                self.path.display(),
                "the directions of parallel links would pair up differently when this is read, so nothing is booked",
                "give parallel links different lengths, each the same in both directions",
            ));
        }
        let write = || -> io::Result<_> {
            let path = std::path::absolute(&self.path)?;
            let folder = path.parent().unwrap_or(&path);
            fs::create_dir_all(folder)?;
            // Unlike an ordinary temporary file, this one gets the usual permissions.
            let mut scratch =
                tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
            if let Some(old) = &self.old {
                scratch.as_file().set_permissions(old.metadata()?.permissions())?;
            }
            scratch.write_all(text.as_bytes())?;
            scratch.as_file().sync_data()?;
            Ok(scratch)
        };
        let scratch = write().map_err(CommandError::cannot("write", &self.path))?;
        Ok(StagedCalendar { file: self, scratch })
    }
}

impl StagedCalendar {
    pub fn commit(self) -> Outcome {
        let path = &self.file.path;
        let folder = self.scratch.path().with_file_name("");
        let moved = match self.file.old {
            Some(_) => self.scratch.persist(path),
            None => self.scratch.persist_noclobber(path),
        };
        let synced = moved.map_err(|failed| failed.error).and_then(|_| sync_folder(&folder));
        synced.map_err(CommandError::cannot("write", path))
    }
}

/// Gives nothing if another batch holds the file, or has just replaced it.
fn lock(path: &Path) -> io::Result<Option<File>> {
    let mut file = File::options().read(true).write(true).open(path)?;
    // Elsewhere a lock would keep this program from reading the file too.
    if cfg!(unix) {
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => return Ok(None),
            locked => locked?,
        }
    }
    let mut held = Vec::new();
    file.read_to_end(&mut held)?;
    Ok((held == fs::read(path)?).then_some(file))
}
