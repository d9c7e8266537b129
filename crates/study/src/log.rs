//! The event log as a file.

use crate::{
    Caller, Error, Folder,
    error::Result,
    folder::{is_reserved, sync_folder},
};
use eonsim_sim::{RunError, Scenario};
use std::{
    fs::{self, File},
    io::{self, Read},
    ops::ControlFlow,
    path::{self, Component, Path, PathBuf},
};

/// How the log of every release starts.
const HEADER: &[u8] = b"policy,load,time,event,";

/// Writes the scenario's [event log](Scenario::write_log) to `path`.
///
/// A file appears only once it is whole. It replaces nothing but an earlier log or an empty file,
/// and takes no name that belongs to a result folder, or to the `folder` that a run is about to
/// make. A pipe or a device is written as a stream.
pub fn write_log(
    scenario: &Scenario,
    path: &Path,
    folder: Option<&Path>,
    caller: &dyn Caller,
) -> Result {
    let cannot = || Error::cannot("write", path);
    let go_on =
        || if caller.wants_to_stop() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let write = |file: &File| {
        scenario.write_log(file, go_on).map_err(|error| match error {
            RunError::Io(cause) => cannot()(cause),
            other => other.into(),
        })
    };
    if is_stream(path) {
        return write(&File::options().write(true).open(path).map_err(cannot())?);
    }
    let place = claim(path, folder)?;
    let parent = place.parent().unwrap_or(&place);
    fs::create_dir_all(parent).map_err(Error::cannot("make the folder for", path))?;
    // Unlike an ordinary temporary file, this one gets the usual permissions.
    let partial = tempfile::Builder::new()
        .prefix("log-")
        .suffix(".partial")
        .make_in(parent, |path| File::create_new(path))
        .map_err(cannot())?;
    write(partial.as_file())?;
    partial.as_file().sync_data().map_err(cannot())?;
    // Another file may have taken the name meanwhile.
    claim(path, folder)?;
    partial.persist(&place).map_err(|failed| cannot()(failed.error))?;
    sync_folder(parent).map_err(cannot())
}

/// Whether `path` is a pipe or a device, which [`write_log`] writes as a stream.
pub fn is_stream(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Where `path` leads, if a log may go there.
fn claim(path: &Path, folder: Option<&Path>) -> Result<PathBuf> {
    let help = "--log takes the name of the file to write; choose another";
    let refuse = |cause| Err(Error::input(path.display(), cause, help));
    let real = |path| resolve(path).map_err(Error::cannot("find", path));
    let (place, folder) = (real(path)?, folder.map(real).transpose()?);
    if place.is_dir()
        || path.to_string_lossy().ends_with(path::is_separator)
        || folder.as_ref().is_some_and(|folder| folder.starts_with(&place))
    {
        return refuse("this names a folder");
    }
    let is_results = |path: &Path| folder.as_deref() == Some(path) || Folder::exists(path);
    let is_taken = |part: &Path| {
        part.file_name().is_some_and(is_reserved) && part.parent().is_some_and(is_results)
    };
    if place.ancestors().any(is_taken) {
        return refuse("this name belongs to a result folder");
    }
    let mut start = Vec::new();
    if place.exists() {
        File::open(&place)
            .and_then(|file| file.take(HEADER.len() as u64).read_to_end(&mut start))
            .map_err(Error::cannot("read", path))?;
    }
    if !start.is_empty() && start != HEADER {
        return refuse("the file exists and is not a log");
    }
    Ok(place)
}

/// An absolute path without links or `..`, of something that need not exist yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut real = PathBuf::new();
    for part in path::absolute(path)?.components() {
        if part == Component::ParentDir {
            real.pop();
        } else {
            real.push(part);
        }
        if matches!(part, Component::Normal(_)) {
            real = real.canonicalize().unwrap_or(real);
        }
    }
    Ok(real)
}
