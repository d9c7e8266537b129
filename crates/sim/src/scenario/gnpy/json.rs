//! Checked access to the values of GNPy's JSON files.

use eonsim_input::{InputError, Source};
use serde_json::Value;
use std::ops::RangeInclusive;

/// The frequencies that a file may give, in Hz.
pub(super) const HZ: RangeInclusive<f64> = 1e14..=4e14;
/// The losses that a file may give, in dB.
pub(super) const LOSS_DB: RangeInclusive<f64> = 0.0..=100.0;
/// The powers, gains and ratios that a file may give, in dB or dBm.
pub(super) const DB: RangeInclusive<f64> = -100.0..=200.0;

/// A JSON value, with the words that tell a user where it is.
#[derive(Clone)]
pub(super) struct Entry<'a> {
    value: &'a Value,
    place: String,
}

/// The content of a file, without the wrapper that its YANG form has.
pub(super) fn parse(source: &Source, wrapper: &str) -> Result<Value, InputError> {
    let mut value: Value = serde_json::from_str(source.text()).map_err(|error| {
        let place = format!("{}:{}:{}", source.name(), error.line(), error.column());
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        InputError::new(place, format!("this is not valid JSON: {cause}"))
    })?;
    for key in ["gnpy-api:api", wrapper] {
        if let Some(inner) = value.get_mut(key) {
            value = inner.take();
        }
    }
    Ok(value)
}

impl<'a> Entry<'a> {
    pub fn new(value: &'a Value, place: impl Into<String>) -> Self {
        Self { value, place: place.into() }
    }

    pub fn error(&self, cause: impl Into<String>) -> InputError {
        InputError::new(&self.place, cause)
    }

    /// The value under `key`, unless it is missing, `null` or an empty text.
    pub fn get(&self, key: &str) -> Option<Self> {
        let value = self.value.get(key).filter(|it| !it.is_null() && it.as_str() != Some(""))?;
        Some(Self { value, place: format!("{}, `{key}`", self.place) })
    }

    /// The value under `key`, or else an object with no keys.
    pub fn child(&self, key: &str) -> Self {
        self.get(key).unwrap_or_else(|| Self::new(&Value::Null, format!("{}, `{key}`", self.place)))
    }

    pub fn require(&self, key: &str) -> Result<Self, InputError> {
        self.get(key).ok_or_else(|| self.error(format!("`{key}` is missing")))
    }

    pub fn text(&self, key: &str) -> Option<&'a str> {
        self.value.get(key)?.as_str().filter(|text| !text.is_empty())
    }

    pub fn flag(&self, key: &str) -> Option<bool> {
        self.value.get(key)?.as_bool()
    }

    /// The texts in the list under `key`.
    pub fn texts(&self, key: &str) -> Vec<&'a str> {
        let list = self.value.get(key).and_then(Value::as_array);
        list.into_iter().flatten().filter_map(Value::as_str).collect()
    }

    /// The items of the list under `key`. A lone value counts as a list of one.
    pub fn items(&self, key: &str) -> Vec<Self> {
        let Some(list) = self.get(key) else { return Vec::new() };
        let Some(items) = list.value.as_array() else { return vec![list] };
        let item = |(at, value): (usize, &'a Value)| {
            let name = ["uid", "type_variety"].iter().find_map(|&key| value.get(key)?.as_str());
            let name = name.map_or_else(|| format!("number {}", at + 1), |it| format!("{it:?}"));
            Self::new(value, format!("{} {name}", list.place))
        };
        items.iter().enumerate().map(item).collect()
    }

    /// The value as a number, which the YANG form writes in quotes.
    pub fn within(&self, range: RangeInclusive<f64>) -> Result<f64, InputError> {
        let number = self.value.as_f64().or_else(|| self.value.as_str()?.parse().ok());
        number.filter(|number| range.contains(number)).ok_or_else(|| {
            self.error(format!(
                "this must be a number from {:?} to {:?}",
                range.start(),
                range.end()
            ))
        })
    }

    pub fn number(&self, key: &str, range: RangeInclusive<f64>) -> Result<Option<f64>, InputError> {
        self.get(key).map(|entry| entry.within(range)).transpose()
    }

    pub fn required(&self, key: &str, range: RangeInclusive<f64>) -> Result<f64, InputError> {
        self.require(key)?.within(range)
    }

    /// The numbers in the list under `key`.
    pub fn numbers(&self, key: &str, range: RangeInclusive<f64>) -> Result<Vec<f64>, InputError> {
        self.items(key).iter().map(|item| item.within(range.clone())).collect()
    }

    /// The length under `key` in km, given the entry's `length_units`.
    pub fn km(&self, key: &str) -> Result<Option<f64>, InputError> {
        let is_metres = self.text("length_units").is_some_and(|unit| bare(unit) == "m");
        Ok(self.number(key, 0.0..=1e9)?.map(|it| if is_metres { it / 1e3 } else { it }))
    }
}

/// A word in lower case, without the module prefix that the YANG form has.
pub(super) fn bare(text: &str) -> String {
    text.rsplit(':').next().unwrap_or_default().trim().to_ascii_lowercase()
}
