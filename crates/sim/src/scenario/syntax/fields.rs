//! Typed, range-checked reading of a scenario's tables.

use super::document::{Item, KeyValue, Kind, Place};
use crate::limits::{LARGEST, SMALLEST};
use eonsim_input::{InputError, Source, nearest};
use std::ops::RangeInclusive;

/// A value with the name that messages call it by.
#[derive(Clone)]
pub(crate) struct Field<'a> {
    name: String,
    pub item: &'a Item,
}

/// A table whose keys are all known. It records the value that each key resolves to.
pub(crate) struct Section<'a> {
    prefix: String,
    entries: &'a [KeyValue],
    pub place: &'a Place,
    /// The values that have been read, and the defaults that were used.
    pub resolved: toml::Table,
    /// Keys that are read as if they were absent.
    pub hidden: &'static [&'static str],
}

impl<'a> Field<'a> {
    pub fn root(item: &'a Item) -> Self {
        Self { name: String::new(), item }
    }

    /// An error whose message is the field's name followed by `predicate`.
    pub fn error(&self, predicate: impl std::fmt::Display) -> InputError {
        self.item.place.error(format!("`{}` {predicate}", self.name))
    }

    pub fn is_table(&self) -> bool {
        matches!(self.item.kind, Kind::Table(_))
    }

