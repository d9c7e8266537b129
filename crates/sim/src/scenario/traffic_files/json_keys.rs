//! Accounts for the keys of a JSON file. Each is used, known to be harmless, or named in a warning.

use eonsim_input::Source;
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use std::{collections::BTreeSet, fmt};

/// Keys that only describe a file or an entry.
const REMARKS: [&str; 14] = [
    "name",
    "alias",
    "title",
    "id",
    "label",
    "description",
    "comment",
    "comments",
    "note",
    "notes",
    "author",
    "version",
    "schema",
    "license",
];
/// A warning names this many keys.
const KEYS_NAMED: usize = 12;

/// The keys that a reader has met and not used.
#[derive(Default)]
pub(crate) struct UnreadKeys(BTreeSet<String>);

impl UnreadKeys {
    /// Notes those of an object's `keys` that are neither `known` nor remarks.
    pub fn note<'a>(&mut self, keys: impl IntoIterator<Item = &'a String>, known: &[&str]) {
        let is_unread = |key: &&String| {
            let key = key.trim_start_matches(['_', '$']);
            !known.iter().chain(&REMARKS).any(|name| is_key(key, name))
        };
        self.0.extend(keys.into_iter().filter(is_unread).cloned());
    }

    /// `remedy` says what is read.
    pub fn warning(&self, source: &Source, remedy: &str) -> Option<String> {
        let name = source.name();
        listed(&self.0).map(|keys| format!("{name}: keys that are not read: {keys}; {remedy}"))
    }
}

/// In any letter case, with or without the module that YANG puts first.
pub(crate) fn is_key(written: &str, key: &str) -> bool {
    written.rsplit(':').next().is_some_and(|name| name.eq_ignore_ascii_case(key))
}

/// A warning if an object has a key twice, since the parser keeps only the last value.
pub(crate) fn repeated_keys(source: &Source) -> Option<String> {
    let RepeatedKeys(keys) = serde_json::from_str(source.text()).ok()?;
    let name = source.name();
    listed(&keys).map(|keys| {
        format!("{name}: an object repeats {keys}, and only the last value is read; merge them")
    })
}

fn listed(keys: &BTreeSet<String>) -> Option<String> {
    let quoted = keys.iter().take(KEYS_NAMED).map(|key| format!("`{}`", key.escape_debug()));
    let more = (keys.len() > KEYS_NAMED).then(|| format!("and {} more", keys.len() - KEYS_NAMED));
    (!keys.is_empty()).then(|| Vec::from_iter(quoted.chain(more)).join(", "))
}

/// The keys that some object within a value has twice.
#[derive(Default)]
struct RepeatedKeys(BTreeSet<String>);

impl<'de> Deserialize<'de> for RepeatedKeys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

macro_rules! has_no_keys {
    ($($method:ident($($kind:ty)?)),*) => {
        $(fn $method<E>(self $(, _: $kind)?) -> Result<Self, E> {
            Ok(self)
        })*
    };
}

impl<'de> Visitor<'de> for RepeatedKeys {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("any value")
    }

    has_no_keys!(visit_unit(), visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64));
    has_no_keys!(visit_str(&str));

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while let Some(Self(within)) = items.next_element()? {
            self.0.extend(within);
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<Self, A::Error> {
        let mut seen = BTreeSet::new();
        while let Some((key, Self(within))) = members.next_entry::<String, _>()? {
            self.0.extend(within.into_iter().chain(seen.replace(key)));
        }
        Ok(self)
    }
}
