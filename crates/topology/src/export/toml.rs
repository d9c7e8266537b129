//! Writes our own TOML format.

use std::collections::BTreeSet;

use crate::{Band, Fibre, Link, Node, Span, Topology};

impl Topology {
    /// The network in our TOML format, which reads back to the same nodes, links, slots, bands,
    /// cores, risk groups and credit. The format has no demands.
    pub fn to_toml(&self) -> String {
        let mut text = String::new();
        if let Some(credit) = &self.credit {
            text += &format!("credit = {}\n", quoted(credit));
        }
        let directed = !self.links.iter().all(Link::is_symmetric);
        if directed {
            text += "directed = true\n";
        }
        if let Some(slots) = self.slots {
            text += &format!("slots = {slots}\n");
        }
        text.extend(self.bands().map(|bands| format!("bands = {}\n", list(bands, band))));
        text.extend(self.cores.map(|cores| format!("cores = {cores}\n")));
        text += "nodes = [\n";
        text.extend(self.nodes.iter().map(node_line));
        text += "]\nlinks = [\n";
        for link in &self.links {
            let (from, to) = (&self.nodes[link.from], &self.nodes[link.to]);
            text += &link_line(
                from,
                to,
                &link.forward,
                &link.risk_groups,
                directed && link.is_symmetric(),
            );
            if let Some(backward) = link.backward().filter(|_| !link.is_symmetric()) {
                text += &link_line(to, from, backward, &link.risk_groups, false);
            }
        }
        text + "]\n"
    }
}

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

/// The shortest form that reads back exactly.
fn number(value: f64) -> String {
    let text = format!("{value:?}");
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

fn list<T>(items: &[T], item: fn(&T) -> String) -> String {
    format!("[{}]", items.iter().map(item).collect::<Vec<_>>().join(", "))
}

fn band(band: &Band) -> String {
    match (quoted(band.name()), band.slots()) {
        (name, Some(slots)) => format!("{{ name = {name}, slots = {slots} }}"),
        (name, None) => name,
    }
}

fn span(span: &Span) -> String {
    let details = Span::DETAILS.map(|(key, _)| key).into_iter().zip(span.details);
    let stated = [("loss_db", span.loss_db)].into_iter().chain(details);
    let stated = stated.filter_map(|(key, value)| Some(format!(", {key} = {}", number(value?))));
    match (number(span.km), stated.collect::<String>()) {
        (km, rest) if rest.is_empty() => km,
        (km, rest) => format!("{{ km = {km}{rest} }}"),
    }
}

fn risk_groups(names: &BTreeSet<String>) -> Option<String> {
    let names = Vec::from_iter(names);
    (!names.is_empty()).then(|| format!(", srlg = {}", list(&names, |name| quoted(name))))
}

fn node_line(node: &Node) -> String {
    let mut line = format!("  {{ id = {}", quoted(&node.name));
    line.extend(node.label().map(|label| format!(", label = {}", quoted(label))));
    for (key, value) in node.coordinates() {
        line += &format!(", {key} = {}", number(value));
    }
    line.extend(node.weight.map(|weight| format!(", weight = {}", number(weight))));
    line.extend((!node.endpoint).then_some(", endpoint = false"));
    line.extend(risk_groups(&node.risk_groups));
    line + " },\n"
}

fn link_line(
    from: &Node,
    to: &Node,
    fibre: &Fibre,
    groups: &BTreeSet<String>,
    two_way_among_arcs: bool,
) -> String {
    let mut line = format!("  {{ from = {}, to = {}", quoted(&from.name), quoted(&to.name));
    line.extend(fibre.km.map(|km| format!(", km = {}", number(km))));
    line.extend(fibre.slots.map(|slots| format!(", slots = {slots}")));
    if let Some(free) = fibre.free() {
        let ranges: Vec<_> = free.iter().map(|range| [range.start, range.end]).collect();
        line += &format!(", free = {ranges:?}");
    }
    line.extend(fibre.bands().map(|bands| format!(", bands = {}", list(bands, band))));
    line.extend(fibre.cores.map(|cores| format!(", cores = {cores}")));
    line.extend(fibre.spans().map(|spans| format!(", spans = {}", list(spans, span))));
    line.extend(risk_groups(groups));
    line.extend(two_way_among_arcs.then_some(", directed = false"));
    line + " },\n"
}
