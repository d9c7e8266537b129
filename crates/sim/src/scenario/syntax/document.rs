//! What the user typed: TOML values that remember their place, merged over includes.

use super::files::{Base, File};
use crate::limits;
use eonsim_input::{InputError, Source};
use std::{ops::Range, rc::Rc};
use toml::{Spanned, de::DeValue};

/// A scenario file is far smaller than this, and anything larger would be slow to refuse.
const LARGEST_FILE: usize = 4 << 20;

/// Where a value stands in a file, for errors and warnings.
#[derive(Clone)]
pub(crate) struct Place {
    file: Rc<File>,
    bytes: Range<usize>,
}

impl Place {
    pub fn error(&self, cause: impl Into<String>) -> InputError {
        self.file.source.error_at(self.bytes.clone(), cause)
    }

    pub fn warning(&self, text: &str) -> String {
        format!("{}: {text}", self.file.source.place(self.bytes.start))
    }

    pub fn text(&self) -> &str {
        self.file.source.text().get(self.bytes.clone()).unwrap_or_default()
    }

    pub fn base(&self) -> &Base {
        &self.file.base
    }
}

/// A TOML value with its place.
#[derive(Clone)]
pub(crate) struct Item {
    pub kind: Kind,
    pub place: Place,
}

/// The type and content of an [`Item`].
#[derive(Clone)]
pub(crate) enum Kind {
    Integer(i128),
    Float(f64),
    Text(String),
    List(Vec<Item>),
    Table(Vec<KeyValue>),
    Flag(bool),
    /// A date, which no key takes.
    Other,
}

/// One key of a TOML table, in lower case, with its value.
#[derive(Clone)]
pub(crate) struct KeyValue {
    pub key: String,
    pub key_place: Place,
    pub item: Item,
}

impl Item {
    pub fn parse(file: File) -> Result<Self, InputError> {
        if file.source.text().len() > LARGEST_FILE {
            return Err(file.source.error("a scenario may be at most 4 MiB"));
        }
        let file = Rc::new(file);
        let table = file.source.toml()?.into_inner();
        Ok(Self::convert(&Spanned::new(0..0, DeValue::Table(table)), &file))
    }

    /// A value with no TOML behind it, which points at all of `source`.
    pub fn bare(kind: Kind, source: Source) -> Self {
        let bytes = 0..source.text().len();
        Self {
            kind,
            place: Place {
                file: Rc::new(File {
                    source,
                    base: Base::Folder("".into()),
                    identity: String::new(),
                }),
                bytes,
            },
        }
    }

    fn convert(value: &Spanned<DeValue<'_>>, file: &Rc<File>) -> Self {
        let place = |bytes| Place { file: file.clone(), bytes };
        let kind = match value.get_ref() {
            DeValue::String(text) => Kind::Text(text.to_string()),
            DeValue::Integer(integer) => Kind::Integer(
                i128::from_str_radix(integer.as_str(), integer.radix()).unwrap_or(i128::MAX),
            ),
            DeValue::Float(float) => Kind::Float(float.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::Array(items) => {
                Kind::List(items.iter().map(|item| Self::convert(item, file)).collect())
            }
            DeValue::Table(table) => {
                let entries = table.iter().map(|(key, value)| KeyValue {
                    key: key.get_ref().trim().to_lowercase(),
                    key_place: place(key.span()),
                    item: Self::convert(value, file),
                });
                Kind::Table(entries.collect())
            }
            DeValue::Boolean(flag) => Kind::Flag(*flag),
            DeValue::Datetime(_) => Kind::Other,
        };
        Self { kind, place: place(value.span()) }
    }
}

/// Reads files and what they include.
#[derive(Default)]
pub(crate) struct Loader {
    /// The identities of the files that are being read, to detect a cycle of includes.
    open: Vec<String>,
    files: usize,
    pub warnings: Vec<String>,
}

impl Loader {
    pub fn load(&mut self, file: File) -> Result<Item, InputError> {
        self.warnings.extend_from_slice(file.source.warnings());
        self.open.push(file.identity.clone());
        let own = Item::parse(file)?;
        let merged = self.expand(own)?;
        self.open.pop();
        Ok(merged)
    }

    /// Replaces the `include` key of a file's root by what it names.
    pub fn expand(&mut self, mut own: Item) -> Result<Item, InputError> {
        let Kind::Table(entries) = &mut own.kind else { return Ok(own) };
        let Some(at) = entries.iter().position(|entry| entry.key == "include") else {
            return Ok(own);
        };
        let include = entries.remove(at).item;
        let mut merged = Vec::new();
        for name in if let Kind::List(names) = &include.kind {
            &names[..]
        } else {
            std::slice::from_ref(&include)
        } {
            let Kind::Text(text) = &name.kind else {
                return Err(name.place.error("`include` takes file names in quotes"));
            };
            let file = name.place.base().open(text).map_err(|error| {
                name.place.error(format!("cannot include {text:?}: {}", error.cause()))
            })?;
            self.files += 1;
            if self.open.contains(&file.identity) {
                return Err(name.place.error(format!("including {text:?} makes a cycle")));
            }
            if self.open.len() > limits::INCLUDE_DEPTH || self.files > limits::INCLUDED_FILES {
                let (depth, files) = (limits::INCLUDE_DEPTH, limits::INCLUDED_FILES);
                return Err(name.place.error(format!(
                    "includes may nest {depth} deep and bring in {files} files at most"
                )));
            }
            if let Kind::Table(included) = self.load(file)?.kind {
                overlay(&mut merged, included, true);
            }
        }
        overlay(&mut merged, std::mem::take(entries), true);
        *entries = merged;
        Ok(own)
    }
}

/// Sections merge key by key. The values inside them are replaced whole.
fn overlay(earlier: &mut Vec<KeyValue>, later: Vec<KeyValue>, is_root: bool) {
    // Tables this large hold unknown keys, which are refused later without quadratic work here.
    if later.len() > 100 {
        return *earlier = later;
    }
    earlier.retain(|old| !later.iter().any(|new| replaces_key(&new.key, &old.key) && !is_root));
    let mut inherited = std::mem::take(earlier);
    for mut new in later {
        if let Some(at) = inherited.iter().position(|old| old.key == new.key)
            && let (Kind::Table(mut section), Kind::Table(changes), true) =
                (inherited.remove(at).item.kind, &mut new.item.kind, is_root)
        {
            overlay(&mut section, std::mem::take(changes), false);
            *changes = section;
        }
        earlier.push(new);
    }
    earlier.append(&mut inherited);
}

/// Whether the two keys exclude each other, so that setting `later` removes `earlier`.
pub(crate) fn replaces_key(later: &str, earlier: &str) -> bool {
    matches!(
        (later, earlier),
        ("launch_dbm", "launch_dbm_per_slot")
            | ("launch_dbm_per_slot", "launch_dbm")
            | ("slots", "gbps" | "bands")
            | ("gbps" | "bands", "slots")
            | ("requests", "time")
            | ("time", "requests")
    )
}
