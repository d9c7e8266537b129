//! SNDlib's native format: sections in parentheses, with a node, link or demand on each line.

use eonsim_input::{InputError, Source};

use super::Format;
use super::attributes::number;
use super::sndlib::{ANY_PATH, Instance, Point};
use crate::builder::{Builder, Owner, TextSpan};

pub(super) const FORMAT: Format =
    Format { name: "SNDlib native", extensions: &[], recognises, read };

/// No line has anything that we read beyond this many words.
const WORDS_READ: usize = 10;

/// The lines that have content, without their comments.
fn lines(source: &Source) -> impl Iterator<Item = &str> {
    let content = source.text().lines().map(|line| line.split('#').next().unwrap_or(line).trim());
    content.filter(|line| !line.is_empty())
}

/// Each parenthesis is a word by itself.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let pieces = line.split_whitespace().flat_map(|word| word.split_inclusive(['(', ')']));
    pieces
        .flat_map(|piece| {
            let (word, parenthesis) = piece.split_at(piece.trim_end_matches(['(', ')']).len());
            [word, parenthesis]
        })
        .filter(|word| !word.is_empty())
}

fn recognises(source: &Source) -> bool {
    lines(source).next().is_some_and(|line| {
        let line = line.to_ascii_lowercase();
        line.starts_with("?sndlib")
            || matches!(words(&line).take(3).collect::<Vec<_>>()[..], ["nodes" | "meta", "("])
    })
}

fn read(builder: &mut Builder<'_>) -> Result<(), InputError> {
    let source = builder.source;
    let mut instance = Instance::default();
    let mut lines = lines(source).skip_while(|line| line.starts_with('?'));
    while let Some(heading) = lines.next() {
        let error = |cause| source.error_at(source.span_of(heading), cause);
        let name = match words(heading).take(4).collect::<Vec<_>>()[..] {
            [_, "(", ")"] => continue,
            [name, "("] => name.to_ascii_uppercase(),
            _ => String::new(),
        };
        if !["META", "NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS"].contains(&&*name) {
            return Err(error("expected a section of an SNDlib network, such as `NODES (`"));
        }
        let mut depth = 1;
        loop {
            let line = lines.next().ok_or_else(|| error("this section has no closing `)`"))?;
            match &*name {
                _ if line == ")" && depth == 1 => break,
                "META" => {
                    let (key, value) = line.split_once('=').unwrap_or_default();
                    // These describe how the demands were measured.
                    if !["granularity", "time", "unit", "origin"].contains(&key.trim()) {
                        let offset = source.span_of(line).start;
                        builder.report_unused(Owner::Network, key.trim(), value, offset);
                    }
                }
                "ADMISSIBLE_PATHS" => {
                    if depth == 1 {
                        builder.warn_unused(&name, ANY_PATH, source.span_of(line).start);
                    }
                    depth += line.matches('(').count();
                    depth = depth.saturating_sub(line.matches(')').count()).max(1);
                }
                section => read_line(builder, &mut instance, section, line)?,
            }
        }
    }
    instance.finish(builder)
}

fn read_line(
    builder: &mut Builder<'_>,
    instance: &mut Instance,
    section: &str,
    line: &str,
) -> Result<(), InputError> {
    let source = builder.source;
    let span = |part: &str| -> TextSpan { source.span_of(part) };
    let mut ends = |from, to| {
        Ok::<_, InputError>([
            builder.referenced_node(from, span(from))?,
            builder.referenced_node(to, span(to))?,
        ])
    };
    match (section, &words(line).take(WORDS_READ).collect::<Vec<_>>()[..]) {
        ("NODES", [id] | [id, "(", ")", ..]) => builder.declare_node(id, span(id)).map(drop),
        ("NODES", [id, "(", x, y, ")"] | [id, "(", x, y, ")", "(", ..]) => {
            let node = builder.declare_node(id, span(id))?;
            instance.points.push(Point {
                node,
                x: number(x.trim_end_matches(',')),
                y: number(y),
                span: span(line),
            });
            Ok(())
        }
        ("LINKS", [_, "(", from, to, ")", values @ ..]) => {
            let ends = ends(from, to)?;
            let edge = builder.plain_edge(ends, true, span(line))?;
            instance.links.push(ends);
            if let Some(capacity) = values.first() {
                builder.check_equal_capacity(
                    "pre_installed_capacity",
                    number(capacity),
                    span(line).start,
                );
            }
            for (name, cost) in ["routingCost", "setupCost"].into_iter().zip(values.iter().skip(2))
            {
                builder.offer_length(edge, name, number(cost), span(cost));
            }
            Ok(())
        }
        ("DEMANDS", [_, "(", from, to, ")", _routing_unit, value, rest @ ..]) => {
            let ends = ends(from, to)?;
            if rest.first().is_some_and(|limit| number(limit).is_finite()) {
                builder.warn_unused("max_path_length", ANY_PATH, span(line).start);
            }
            builder.demand(ends, number(value), span(value))
        }
        _ => Err(source.error_at(
            span(line),
            match section {
                "NODES" => "expected a node: id ( longitude latitude )",
                "LINKS" => "expected a link: id ( source target ) and its capacities and costs",
                _ => "expected a demand: id ( source target ) routing_unit value max_path_length",
            },
        )),
    }
}
