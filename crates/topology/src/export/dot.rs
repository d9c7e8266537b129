//! Writes Graphviz DOT.

use crate::formats::unescaped;
use crate::{Link, Node, Position, Topology, band};

pub(super) fn write(network: &Topology) -> String {
    let directed = !network.links.iter().all(Link::is_symmetric);
    let (kind, operator) = if directed { ("digraph", "->") } else { ("graph", "--") };
    let mut text = format!("{kind} {{\n");
    text.extend(network.credit().map(|credit| format!("  credit={};\n", quoted(credit))));
    text.extend(network.slots.map(|slots| format!("  slots={slots};\n")));
    text.extend(network.bands().map(|bands| format!("  bands={};\n", quoted(&band::text(bands)))));
    text.extend(network.cores.map(|cores| format!("  cores={cores};\n")));
    text.extend(network.nodes.iter().map(node_line));
    for link in &network.links {
        for (from, to, fibre) in link.arcs().take(if link.is_symmetric() { 1 } else { 2 }) {
            let [from, to] = [from, to].map(|node| quoted(&network.nodes[node].name));
            let attributes = [
                fibre.km.map(|km| format!("km={km}")),
                fibre.slots.map(|slots| format!("slots={slots}")),
                fibre.bands().map(|bands| format!("bands={}", quoted(&band::text(bands)))),
                fibre.cores.map(|cores| format!("cores={cores}")),
                (directed && link.is_symmetric()).then(|| "dir=both".to_owned()),
            ];
            text += &statement(&format!("{from} {operator} {to}"), attributes);
        }
    }
    text + "}\n"
}

fn node_line(node: &Node) -> String {
    let position = node.position.map(|position| match position {
        Position::Geographic { longitude, latitude } => {
            format!("longitude={longitude}, latitude={latitude}, pos=\"{longitude},{latitude}\"")
        }
        Position::Plane { x, y } => format!("pos=\"{x},{y}\""),
    });
    statement(
        &quoted(&node.name),
        [
            node.label().map(|it| format!("label={}", quoted_label(it))),
            position,
            node.weight.map(|weight| format!("weight={weight}")),
            (!node.endpoint).then(|| "endpoint=false".to_owned()),
        ],
    )
}

fn statement(subject: &str, attributes: impl IntoIterator<Item = Option<String>>) -> String {
    match attributes.into_iter().flatten().collect::<Vec<_>>().join(", ") {
        list if list.is_empty() => format!("  {subject};\n"),
        list => format!("  {subject} [{list}];\n"),
    }
}

/// Quotes a label. Graphviz replaces HTML entities in labels, so text that looks like one is
/// escaped.
fn quoted_label(text: &str) -> String {
    if unescaped(text) == text { quoted(text) } else { quoted(&text.replace('&', "&amp;")) }
}

/// Quotes text. DOT cannot express an odd number of backslashes before a quote or the end of a
/// line, so one is added there.
fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    let mut odd = false;
    for character in text.chars() {
        quoted.extend((odd && matches!(character, '"' | '\n' | '\r')).then_some('\\'));
        quoted.extend((character == '"').then_some('\\'));
        quoted.push(character);
        odd = character == '\\' && !odd;
    }
    quoted + if odd { "\\\"" } else { "\"" }
}
