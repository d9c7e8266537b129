//! The spectral bands, such as C and L, of a network or a link.

use std::fmt;
use std::str::FromStr;

use serde_json::Value;

use crate::builder::{MAX_SLOTS, is_slot_count};

const MAX_BANDS: usize = 8;
const LONGEST_NAME: usize = 32;

/// A band that a file names. Its text is `L` or, with its slots, `L:480`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Band {
    name: String,
    slots: Option<usize>,
}

impl Band {
    pub(crate) fn new(name: &str, slots: Option<f64>) -> Result<Self, String> {
        let is_word = name.starts_with(char::is_alphabetic)
            && name.chars().all(|it| it.is_alphanumeric() || matches!(it, '-' | '_'));
        if !is_word || name.len() > LONGEST_NAME {
            return Err(format!(
                "a band's name is a letter and then letters, digits, - or _, in {LONGEST_NAME} bytes at most"
            ));
        }
        if slots.is_some_and(|slots| !is_slot_count(slots)) {
            return Err(format!("a band's slots must be a whole number from 1 to {MAX_SLOTS}"));
        }
        Ok(Self { name: name.to_owned(), slots: slots.map(|slots| slots as usize) })
    }

    /// The name, as the file writes it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it has this name, in any letter case.
    pub fn is_named(&self, name: &str) -> bool {
        self.name == name || self.name.to_lowercase() == name.to_lowercase()
    }

    /// Its slots in each core, from 1 to 8,192, unless the file leaves that open.
    pub fn slots(&self) -> Option<usize> {
        self.slots
    }
}

impl FromStr for Band {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.split_once([':', '=']) {
            Some((name, slots)) => {
                Self::new(name.trim(), Some(slots.trim().parse().unwrap_or(f64::NAN)))
            }
            None => Self::new(text.trim(), None),
        }
    }
}

impl fmt::Display for Band {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.name)?;
        self.slots.map_or(Ok(()), |slots| write!(formatter, ":{slots}"))
    }
}

/// Collects 1 to 8 bands with different names.
pub(crate) fn list(
    bands: impl IntoIterator<Item = Result<Band, String>>,
) -> Result<Box<[Band]>, String> {
    let mut list = Vec::<Band>::new();
    for band in bands.into_iter().take(MAX_BANDS + 1) {
        let band = band?;
        if list.iter().any(|earlier| earlier.is_named(&band.name)) {
            return Err(format!("the band `{}` is listed twice", band.name));
        }
        list.push(band);
    }
    let is_within = (1..=MAX_BANDS).contains(&list.len());
    is_within.then(|| list.into()).ok_or_else(|| format!("there must be 1 to {MAX_BANDS} bands"))
}

/// Parses bands written as `C+L`, as `C:320, L:480`, or as a list or an object in JSON or Python.
pub(crate) fn parse(text: &str) -> Option<Box<[Band]>> {
    let counted =
        |name: &str, slots: &Value| Band::new(name, Some(slots.as_f64().unwrap_or(f64::NAN)));
    let item = |item: &Value| match (item.as_str(), item["name"].as_str(), item.get("slots")) {
        (Some(text), ..) => text.parse(),
        (_, Some(name), Some(slots)) => counted(name, slots),
        (_, name, _) => Band::new(name.unwrap_or_default(), None),
    };
    let text = text.trim();
    if text.starts_with('[') {
        let items: Vec<Value> = serde_json::from_str(&text.replace('\'', "\"")).ok()?;
        return list(items.iter().map(item)).ok();
    }
    // An object is split as plain text, which keeps the order of its bands.
    let plain = text.replace(['{', '}', '"', '\''], "");
    let joined = plain.split([':', '=']).map(str::trim).collect::<Vec<_>>().join(":");
    let words = joined.split(|it: char| it.is_whitespace() || "+,;|/".contains(it));
    list(words.filter(|word| !word.is_empty()).map(str::parse)).ok()
}

/// The bands as text that [`parse`] reads back, such as `C:320+L:480`.
pub(crate) fn text(bands: &[Band]) -> String {
    bands.iter().map(Band::to_string).collect::<Vec<_>>().join("+")
}
