//! What networkx's `write_edgelist` writes by default: `a b {'weight': 2.5}`.

use eonsim_input::{InputError, Source};

use crate::builder::Builder;
use crate::formats::attributes::{Attribute, MAX_PARTS, describe_edge};

fn lines(source: &Source) -> impl Iterator<Item = &str> {
    source.text().lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// The text before a dictionary, and the text inside it.
fn split_at_dictionary(line: &str) -> Option<(&str, &str)> {
    line.strip_suffix('}')?
        .split_once('{')
        .filter(|(_, inside)| inside.is_empty() || inside.contains(':'))
}

pub(super) fn recognises(source: &Source) -> bool {
    lines(source).next().and_then(split_at_dictionary).is_some()
}

pub(super) fn read(builder: &mut Builder<'_>) -> Result<(), InputError> {
    let source = builder.source;
    for line in lines(source) {
        let (ends, dictionary) = split_at_dictionary(line).unwrap_or_default();
        let ends = ends.split([' ', '\t', ',', ';']).filter(|end| !end.is_empty());
        let [from, to] = ends.take(3).collect::<Vec<_>>()[..] else {
            let cause = "expected two nodes and their link's attributes, as in a b {'km': 80}";
            return Err(source.error_at(source.span_of(line), cause));
        };
        let mut end = |name| builder.node(name, source.span_of(name)).map(|(node, _)| node);
        let ends = [end(from)?, end(to)?];
        let edge = builder.plain_edge(ends, true, source.span_of(line))?;
        let attributes: Vec<_> = entries(dictionary)
            .filter_map(|entry| entry.split_once(':'))
            .filter(|(_, value)| value.trim() != "None")
            .take(MAX_PARTS + 1)
            .map(|(name, value)| Attribute {
                name: bare(name).into(),
                value: bare(value).into(),
                span: source.span_of(value.trim()),
            })
            .collect();
        if attributes.len() > MAX_PARTS {
            return Err(builder.over_limit(
                source.span_of(line),
                MAX_PARTS,
                "attributes on a link",
            ));
        }
        describe_edge(builder, edge, &attributes)?;
    }
    Ok(())
}

/// Splits at the commas that are outside quotes and brackets, and not inside a number.
fn entries(dictionary: &str) -> impl Iterator<Item = &str> {
    let (mut quote, mut escaped, mut depth, mut offset) = (None, false, 0_isize, 0);
    dictionary.split(move |character: char| {
        offset += character.len_utf8();
        match (character, quote) {
            _ if std::mem::take(&mut escaped) => {}
            ('\\', _) => escaped = true,
            (_, Some(open)) => quote = quote.filter(|_| open != character),
            ('\'' | '"', _) => quote = Some(character),
            ('(' | '[' | '{', _) => depth += 1,
            (')' | ']' | '}', _) => depth -= 1,
            (',', _) => return depth == 0 && !dictionary[offset..].starts_with(char::is_numeric),
            _ => {}
        }
        false
    })
}

/// A key or value without its quotes, or without the type that NumPy writes around a number.
fn bare(text: &str) -> &str {
    let text = text.trim();
    let wrapped = text.strip_prefix("np.").and_then(|rest| rest.strip_suffix(')')?.split_once('('));
    wrapped.map_or(text, |(_, number)| number).trim_matches(['\'', '"'])
}
