//! SimEON's networks: `node = id type architecture regenerators` under `[nodes]`, and arcs as
//! `-> = from to km` under `[links]`.

use eonsim_input::{InputError, Source};

use super::Format;
use super::attributes::number;
use crate::builder::{Builder, Owner, UnusedCategory};

pub(super) const FORMAT: Format = Format { name: "SimEON", extensions: &[], recognises, read };

/// The lines that have content, without their comments.
fn lines(source: &Source) -> impl Iterator<Item = &str> {
    let content = source.text().lines().map(|line| line.split('#').next().unwrap_or(line).trim());
    content.filter(|line| !line.is_empty())
}

fn recognises(source: &Source) -> bool {
    let is_arc = |line: &str| line.split_once('=').is_some_and(|(key, _)| key.trim() == "->");
    lines(source).next().is_some_and(|line| line.starts_with('[')) && lines(source).any(is_arc)
}

fn read(builder: &mut Builder<'_>) -> Result<(), InputError> {
    let (source, mut section) = (builder.source, String::new());
    for line in lines(source) {
        let span = source.span_of(line);
        if let Some(name) = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            section = name.trim().to_ascii_lowercase();
            continue;
        }
        let Some((key, value)) = line.split_once('=') else {
            return Err(source.error_at(span, "expected a `[section]` or `key = value`"));
        };
        let words: Vec<_> = value.split_whitespace().take(5).collect();
        match (section.as_str(), key.trim(), &words[..]) {
            ("nodes", "node", [id, equipment @ ..]) if equipment.len() < 4 => {
                builder.declare_node(id, source.span_of(id))?;
                let differs = |at: usize, usual| {
                    equipment.get(at).is_some_and(|it| !it.eq_ignore_ascii_case(usual))
                };
                if differs(0, "transparent") {
                    builder.report_unused(Owner::Node, "regenerators", equipment[0], span.start);
                }
                if differs(1, "ss") {
                    builder.list_unused(UnusedCategory::EQUIPMENT, equipment[1], span.start);
                }
            }
            ("links", "->", [from, to, km]) => {
                let mut end = |id| builder.referenced_node(id, source.span_of(id));
                let ends = [end(from)?, end(to)?];
                let edge = builder.plain_edge(ends, true, span)?;
                builder.offer_length(edge, "km", number(km), source.span_of(km));
            }
            (_, "node", _) => {
                let cause = "expected `node = id type architecture regenerators`, under [nodes]";
                return Err(source.error_at(span, cause));
            }
            (_, "->", _) => {
                return Err(source.error_at(span, "expected `-> = from to km`, under [links]"));
            }
            (_, key, _) => builder.list_unused(UnusedCategory::SIMULATION, key, span.start),
        }
    }
    Ok(())
}
