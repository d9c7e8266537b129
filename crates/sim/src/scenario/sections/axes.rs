//! `[vary]` and `[average]`: the keys, and the values that each takes.

use crate::{
    limits,
    scenario::syntax::{
        Field, Item, KeyValue, Kind, Place, document::replaces_key, fields::plain, overrides,
    },
    stats::{plan::variation, table::rounded},
};
use eonsim_input::InputError;
use serde_json::Value as Json;
use std::collections::HashSet;

const RANGE: &[&str] = &["from", "to", "step"];

/// One key of `[vary]` or `[average]`, with its values.
pub(crate) struct Axis {
    pub key: String,
    pub place: Place,
    pub values: Vec<Item>,
    pub is_averaged: bool,
    /// The key's parts, with a policy's number in place of its name.
    pub address: Vec<String>,
}

/// Takes both tables out of the document. The varied keys come first.
pub(crate) fn take(document: &mut Item) -> Result<Vec<Axis>, InputError> {
    let mut axes = Vec::<Axis>::new();
    for (name, is_averaged) in [("vary", false), ("average", true)] {
        let mut lists = Vec::new();
        while let Kind::Table(entries) = &mut document.kind
            && let Some(at) = entries.iter().position(|entry| entry.key == name)
        {
            let table = entries.remove(at).item;
            let Kind::Table(entries) = table.kind else {
                let error = table.place.error(format!("`{name}` must be a table"));
                return Err(error.with_help("for example, \"network.slots\" = [80, 160]"));
            };
            flatten("", entries, &mut lists)?;
        }
        for KeyValue { key, key_place: place, item } in lists {
            let address = overrides::address(document, &key);
            if address.first().is_none_or(|part| ["vary", "average", "title"].contains(&&**part))
                || address == ["run", "tables"]
            {
                return Err(place.error(format!("`{key}` is not a key that can be varied")));
            }
            if let Some(earlier) = axes.iter().find(|axis| axis.is_set_by(&address)) {
                let cause = format!("`{key}` would undo `{}`, which is also varied", earlier.key);
                return Err(place.error(cause).with_help("list each key once"));
            }
            axes.push(Axis { values: values(&key, item)?, key, place, is_averaged, address });
        }
    }
    Ok(axes)
}

/// Drops the axes that `--set` gives one value.
pub(crate) fn drop_overridden(
    axes: &mut Vec<Axis>,
    document: &Item,
    setting: &str,
) -> Result<(), InputError> {
    let key = setting.split('=').next().unwrap_or_default();
    let address = overrides::address(document, key);
    axes.retain(|axis| !axis.is_set_by(&address));
    match axes.iter().find(|axis| address.starts_with(&axis.address)) {
        Some(axis) => Err(axis
            .place
            .error(format!("each value of `{}` would undo the setting of `{key}`", axis.key))
            .with_help(format!("vary it too, as in --set 'vary.{key}=[…]'"))),
        None => Ok(()),
    }
}

impl Axis {
    fn is_set_by(&self, address: &[String]) -> bool {
        let both = self.address.split_last().zip(address.split_last());
        both.is_some_and(|((ours, table), (theirs, other))| {
            table == other && (ours == theirs || replaces_key(theirs, ours))
        })
    }
}

/// Joins nested tables into dotted keys, since TOML reads an unquoted dotted key as nested tables.
/// A key that `--set` gives again replaces the earlier one.
fn flatten(
    prefix: &str,
    entries: Vec<KeyValue>,
    lists: &mut Vec<KeyValue>,
) -> Result<(), InputError> {
    for mut entry in entries {
        // The key names a column and perhaps a policy, so it gets its letter case back.
        let typed = entry.key_place.text();
        let at = typed.to_ascii_lowercase().find(&entry.key);
        let key = at.map_or(&*entry.key, |at| &typed[at..at + entry.key.len()]);
        entry.key = format!("{prefix}{key}");
        match entry.item.kind {
            Kind::Table(inner)
                if !inner.is_empty() && !inner.iter().any(|it| RANGE.contains(&&*it.key)) =>
            {
                flatten(&format!("{}.", entry.key), inner, lists)?;
            }
            _ if lists.len() == limits::VARIED_KEYS => {
                let cause = format!("at most {} keys may be listed here", lists.len());
                return Err(entry.key_place.error(cause));
            }
            _ => {
                match lists.iter_mut().find(|earlier| earlier.key.eq_ignore_ascii_case(&entry.key))
                {
                    Some(earlier) => *earlier = entry,
                    None => lists.push(entry),
                }
            }
        }
    }
    Ok(())
}

fn values(key: &str, item: Item) -> Result<Vec<Item>, InputError> {
    let values = match item.kind {
        Kind::Table(_) => range(key, &item)?,
        Kind::List(values) if values.is_empty() => {
            return Err(item.place.error(format!("`{key}` needs at least one value")));
        }
        Kind::List(values) => values,
        _ => vec![item],
    };
    let mut seen = HashSet::new();
    match values.iter().find(|value| !seen.insert(variation::cell(&cell_value(value)).to_string()))
    {
        Some(twice) => Err(twice.place.error(format!("`{key}` has this value twice"))),
        None => Ok(values),
    }
}

fn range(key: &str, item: &Item) -> Result<Vec<Item>, InputError> {
    let mut table = Field::root(item).section(RANGE)?;
    let mut end = |name| table.require(name, "{ from = 1, to = 20 }")?.number(-1e15..=1e15);
    let (from, to) = (end("from")?, end("to")?);
    let step = table.number_or("step", 1.0, 1e-15..=1e15)?;
    // Rounding must not cost a range its last value.
    let count = ((to - from) / step + 1e-9).floor() + 1.0;
    if !(1.0..=limits::VARIANTS as f64).contains(&count) {
        let (count, most) = (count.max(0.0), limits::VARIANTS);
        let cause = format!("the range of `{key}` has {count} values, and may have 1 to {most}");
        return Err(item.place.error(cause));
    }
    let value = |index| match from + f64::from(index) * step {
        whole if from.fract() == 0.0 && step.fract() == 0.0 => Kind::Integer(whole as i128),
        nearly_zero if nearly_zero.abs() < 1e-9 * step => Kind::Float(0.0),
        number => Kind::Float(rounded(number, 12)),
    };
    let place = || item.place.clone();
    Ok((0..count as u32).map(|index| Item { kind: value(index), place: place() }).collect())
}

/// A value as a table of results shows it. A list or a table is written as TOML.
pub(crate) fn cell_value(value: &Item) -> Json {
    match plain(value) {
        toml::Value::Integer(whole) => whole.into(),
        toml::Value::Float(number) if number.is_finite() => number.into(),
        toml::Value::Boolean(flag) => flag.into(),
        toml::Value::String(text) => text.into(),
        other => other.to_string().into(),
    }
}
