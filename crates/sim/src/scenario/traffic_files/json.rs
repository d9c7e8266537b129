//! Demands and requests in JSON, put into a table so that one reader serves both forms.

use super::json_keys::{UnreadKeys, is_key, repeated_keys};
use eonsim_input::{InputError, Source};
use serde_json::value::RawValue;
use std::collections::{BTreeMap, BTreeSet};

/// The keys that demands are found under, or that lead there.
const LIST_KEYS: [&str; 11] = [
    "path-request",
    "demands",
    "requests",
    "services",
    "traffic",
    "traffic_matrix",
    "matrix",
    "trace",
    "flows",
    "graph",
    "api",
];
/// What a network's file holds beside its demands.
const NETWORK_KEYS: [&str; 5] = ["nodes", "links", "edges", "directed", "multigraph"];
/// The keys of a GNPy service that are used, or that only repeat or name it.
const SERVICE_KEYS: [&str; 7] = [
    "request-id",
    "source",
    "destination",
    "src-tp-id",
    "dst-tp-id",
    "bidirectional",
    "path-constraints",
];
const DEEPEST: usize = 8;
const MOST_COLUMNS: usize = 100;

/// The members of a JSON object, not yet parsed.
type Object<'a> = BTreeMap<String, &'a RawValue>;

pub(crate) fn is_json(source: &Source) -> bool {
    let mut marks = source.text().chars().filter(|character| !character.is_whitespace());
    source.name().to_lowercase().ends_with(".json")
        || matches!(
            (marks.next(), marks.next()),
            (Some('{'), _) | (Some('['), Some('[' | '{' | ']'))
        )
}

/// `both_ways` says whether a connection holds its slots in both directions anyway.
pub(crate) fn as_table(
    source: &Source,
    both_ways: bool,
    warnings: &mut Vec<String>,
) -> Result<Source, InputError> {
    table_under(source, &LIST_KEYS, both_ways, warnings)
}

/// For a list of anything else than demands, which may stand under one of `list_keys`.
pub(crate) fn list_as_table(
    source: &Source,
    list_keys: &[&str],
    warnings: &mut Vec<String>,
) -> Result<Source, InputError> {
    table_under(source, list_keys, true, warnings)
}

fn table_under(
    source: &Source,
    list_keys: &[&str],
    both_ways: bool,
    warnings: &mut Vec<String>,
) -> Result<Source, InputError> {
    let mut value: &RawValue = serde_json::from_str(source.text()).map_err(|error| {
        let lines = source.text().split_inclusive('\n').take(error.line().saturating_sub(1));
        let at = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        source.error_at(at..at, format!("this is not valid JSON: {cause}"))
    })?;
    warnings.extend(repeated_keys(source));
    let (mut builder, mut unread) =
        (TableBuilder { source, rows: Vec::new() }, UnreadKeys::default());
    for _ in 0..DEEPEST {
        let Some(members) = object(value) else { break };
        let Some((key, inner)) = list_keys.iter().find_map(|&key| Some((key, get(&members, key)?)))
        else {
            break;
        };
        unread.note(filled_keys(&members), &[&[key], &NETWORK_KEYS[..]].concat());
        if key == "path-request" {
            builder.services(inner, both_ways, &mut unread)?;
            let remedy = "only the services' ends and bandwidths are used: \
                          the policies choose paths, formats and slots";
            warnings.extend(unread.warning(source, remedy));
            return Ok(builder.finish());
        }
        value = inner;
    }
    warnings.extend(unread.warning(source, "remove them, or give the list a file of its own"));
    match list(value) {
        Some(items) if items.iter().all(|item| item.get().starts_with('[')) => {
            for item in items {
                builder.push(item, list(item).into_iter().flatten().map(text));
            }
        }
        Some(items) => builder.records(&items)?,
        None => builder.nested(value)?,
    }
    Ok(builder.finish())
}

/// Collects the entries of a JSON file as the rows of a CSV table.
struct TableBuilder<'a> {
    source: &'a Source,
    /// Each with the offset in the file that it comes from.
    rows: Vec<(usize, Vec<String>)>,
}