    pub fn section(&self, known: &[&str]) -> Result<Section<'a>, InputError> {
        let Kind::Table(entries) = &self.item.kind else {
            return Err(self.error(format!("must be a table, with the keys {}", known.join(", "))));
        };
        let prefix = if self.name.is_empty() { String::new() } else { format!("{}.", self.name) };
        for (at, KeyValue { key, key_place, .. }) in entries.iter().enumerate() {
            if !known.contains(&key.as_str()) {
                return Err(key_place
                    .error(format!("unknown key `{prefix}{key}`"))
                    .with_help(super::hints::unknown_key(key, known)));
            }
            if entries[..at].iter().any(|earlier| earlier.key == *key) {
                return Err(key_place.error(format!("`{prefix}{key}` is given twice")));
            }
        }
        Ok(Section {
            prefix,
            entries,
            place: &self.item.place,
            resolved: toml::Table::new(),
            hidden: &[],
        })
    }

    /// One to `most` elements. A lone value counts as a list of one.
    pub fn list(&self, most: usize) -> Result<Vec<Self>, InputError> {
        let items = if let Kind::List(items) = &self.item.kind {
            &items[..]
        } else {
            std::slice::from_ref(self.item)
        };
        if !(1..=most).contains(&items.len()) {
            return Err(
                self.error(format!("must have from 1 to {most} entries, but has {}", items.len()))
            );
        }
        Ok(items.iter().map(|item| Self { name: self.name.clone(), item }).collect())
    }

    pub fn text(&self) -> Result<&'a str, InputError> {
        if let Kind::Text(text) = &self.item.kind {
            Ok(text)
        } else {
            Err(self.error("must be text in quotes"))
        }
    }

    pub fn number(&self, range: RangeInclusive<f64>) -> Result<f64, InputError> {
        let short = |bound: f64| {
            if bound != 0.0 && !(1e-3..1e5).contains(&bound.abs()) {
                format!("{bound:e}")
            } else {
                bound.to_string()
            }
        };
        let number = match self.item.kind {
            Kind::Integer(integer) => integer as f64,
            Kind::Float(float) => float,
            _ => f64::NAN,
        };
        let fault = || {
            self.error(format!(
                "must be a number from {} to {}",
                short(*range.start()),
                short(*range.end())
            ))
        };
        if range.contains(&number) { Ok(number) } else { Err(self.hint_quotes(fault())) }
    }

    pub fn flag(&self) -> Result<bool, InputError> {
        match self.item.kind {
            Kind::Flag(flag) => Ok(flag),
            _ => Err(self.error("must be true or false, without quotes")),
        }
    }

    /// The keys and values of a table whose keys are the user's own. `None` if it is not a table.
    pub fn entries(&self) -> Option<Vec<(&'a str, Self)>> {
        let Kind::Table(entries) = &self.item.kind else { return None };
        let field = |entry: &'a KeyValue| Self {
            name: format!("{}.{}", self.name, entry.key),
            item: &entry.item,
        };
        Some(entries.iter().map(|entry| (entry.key.as_str(), field(entry))).collect())
    }

    pub fn positive(&self) -> Result<f64, InputError> {
        self.number(SMALLEST..=LARGEST)
    }

    pub fn whole(&self, range: RangeInclusive<u64>) -> Result<u64, InputError> {
        let whole = match self.item.kind {
            Kind::Integer(integer) => u64::try_from(integer).ok(),
            Kind::Float(float) if float.fract() == 0.0 && (0.0..9e15).contains(&float) => {
                Some(float as u64)
            }
            _ => None,
        };
        let fault = || {
            self.hint_quotes(self.error(format!(
                "must be a whole number from {} to {}",
                range.start(),
                range.end()
            )))
        };
        whole.filter(|whole| range.contains(whole)).ok_or_else(fault)
    }

    fn hint_quotes(&self, error: InputError) -> InputError {
        match self.item.kind {
            Kind::Text(_) => error.with_help(
                "write numbers without quotes and with a decimal point, and lists as [1, 2]",
            ),
            _ => error,
        }
    }

    /// One of `options`, in any letter case.
    pub fn choice<T: Copy>(
        &self,
        options: &[(&'static str, T)],
    ) -> Result<(&'static str, T), InputError> {
        let text = self.text()?.trim().to_lowercase().replace(['_', ' '], "-");
        options.iter().find(|(name, _)| *name == text).copied().ok_or_else(|| {
            let names: Vec<_> = options.iter().map(|(name, _)| *name).collect();
            let error = self.error(format!("must be one of {names:?}"));
            match nearest(&text, &names) {
                Some(near) => error.with_help(format!("did you mean {near:?}?")),
                None => error,
            }
        })
    }

    /// The file that the field names, or the table that it holds as lines of CSV.
    pub fn file(&self, warnings: &mut Vec<String>) -> Result<Source, InputError> {
        let name = self.text()?;
        if name.contains('\n') {
            return Ok(Source::new(format!("{}.csv", self.name), name));
        }
        let file = self
            .item
            .place
            .base()
            .open(name)
            .map_err(|error| self.error(format!("names {name:?}: {}", error.cause())))?;
        warnings.extend_from_slice(file.source.warnings());
        Ok(file.source)
    }
}

impl<'a> Section<'a> {
    pub fn get(&mut self, key: &str) -> Option<Field<'a>> {
        self.peek(key).inspect(|field| _ = self.resolved.insert(key.to_owned(), plain(field.item)))
    }

    /// Where `key` is set, or else the table. Unlike [`Self::get`], it notes nothing.
    pub fn place_of(&self, key: &str) -> &'a Place {
        let entry = self.entries.iter().find(|entry| entry.key == key);
        entry.map_or(self.place, |entry| &entry.item.place)
    }

    /// As `get`, but the key is not yet noted.
    pub fn peek(&self, key: &str) -> Option<Field<'a>> {
        let item = &self
            .entries
            .iter()
            .find(|entry| entry.key == key && !self.hidden.contains(&key))?
            .item;
        Some(Field { name: format!("{}{key}", self.prefix), item })
    }

    pub fn require(&mut self, key: &str, example: &str) -> Result<Field<'a>, InputError> {
        self.get(key).ok_or_else(|| {
            self.place
                .error(format!("`{}{key}` is missing", self.prefix))
                .with_help(format!("for example, {example}"))
        })
    }

    /// A table that may be left out altogether.
    pub fn section(&mut self, key: &str, known: &[&str]) -> Result<Self, InputError> {
        let empty = Self {
            prefix: format!("{}{key}.", self.prefix),
            entries: &[],
            place: self.place,
            resolved: toml::Table::new(),
            hidden: &[],
        };
        self.get(key).map_or(Ok(empty), |field| field.section(known))
    }

    /// Records `value` in `resolved`.
    pub fn note(&mut self, key: &str, value: impl Into<toml::Value>) {
        self.resolved.insert(key.to_owned(), value.into());
    }

    pub fn number_or(
        &mut self,
        key: &str,
        default: f64,
        range: RangeInclusive<f64>,
    ) -> Result<f64, InputError> {
        self.note(key, default);
        self.get(key).map_or(Ok(default), |field| field.number(range))
    }

    pub fn whole_or(
        &mut self,
        key: &str,
        default: u64,
        range: RangeInclusive<u64>,
    ) -> Result<u64, InputError> {
        self.note(key, default as i64);
        self.get(key).map_or(Ok(default), |field| field.whole(range))
    }

    /// The default is not noted, so scenarios that do not use a feature do not show it.
    pub fn flag_or(&mut self, key: &str, default: bool) -> Result<bool, InputError> {
        self.get(key).map_or(Ok(default), |field| field.flag())
    }

    /// The first option is the default.
    pub fn choice<T: Copy>(
        &mut self,
        key: &str,
        options: &[(&'static str, T)],
    ) -> Result<(&'static str, T), InputError> {
        let chosen = self.get(key).map_or(Ok(options[0]), |field| field.choice(options))?;
        self.note(key, chosen.0);
        Ok(chosen)
    }

    /// Refuses keys that would have no effect.
    pub fn forbid(&mut self, keys: &[&str], reason: &str) -> Result<(), InputError> {
        keys.iter().find_map(|key| self.get(key)).map_or(Ok(()), |field| Err(field.error(reason)))
    }
}

/// The value without its places.
pub(crate) fn plain(item: &Item) -> toml::Value {
    match &item.kind {
        Kind::Integer(integer) => (*integer as i64).into(),
        Kind::Float(float) => (*float).into(),
        Kind::Text(text) => text.as_str().into(),
        Kind::List(items) => toml::Value::Array(items.iter().map(plain).collect()),
        Kind::Table(entries) => toml::Value::Table(
            entries.iter().map(|entry| (entry.key.clone(), plain(&entry.item))).collect(),
        ),
        Kind::Flag(flag) => (*flag).into(),
        Kind::Other => false.into(),
    }
}
