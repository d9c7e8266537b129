//! A policy with the key `python`. Its file is read here as text, and never run.

use crate::{
    model::digest,
    policy::{KEY_PREFIX, PolicyKind, PolicySpec, PythonPolicy},
    scenario::syntax::{Base, Item, Kind, Section},
};
use eonsim_input::InputError;
use serde_json::{Map, Value as Json};
use std::sync::Arc;

const OWN_KEYS: [&str; 3] = ["name", "python", "parameters"];

/// `keys` are all that a policy may have.
pub(super) fn read(section: &mut Section<'_>, keys: &[&str]) -> Result<PolicySpec, InputError> {
    let field = section.require("python", "python = \"mine.py:first_fit\"")?;
    let others: Vec<_> = keys.iter().copied().filter(|key| !OWN_KEYS.contains(key)).collect();
    section.forbid(
        &others,
        "does not apply to a `python` policy: put its values under `parameters`",
    )?;

    let is_name =
        |text: &str| !text.is_empty() && text.chars().all(|it| it.is_alphanumeric() || it == '_');
    let target = field.text()?.trim().rsplit_once(':');
    let Some((file, entry)) =
        target.filter(|(file, entry)| file.ends_with(".py") && is_name(entry))
    else {
        let error = field.error("must name a Python file, and a function or class in it");
        return Err(error.with_help("for example, python = \"mine.py:first_fit\""));
    };
    let opened = field.item.place.base().open(file);
    let opened =
        opened.map_err(|error| field.error(format!("names {file:?}: {}", error.cause())))?;
    let mut parameters = Json::Object(Map::new());
    if let Some(field) = section.get("parameters") {
        if !field.is_table() {
            return Err(field.error("must be a table, as in { k = 3 }"));
        }
        parameters = json(field.item)?;
        section.note("parameters", toml::Value::try_from(&parameters).expect("it came from TOML"));
    }
    let policy = PythonPolicy {
        folder: if let Base::Folder(folder) = opened.base { folder } else { Default::default() },
        file: file.to_owned(),
        entry: entry.to_owned(),
        text: opened.source.text().to_owned(),
        parameters: parameters.to_string(),
    };
    let identity = [&*policy.text, entry, &policy.parameters].join("\n");
    Ok(PolicySpec {
        name: entry.to_owned(),
        // It stands in for the key that the Python package gives the policy, once it has imported it.
        key: format!("{KEY_PREFIX}{}", digest::of_delegated_policy(file, &identity)),
        kind: PolicyKind::Python(Arc::new(policy)),
        options: Default::default(),
    })
}

fn json(item: &Item) -> Result<Json, InputError> {
    let fault = || {
        item.place
            .error("a parameter must be a finite number, text, true, false, a list or a table")
    };
    Ok(match &item.kind {
        Kind::Integer(whole) => i64::try_from(*whole).map_err(|_| fault())?.into(),
        Kind::Float(number) if number.is_finite() => (*number).into(),
        Kind::Text(text) => text.as_str().into(),
        Kind::Flag(flag) => (*flag).into(),
        Kind::List(items) => items.iter().map(json).collect::<Result<_, _>>()?,
        Kind::Table(entries) => {
            let mut table = Map::new();
            for (at, entry) in entries.iter().enumerate() {
                if entries[..at].iter().any(|earlier| earlier.key == entry.key) {
                    return Err(entry.key_place.error("two parameters differ only in letter case"));
                }
                // Python tells `K` from `k`, so the name gets its letter case back.
                let typed = entry.key_place.text().split('=').next().unwrap_or_default();
                let start = typed.to_ascii_lowercase().rfind(&entry.key);
                let name = start.map_or(&*entry.key, |at| &typed[at..at + entry.key.len()]);
                table.insert(name.to_owned(), json(&entry.item)?);
            }
            table.into()
        }
        Kind::Float(_) | Kind::Other => return Err(fault()),
    })
}
