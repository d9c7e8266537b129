//! Splits one level of JSON into slices of its text.

use std::fmt;

use serde::de::{Deserializer as _, Error as _, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

/// The most entries in one list or object. A GNPy file needs several for each link.
const MAX_ENTRIES: usize = 4_000_000;

/// Collects a list's items, or an object's keys and values in turn. `RawValue` checks what is
/// inside them without recursion, so nesting needs no limit.
pub(super) struct Parts;

impl Parts {
    pub fn of(text: &str) -> Result<Vec<&str>, serde_json::Error> {
        let mut parser = serde_json::Deserializer::from_str(text);
        parser.deserialize_any(Self).and_then(|parts| parser.end().map(|()| parts))
    }

    fn push<'a>(parts: &mut Vec<&'a str>, part: &'a RawValue) -> Result<(), String> {
        parts.push(part.get());
        let within = parts.len() <= MAX_ENTRIES;
        within.then_some(()).ok_or_else(|| format!("over the limit of {MAX_ENTRIES} entries"))
    }
}

impl<'a> Visitor<'a> for Parts {
    type Value = Vec<&'a str>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut parts = Vec::new();
        while let Some(item) = list.next_element()? {
            Self::push(&mut parts, item).map_err(A::Error::custom)?;
        }
        Ok(parts)
    }

    fn visit_map<A: MapAccess<'a>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let mut parts = Vec::new();
        while let Some((key, value)) = object.next_entry::<&RawValue, _>()? {
            parts.push(key.get());
            Self::push(&mut parts, value).map_err(A::Error::custom)?;
        }
        Ok(parts)
    }
}

/// The text with a blank for each comma that ends a list or an object, if it has any. Java's Gson
/// accepts them, so SNetS's files have them.
pub(super) fn without_last_commas(text: &str) -> Option<String> {
    let (mut in_string, mut escaped) = (false, false);
    let blank_out = |(at, character): (usize, char)| {
        match character {
            _ if std::mem::take(&mut escaped) => {}
            '\\' => escaped = true,
            '"' => in_string = !in_string,
            ',' if !in_string && text[at + 1..].trim_start().starts_with([']', '}']) => return ' ',
            _ => {}
        }
        character
    };
    Some(text.char_indices().map(blank_out).collect()).filter(|repaired| repaired != text)
}
