//! JSON values that are parsed only as deep as a reader asks, and know their place in the file.

use std::borrow::Cow;

use eonsim_input::{InputError, Source};

use super::parts::{Parts, without_last_commas};
use crate::builder::{Builder, Owner, TextSpan};
use crate::formats::attributes::{Attribute, number};

/// A JSON value of any type, as its unparsed text.
#[derive(Clone, Copy)]
pub(super) struct Json<'a> {
    source: &'a Source,
    /// A slice of the source.
    raw: &'a str,
}

/// A JSON object, split into its members.
pub(super) struct Object<'a> {
    pub whole: Json<'a>,
    /// The keys and values, except for values that are `null`.
    pub members: Vec<(Cow<'a, str>, Json<'a>)>,
}

impl<'a> Json<'a> {
    pub fn whole_file(source: &'a Source) -> Self {
        Self { source, raw: source.text().trim() }
    }

    pub fn span(self) -> TextSpan {
        self.source.span_of(self.raw)
    }

    pub fn error(self, cause: impl Into<String>) -> InputError {
        self.source.error_at(self.span(), cause)
    }

    pub fn is_object(self) -> bool {
        self.raw.starts_with('{')
    }

    pub fn is_list(self) -> bool {
        self.raw.starts_with('[')
    }

    pub fn is_string(self) -> bool {
        self.raw.starts_with('"')
    }

    /// Whether it is a list, object or string with nothing in it.
    pub fn is_blank(self) -> bool {
        (self.is_list() || self.is_object() || self.is_string())
            && self.raw[1..self.raw.len() - 1].trim().is_empty()
    }

    /// A string's content, or any other value as it is written.
    pub fn text(self) -> Cow<'a, str> {
        if !self.is_string() {
            return self.raw.into();
        }
        let inner = &self.raw[1..self.raw.len() - 1];
        let decoded = inner.contains('\\').then(|| serde_json::from_str::<String>(self.raw).ok());
        decoded.flatten().map_or(inner.into(), Cow::Owned)
    }

    /// The text as a node's id, which networkx writes as a list if it is a tuple.
    pub fn id(self) -> Cow<'a, str> {
        let list = self.is_list().then(|| serde_json::from_str::<serde_json::Value>(self.raw).ok());
        match list.flatten() {
            Some(list) => list.to_string().into(),
            // A table with gaps turns whole numbers into floats.
            None => self.raw.strip_suffix(".0").map_or_else(|| self.text(), Cow::Borrowed),
        }
    }

    pub fn number(self) -> f64 {
        number(&self.text())
    }

    pub fn slots(self, builder: &Builder<'_>) -> Result<usize, InputError> {
        builder.checked_slots(self.number(), self.span())
    }

    pub fn items(self) -> Result<Vec<Self>, InputError> {
        if !self.is_list() {
            return Err(self.error("expected a list in [ ]"));
        }
        Ok(self.parts()?.into_iter().map(|raw| Self { raw, ..self }).collect())
    }

    pub fn object(self) -> Result<Object<'a>, InputError> {
        if !self.is_object() {
            return Err(self.error("expected an object in { }"));
        }
        let parts = self.parts()?;
        let member = |pair: &[&'a str]| {
            (Self { raw: pair[0], ..self }.text(), Self { raw: pair[1], ..self })
        };
        let members = parts.chunks(2).filter(|pair| pair[1] != "null").map(member).collect();
        Ok(Object { whole: self, members })
    }

    fn parts(self) -> Result<Vec<&'a str>, InputError> {
        let parts = Parts::of(self.raw).or_else(|error| {
            let Some(repaired) = without_last_commas(self.raw) else { return Err(error) };
            let original = |part: &str| {
                &self.raw[part.as_ptr().addr() - repaired.as_ptr().addr()..][..part.len()]
            };
            Ok(Parts::of(&repaired)?.into_iter().map(original).collect())
        });
        parts.map_err(|error| self.explain(&error))
    }

    fn explain(self, error: &serde_json::Error) -> InputError {
        let lines_before = self.raw.split_inclusive('\n').take(error.line().saturating_sub(1));
        let offset = lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let (before, after) = self.raw.split_at(self.raw.floor_char_boundary(offset));
        let (message, start) = (error.to_string(), self.span().start + before.len());
        let cause = message.split(" at line ").next().unwrap_or_default();
        let located =
            self.source.error_at(start..start, format!("this is not valid JSON: {cause}"));
        if after.starts_with("NaN") || after.starts_with("Infinity") {
            located.with_help("JSON has only finite numbers: write null for a missing one")
        } else if before.ends_with(',') && after.starts_with(|c: char| c.is_ascii_digit()) {
            located.with_help("write numbers with a decimal point, as in 1200.5")
        } else if after.starts_with(['\'', '“', '”']) {
            located.with_help("JSON takes straight double quotes: \"")
        } else {
            located
        }
    }
}

impl<'a> Object<'a> {
    /// The value under the first of `keys` that is there, in any letter case.
    pub fn get(&self, keys: &[&str]) -> Option<Json<'a>> {
        let exact = |key| self.members.iter().rfind(|(name, _)| name == key);
        let any_case = |key| self.members.iter().rfind(|(name, _)| name.eq_ignore_ascii_case(key));
        keys.iter().find_map(|&key| exact(key).or_else(|| any_case(key))).map(|(_, value)| *value)
    }

    pub fn require(&self, keys: &[&str]) -> Result<Json<'a>, InputError> {
        self.get(keys).ok_or_else(|| self.whole.error(format!("`{}` is missing here", keys[0])))
    }

    pub fn list(&self, keys: &[&str]) -> Result<Vec<Json<'a>>, InputError> {
        self.get(keys).map_or(Ok(Vec::new()), Json::items)
    }

    pub fn child(&self, key: &str) -> Result<Option<Self>, InputError> {
        self.get(&[key]).filter(|value| value.is_object()).map(Json::object).transpose()
    }

    /// The members, except those that the reader has dealt with.
    pub fn attributes_except(&self, known: &[&str]) -> Vec<Attribute<'a>> {
        let attribute = |(name, value): &(Cow<'a, str>, Json<'a>)| Attribute {
            name: name.clone(),
            value: value.text(),
            span: value.span(),
        };
        self.members_except(known).map(attribute).collect()
    }

    /// Reports all members as unused, except those in `read`.
    pub fn report_unused_except(&self, builder: &mut Builder<'_>, owner: Owner, read: &[&str]) {
        for (name, value) in self.members_except(read).filter(|(_, value)| !value.is_blank()) {
            builder.report_unused(owner, name, &value.text(), value.span().start);
        }
    }

    pub fn members_except(
        &self,
        known: &[&str],
    ) -> impl Iterator<Item = &(Cow<'a, str>, Json<'a>)> {
        self.members
            .iter()
            .filter(|(name, _)| !known.iter().any(|it| it.eq_ignore_ascii_case(name)))
    }
}
