//! `--set KEY=VALUE`.

use super::{
    document::{Item, KeyValue, Kind, Place, replaces_key},
    files::{Base, File},
};
use eonsim_input::{InputError, Source};

const DEEPEST_KEY: usize = 8;

pub(crate) fn apply(root: &mut Item, setting: &str) -> Result<(), InputError> {
    let setting_place = Item::bare(Kind::Other, Source::new("--set", setting)).place;
    let Some((key, text)) = setting.split_once('=') else {
        return Err(setting_place
            .error("a setting has the form KEY=VALUE")
            .with_help("for example, --set run.seed=2"));
    };
    let last = parts(key).last().map_or("", |last| last.trim_matches(['"', '\'']));
    let item = locate(root, key, &setting_place)?;
    *item = value(text.trim(), last, &setting_place)?;
    Ok(())
}

fn parts(key: &str) -> Vec<&str> {
    key.split(['.', '[', ']']).map(str::trim).filter(|part| !part.is_empty()).collect()
}

/// The parts of `key`, the same however it is spelled: a list's element goes by its number.
pub(crate) fn address(root: &Item, key: &str) -> Vec<String> {
    let (mut item, mut address) = (Some(root), Vec::new());
    for part in parts(key) {
        let elements = match item.map(|item| &item.kind) {
            Some(Kind::List(items)) => Some(&items[..]),
            _ if address == ["policies"] => item.map(std::slice::from_ref),
            _ => None,
        };
        let (part, at) = (part.to_lowercase(), elements.and_then(|items| position(items, part)));
        item = match (elements, item.map(|item| &item.kind)) {
            (Some(items), _) => at.and_then(|at| items.get(at)),
            (_, Some(Kind::Table(entries))) => {
                entries.iter().find(|entry| entry.key == part).map(|entry| &entry.item)
            }
            _ => None,
        };
        address.push(at.map_or(part, |at| at.to_string()));
    }
    address
}

/// The item that `key` names, which is made if it is missing. Errors point at `setting_place`.
pub(crate) fn locate<'a>(
    root: &'a mut Item,
    key: &str,
    setting_place: &Place,
) -> Result<&'a mut Item, InputError> {
    let inner;
    let mut path = parts(key);
    // The keys of these two tables have dots in them, and perhaps quotes around them.
    if let [table, _, ..] = path[..]
        && ["vary", "average"].iter().any(|name| table.eq_ignore_ascii_case(name))
    {
        inner = path[1..].join(".");
        path = vec![table, inner.trim_matches(['"', '\''])];
    }
    if path.is_empty() || path.len() > DEEPEST_KEY {
        return Err(setting_place.error("this is not a key of a scenario"));
    }
    let mut item = root;
    for (depth, part) in path.iter().enumerate() {
        if depth == 1
            && path[0].eq_ignore_ascii_case("policies")
            && !matches!(item.kind, Kind::List(_))
        {
            // A lone table is a list of one, and with none there is the default policy.
            let default = Item { kind: Kind::Table(Vec::new()), place: setting_place.clone() };
            let only = if matches!(item.kind, Kind::Table(_)) { item.clone() } else { default };
            item.kind = Kind::List(vec![only]);
        }
        item = child(item, part, setting_place)?;
    }
    Ok(item)
}

/// A TOML value, or else the text itself, since a shell removes quotes.
fn value(text: &str, key: &str, setting_place: &Place) -> Result<Item, InputError> {
    let source = Source::new("--set", format!("{key}={text}"));
    let parsed =
        Item::parse(File { source, base: Base::Folder("".into()), identity: String::new() });
    match parsed.map(|item| item.kind) {
        Ok(Kind::Table(mut entries)) if entries.len() == 1 => Ok(entries.remove(0).item),
        Err(error) if text.starts_with(['[', '{', '"', '\'']) => Err(error),
        _ => Ok(Item { kind: Kind::Text(text.to_owned()), place: setting_place.clone() }),
    }
}

/// A table's entry, made if it is missing, or a list's element by number or by its `name`.
fn child<'a>(
    item: &'a mut Item,
    part: &str,
    setting_place: &Place,
) -> Result<&'a mut Item, InputError> {
    if !matches!(item.kind, Kind::List(_) | Kind::Table(_)) {
        *item = Item { kind: Kind::Table(Vec::new()), place: setting_place.clone() };
    }
    match &mut item.kind {
        Kind::List(items) => {
            let (count, at) = (items.len(), position(items, part));
            at.and_then(|at| items.get_mut(at)).ok_or_else(|| {
                setting_place
                    .error(format!("the list has {count} entries, and none is {part:?}"))
                    .with_help("give its name, or its number from 0, as in policies.0.fit=last")
            })
        }
        Kind::Table(entries) => {
            let key = part.to_lowercase();
            entries.retain(|entry| !replaces_key(&key, &entry.key));
            let at = entries.iter().position(|entry| entry.key == key).unwrap_or_else(|| {
                entries.push(KeyValue {
                    key,
                    key_place: setting_place.clone(),
                    item: Item { kind: Kind::Other, place: setting_place.clone() },
                });
                entries.len() - 1
            });
            Ok(&mut entries[at].item)
        }
        _ => unreachable!("it was made a table above"),
    }
}

/// The index of the element that `part` names or numbers. Keys are stored in lower case, so a name
/// may differ in case.
fn position(items: &[Item], part: &str) -> Option<usize> {
    fn name(item: &Item) -> Option<&str> {
        let Kind::Table(entries) = &item.kind else { return None };
        let name = &entries.iter().find(|entry| entry.key == "name")?.item;
        if let Kind::Text(name) = &name.kind { Some(name) } else { None }
    }
    let exact = items.iter().position(|item| name(item) == Some(part));
    let is_alike = |item: &Item| name(item).map(str::to_lowercase) == Some(part.to_lowercase());
    exact.or_else(|| items.iter().position(is_alike)).or(part.parse().ok())
}
