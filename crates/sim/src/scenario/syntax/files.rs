//! Where the files that a scenario names are found: on disk, or inside the binary.

use super::inputs;
use eonsim_input::{InputError, Source};
use std::path::{Path, PathBuf};

/// The files of `scenarios/` and `configs/`, by their paths from the project's root.
const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/builtin.rs"));

/// What the relative paths in a file start from.
#[derive(Clone, Debug)]
pub(crate) enum Base {
    Folder(PathBuf),
    BuiltIn(&'static str),
}

/// The text of a file, with where it came from.
pub(crate) struct File {
    pub source: Source,
    pub base: Base,
    /// The same for every way of naming the file.
    pub identity: String,
}

impl File {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Ok(Self {
            source: inputs::read(path)?,
            base: Base::Folder(path.parent().unwrap_or(Path::new("")).to_owned()),
            identity: path.canonicalize().unwrap_or(path.to_owned()).display().to_string(),
        })
    }

    pub fn built_in(path: &str) -> Option<Self> {
        let &(path, text) = BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(path))?;
        let identity = format!("built-in {path}");
        Some(Self {
            source: Source::new(&identity, text),
            base: Base::BuiltIn(path.split_once('/')?.0),
            identity,
        })
    }
}

impl Base {
    /// The file that `name` means. A missing one may be the name of a built-in file of `configs/`.
    pub fn open(&self, name: &str) -> Result<File, InputError> {
        let config = || {
            ["toml", "csv"]
                .iter()
                .find_map(|extension| File::built_in(&format!("configs/{name}.{extension}")))
        };
        match self {
            Self::Folder(folder) => {
                let path = folder.join(name);
                (!inputs::is_file(&path))
                    .then(config)
                    .flatten()
                    .map_or_else(|| File::read(&path), Ok)
            }
            Self::BuiltIn(folder) => {
                let path = name
                    .strip_prefix("../")
                    .map_or_else(|| format!("{folder}/{name}"), str::to_owned);
                File::built_in(&path)
                    .or_else(config)
                    .ok_or_else(|| InputError::new(name, "no such file is built in"))
            }
        }
    }
}

/// The names and texts of the built-in TOML files of `folder`.
pub(crate) fn built_in_names(
    folder: &'static str,
) -> impl Iterator<Item = (&'static str, &'static str)> {
    BUILT_IN.iter().filter_map(move |&(path, text)| {
        Some((path.strip_prefix(folder)?.strip_prefix('/')?.strip_suffix(".toml")?, text))
    })
}
