//! Replaces a scenario's title if `--set` changes something that the title may describe.

use crate::scenario::syntax::{Item, KeyValue, Kind, fields::plain, overrides};
use eonsim_input::{InputError, Source};
use toml::Value;

/// Longer settings are named by their keys alone.
const LONGEST_SETTING: usize = 48;

/// Applies `settings`. If they change the study and give no title, the title becomes `name`
/// followed by those settings.
pub(crate) fn apply_settings(
    name: &str,
    document: &mut Item,
    settings: &[impl AsRef<str>],
) -> Result<(), InputError> {
    let (mut changes, mut has_own_title) = (Vec::new(), false);
    for setting in settings.iter().map(AsRef::as_ref) {
        let before = plain(document);
        overrides::apply(document, setting)?;
        let key = setting.split('=').next().unwrap_or_default().trim().to_lowercase();
        has_own_title |= key == "title";
        if plain(document) != before && may_outdate_title(&key, &before) {
            let is_short = setting.chars().count() <= LONGEST_SETTING;
            changes.push(if is_short {
                setting.trim().to_owned()
            } else {
                format!("another {key}")
            });
        }
    }
    if let (Kind::Table(entries), false) = (&mut document.kind, has_own_title || changes.is_empty())
    {
        let title = format!("{name} with {}", changes.join(", "));
        let item = Item::bare(Kind::Text(title.clone()), Source::new("--set", title));
        entries.retain(|entry| entry.key != "title");
        entries.push(KeyValue { key: "title".to_owned(), key_place: item.place.clone(), item });
    }
    Ok(())
}

/// A change to the loads, `[run]` or `[reference]` outdates the title only if it quotes the old
/// value.
fn may_outdate_title(key: &str, before: &Value) -> bool {
    let path: Vec<_> = key.split(['.', '[', ']']).map(str::trim).collect();
    if !matches!(path[..], ["run" | "reference", ..] | ["traffic", "loads", ..]) {
        return true;
    }
    let title = before.get("title").and_then(Value::as_str).unwrap_or_default();
    let numbers = title.split(|character: char| !character.is_ascii_digit() && character != '.');
    let numbers: Vec<f64> =
        numbers.filter_map(|word| word.trim_end_matches('.').parse().ok()).collect();
    let old = path.iter().try_fold(before, |value, part| value.get(part));
    // "20 replications" quotes the key, and "20 nodes" only happens to have its value.
    let subject = if path[0] == "traffic" { "load" } else { path[path.len().min(2) - 1] };
    let mentions = |word: &str| title.to_lowercase().contains(word.trim_end_matches('s'));
    (mentions(subject) || path[0] == "traffic" && mentions("erl") || mentions("request"))
        && old.map_or(!numbers.is_empty(), |old| quotes(&numbers, old))
}

fn quotes(numbers: &[f64], value: &Value) -> bool {
    match value {
        Value::Integer(whole) => numbers.contains(&(*whole as f64)),
        Value::Float(number) => numbers.contains(number),
        Value::Array(items) => items.iter().any(|item| quotes(numbers, item)),
        Value::Table(table) => table.values().any(|item| quotes(numbers, item)),
        _ => false,
    }
}
