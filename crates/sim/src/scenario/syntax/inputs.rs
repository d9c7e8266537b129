//! The text, settings and files that a scenario was read from, so that it can be read again elsewhere.

use eonsim_input::{InputError, Source};
use std::{
    cell::RefCell,
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

/// What a scenario was read from. Each file is known by the path under which it was opened.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// The scenario's file or built-in name. Without one, it is `text`.
    pub path: Option<String>,
    /// The scenario, if it came as text.
    pub text: String,
    /// The `KEY=VALUE` settings.
    pub settings: Vec<String>,
    /// The content of each file, as it was then.
    pub files: BTreeMap<String, Vec<u8>>,
}

/// What happens to the files that are opened while a scenario is read.
#[derive(Default)]
struct Reading {
    files: BTreeMap<String, Vec<u8>>,
    /// Where each file is to be found instead. No other file then exists.
    copies: Option<BTreeMap<String, PathBuf>>,
}

thread_local! {
    // Files are opened from the place of a value, deep inside the readers of all sections.
    static READING: RefCell<Option<Reading>> = const { RefCell::new(None) };
}

/// Calls `read`, and also returns the files that it opened. With `copies`, it opens only those.
pub(crate) fn collect<T>(
    copies: Option<BTreeMap<String, PathBuf>>,
    read: impl FnOnce() -> T,
) -> (T, BTreeMap<String, Vec<u8>>) {
    READING.set(Some(Reading { copies, ..Reading::default() }));
    (read(), READING.take().unwrap_or_default().files)
}

/// The same on every system, so that a folder can move between them.
pub(crate) fn name_of(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

pub(crate) fn is_file(path: &Path) -> bool {
    READING.with_borrow(|reading| match reading.as_ref().and_then(|it| it.copies.as_ref()) {
        Some(copies) => copies.contains_key(&name_of(path)),
        None => path.is_file(),
    })
}

pub(crate) fn read(path: &Path) -> Result<Source, InputError> {
    let name = name_of(path);
    // In `book.xlsx#Links`, the file's name ends before the sheet's.
    let ends = [name.len()].into_iter().chain(name.match_indices('#').map(|(at, _)| at));
    let found = ends.map(|end| name.split_at(end)).find(|(file, _)| is_file(Path::new(file)));
    READING.with_borrow_mut(|reading| match (reading, found) {
        (Some(Reading { copies: Some(copies), .. }), Some((file, sheet))) => {
            let mut copy = copies[file].clone().into_os_string();
            copy.push(sheet);
            Source::read(Path::new(&copy))
        }
        (Some(Reading { copies: Some(_), .. }), None) => {
            Err(InputError::new(&name, "the result folder has no copy of this file"))
        }
        (Some(Reading { files, .. }), Some((file, _))) if !files.contains_key(file) => {
            let source = Source::read(path)?;
            let unreadable = |error| InputError::new(file, format!("cannot be read: {error}"));
            files.insert(file.to_owned(), fs::read(file).map_err(unreadable)?);
            Ok(source)
        }
        _ => Source::read(path),
    })
}
