//! The files of bit rates of Flex Net Sim and FUSION: for each rate its formats, each with slots
//! and a reach, or with those for each band. FUSION keeps several such tables under their names.

use super::listed_formats::{ListedFormats, ListedMode};
use crate::{
    limits,
    model::Format,
    network::Layout,
    scenario::traffic_files::{UnreadKeys, json_keys::repeated_keys},
};
use eonsim_input::{InputError, Source};
use eonsim_spectrum::MAX_SLOTS;
use serde_json::Value;

/// Flex Net Sim's key, and FUSION's.
const SLOTS: [&str; 2] = ["slots", "slots_needed"];
const REACH: [&str; 2] = ["reach", "max_length"];

pub(crate) fn parse(source: &Source) -> Result<Value, InputError> {
    serde_json::from_str(source.text()).map_err(|error| {
        let lines = source.text().split_inclusive('\n').take(error.line().saturating_sub(1));
        let at = lines.map(str::len).sum::<usize>();
        source.error_at(at..at, format!("this is not valid JSON: {error}"))
    })
}

/// The members of an object, or of each object in a list.
fn members(value: &Value) -> Vec<(&String, &Value)> {
    let objects = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    objects.iter().filter_map(Value::as_object).flatten().collect()
}

fn rate(key: &str) -> Option<f64> {
    key.parse().ok().filter(|gbps| (limits::SMALLEST..=limits::LARGEST).contains(gbps))
}

/// `table_name` names one of the file's tables.
pub(crate) fn read(
    source: &Source,
    root: &Value,
    table_name: Option<&str>,
    layout: &Layout,
    warnings: &mut Vec<String>,
) -> Result<Vec<Format>, InputError> {
    let (mut formats, mut unread) = (ListedFormats::new(layout), UnreadKeys::default());
    let help = "the form is {\"100\": [{\"QPSK\": {\"slots\": 4, \"reach\": 2720}}]}";
    for (key, choices) in members(chosen_table(source, root, table_name, &mut unread, warnings)?) {
        let fault = |cause: &str| source.error(format!("under {key:?}, {cause}")).with_help(help);
        let gbps = rate(key).ok_or_else(|| fault("the key is not a bit rate"))?;
        if members(choices).is_empty() {
            return Err(fault("there is no format"));
        }
        for (name, choice) in members(choices) {
            let entries = match SLOTS.iter().any(|key| choice.get(key).is_some()) {
                true => vec![(None, choice)],
                false => members(choice).into_iter().map(|it| (Some(&**it.0), it.1)).collect(),
            };
            if entries.is_empty() {
                unread.note([name], &[]);
            }
            for (band, entry) in entries {
                let [slots, reach] = [SLOTS, REACH].map(|keys| {
                    keys.into_iter().find(|key| entry.get(key).is_some()).unwrap_or(keys[0])
                });
                unread.note(members(entry).into_iter().map(|member| member.0), &[slots, reach]);
                let slots = entry[slots].as_f64().filter(|slots| slots.fract() == 0.0);
                let slots = slots.filter(|slots| (1.0..=MAX_SLOTS as f64).contains(slots));
                let km = entry[reach].as_f64().filter(|km| (0.0..=limits::LARGEST).contains(km));
                let (slots, km) = slots
                    .zip(km)
                    .ok_or_else(|| fault(&format!("{name:?} needs whole `slots` and a `reach`")))?;
                let slots = Some((gbps, slots as usize));
                formats.add(name, ListedMode { band, km, slots, ..ListedMode::default() });
            }
        }
    }
    warnings.extend(repeated_keys(source));
    warnings.extend(unread.warning(source, "only each format's slots and reach are used"));
    formats.finish(source, warnings)
}

/// The object whose keys are bit rates: the whole file, or one of its named tables.
fn chosen_table<'a>(
    source: &Source,
    root: &'a Value,
    table_name: Option<&str>,
    unread: &mut UnreadKeys,
    warnings: &mut Vec<String>,
) -> Result<&'a Value, InputError> {
    let has_rates = |value| members(value).iter().any(|(key, _)| rate(key).is_some());
    let (tables, others): (Vec<_>, Vec<_>) =
        members(root).into_iter().partition(|(_, table)| !has_rates(root) && has_rates(table));
    let names = Vec::from_iter(tables.iter().map(|(name, _)| name.escape_debug().to_string()));
    let (file, names) = (source.name(), names.join("`, `"));
    let named =
        |table_name: &str| tables.iter().find(|(name, _)| name.eq_ignore_ascii_case(table_name));
    let chosen = match table_name {
        Some(table_name) => Some(named(table_name).ok_or_else(|| {
            let error = source.error(format!("it has no table `{table_name}`"));
            if tables.is_empty() { error } else { error.with_help(format!("it has `{names}`")) }
        })?),
        None => named("default").or(tables.first()),
    };
    let Some(&(name, table)) = chosen else { return Ok(root) };
    unread.note(others.iter().map(|member| member.0), &[]);
    if table_name.is_none() && tables.len() > 1 {
        let name = name.escape_debug();
        warnings.push(format!(
            "{file}: of the tables `{names}`, only `{name}` is read; \
             name the one that you mean, as in `{file}#{name}`"
        ));
    }
    Ok(table)
}