impl TableBuilder<'_> {
    fn push(&mut self, from: &RawValue, cells: impl IntoIterator<Item = String>) {
        self.rows.push((self.source.span_of(from.get()).start, cells.into_iter().collect()));
    }

    fn header<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) {
        self.rows.insert(0, (0, names.into_iter().map(str::to_owned).collect()));
    }

    fn object<'a>(&self, value: &'a RawValue) -> Result<Object<'a>, InputError> {
        object(value).ok_or_else(|| {
            let error = self.source.error_at(self.source.span_of(value.get()), "this is not a demand");
            error.with_help(r#"give GNPy's services, or a list such as [{"source": "a", "target": "b", "weight": 2}]"#)
        })
    }

    /// A list of objects, whose keys are the columns.
    fn records(&mut self, items: &[&RawValue]) -> Result<(), InputError> {
        let mut keys = BTreeSet::new();
        for item in items {
            keys.extend(self.object(item)?.into_keys());
            if keys.len() > MOST_COLUMNS {
                let cause = format!("the demands have over {MOST_COLUMNS} different keys");
                return Err(self.source.error_at(self.source.span_of(item.get()), cause));
            }
        }
        for item in items {
            let members = self.object(item)?;
            self.push(
                item,
                keys.iter().map(|key| members.get(key).map_or(String::new(), |value| text(value))),
            );
        }
        self.header(keys.iter().map(String::as_str));
        Ok(())
    }

    /// For each source, an object of targets and weights.
    fn nested(&mut self, value: &RawValue) -> Result<(), InputError> {
        for (from, targets) in self.object(value)? {
            for (to, weight) in self.object(targets)? {
                self.push(weight, [from.clone(), to, text(weight)]);
            }
        }
        self.rows.sort_by_key(|&(offset, _)| offset);
        self.header(["source", "target", "weight"]);
        Ok(())
    }

    /// GNPy's services. Their bandwidth is in bit/s.
    fn services(
        &mut self,
        services: &RawValue,
        both_ways: bool,
        unread: &mut UnreadKeys,
    ) -> Result<(), InputError> {
        for item in list(services).unwrap_or_else(|| vec![services]) {
            let service = self.object(item)?;
            let constraints =
                get(&service, "path-constraints").and_then(object).unwrap_or_default();
            let line = get(&constraints, "te-bandwidth").and_then(object).unwrap_or_default();
            unread.note(filled_keys(&service), &SERVICE_KEYS);
            unread.note(filled_keys(&constraints), &["te-bandwidth"]);
            unread.note(filled_keys(&line), &["path_bandwidth", "technology"]);
            let gbps = get(&line, "path_bandwidth").map(text).map_or(String::new(), |bits| {
                bits.parse::<f64>().map_or(bits, |bits| format!("{:e}", bits / 1e9))
            });
            let [from, to] = ["source", "destination"]
                .map(|key| get(&service, key).map(text).unwrap_or_default());
            self.push(item, [from.clone(), to.clone(), gbps.clone()]);
            if !both_ways && get(&service, "bidirectional").is_some_and(|it| text(it) == "true") {
                self.push(item, [to, from, gbps]);
            }
        }
        // The column is left out where no service has a bandwidth, so that each counts once.
        let has_rates = self.rows.iter().any(|(_, cells)| !cells[2].is_empty());
        self.header(["source", "destination"].into_iter().chain(has_rates.then_some("gbps")));
        Ok(())
    }

    /// Writes the table. Where it can, it puts each row on the line of its JSON entry, so that
    /// error messages give the right line.
    fn finish(self) -> Source {
        let (mut table, mut seen, mut line, mut written) = (String::new(), 0, 0_usize, 0);
        for (offset, cells) in self.rows {
            line += self.source.text()[seen..offset].matches('\n').count();
            table += &"\n".repeat(line.saturating_sub(written));
            (seen, written) = (offset, written.max(line) + 1);
            let quoted = cells.iter().map(|cell| format!("\"{}\"", cell.replace('"', "\"\"")));
            table += &(quoted.collect::<Vec<_>>().join(",") + "\n");
        }
        Source::new(self.source.name(), table)
    }
}

fn object(value: &RawValue) -> Option<Object<'_>> {
    serde_json::from_str(value.get()).ok()
}

fn list(value: &RawValue) -> Option<Vec<&RawValue>> {
    serde_json::from_str(value.get()).ok()
}

/// The value under `key` in any letter case, with or without the module that YANG puts first.
fn get<'a>(members: &Object<'a>, key: &str) -> Option<&'a RawValue> {
    members
        .iter()
        .find(|(name, value)| is_key(name, key) && value.get() != "null")
        .map(|(_, value)| *value)
}

/// The keys whose values say anything.
fn filled_keys<'a>(members: &'a Object<'_>) -> impl Iterator<Item = &'a String> {
    members.iter().filter(|(_, value)| !is_empty(value)).map(|(key, _)| key)
}

/// A string's content, or else the value as it is written, on one line.
fn text(value: &RawValue) -> String {
    let content = serde_json::from_str::<Option<String>>(value.get());
    content.map_or_else(|_| value.get().to_owned(), Option::unwrap_or_default).replace('\n', " ")
}

/// Whether there is nothing in it but `null`.
fn is_empty(value: &RawValue) -> bool {
    fn holds_nothing(value: &serde_json::Value) -> bool {
        match value {
            serde_json::Value::Array(items) => items.iter().all(holds_nothing),
            serde_json::Value::Object(members) => members.values().all(holds_nothing),
            other => other.is_null() || other == "null",
        }
    }
    serde_json::from_str(value.get()).is_ok_and(|value| holds_nothing(&value))
}
