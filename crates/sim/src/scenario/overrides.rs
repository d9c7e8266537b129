//! `--set KEY=VALUE`.

use super::{
    document::{Entry, Item, Kind, Place, displaces},
    files::{Base, File},
};
use eonsim_input::{InputError, Source};

const DEEPEST_KEY: usize = 8;

pub(super) fn apply(root: &mut Item, setting: &str) -> Result<(), InputError> {
    let whole = Item::bare(Kind::Other, Source::new("--set", setting)).place;
    let Some((key, text)) = setting.split_once('=') else {
        return Err(whole
            .error("a setting has the form KEY=VALUE")
            .with_help("for example, --set run.seed=2"));
    };
    let path: Vec<_> =
        key.split(['.', '[', ']']).map(str::trim).filter(|part| !part.is_empty()).collect();
    if path.is_empty() || path.len() > DEEPEST_KEY {
        return Err(whole.error("this is no key of a scenario"));
    }
    let mut item = root;
    for (depth, part) in path.iter().enumerate() {
        if depth == 1
            && path[0].eq_ignore_ascii_case("policies")
            && !matches!(item.kind, Kind::List(_))
        {
            // A lone table is a list of one, and with none there is the default policy.
            let default = Item { kind: Kind::Table(Vec::new()), place: whole.clone() };
            let only = if matches!(item.kind, Kind::Table(_)) { item.clone() } else { default };
            item.kind = Kind::List(vec![only]);
        }
        item = child(item, part, &whole)?;
    }
    *item = value(text.trim(), path[path.len() - 1], &whole)?;
    Ok(())
}

/// A TOML value, or else the text itself, since shells eat quotes.
fn value(text: &str, key: &str, whole: &Place) -> Result<Item, InputError> {
    let source = Source::new("--set", format!("{key}={text}"));
    let parsed =
        Item::parse(File { source, base: Base::Folder("".into()), identity: String::new() });
    match parsed.map(|item| item.kind) {
        Ok(Kind::Table(mut entries)) if entries.len() == 1 => Ok(entries.remove(0).item),
        Err(error) if text.starts_with(['[', '{', '"', '\'']) => Err(error),
        _ => Ok(Item { kind: Kind::Text(text.to_owned()), place: whole.clone() }),
    }
}

/// A table's entry, made if it is missing, or a list's element by number or by its `name`.
fn child<'a>(item: &'a mut Item, part: &str, whole: &Place) -> Result<&'a mut Item, InputError> {
    if !matches!(item.kind, Kind::List(_) | Kind::Table(_)) {
        *item = Item { kind: Kind::Table(Vec::new()), place: whole.clone() };
    }
    match &mut item.kind {
        Kind::List(items) => {
            let is_named = |item: &Item| match &item.kind {
                Kind::Table(entries) => entries.iter().any(|entry| {
                    entry.key == "name"
                        && matches!(&entry.item.kind, Kind::Text(name) if name == part)
                }),
                _ => false,
            };
            let (count, at) = (items.len(), items.iter().position(is_named).or(part.parse().ok()));
            at.and_then(|at| items.get_mut(at)).ok_or_else(|| {
                whole
                    .error(format!("the list has {count} entries, and none is {part:?}"))
                    .with_help("give its name, or its number from 0, as in policies.0.fit=last")
            })
        }
        Kind::Table(entries) => {
            let key = part.to_lowercase();
            entries.retain(|entry| !displaces(&key, &entry.key));
            let at = entries.iter().position(|entry| entry.key == key).unwrap_or_else(|| {
                entries.push(Entry {
                    key,
                    key_place: whole.clone(),
                    item: Item { kind: Kind::Other, place: whole.clone() },
                });
                entries.len() - 1
            });
            Ok(&mut entries[at].item)
        }
        _ => unreachable!("it was made a table above"),
    }
}
