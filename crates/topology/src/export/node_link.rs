//! Writes the node-link JSON of networkx, with a node or link on each line.

use serde_json::{Value, json};

use super::losses::summed_demands;
use crate::{Fibre, Link, Node, Topology, band};

pub(super) fn write(network: &Topology) -> String {
    let directed = !network.links.iter().all(Link::is_symmetric);
    let arcs = || network.links.iter().flat_map(|it| it.arcs().take(if directed { 2 } else { 1 }));
    let mut pairs = std::collections::HashSet::new();
    let multigraph = !arcs().all(|(from, to, _)| {
        pairs.insert(if directed || from < to { (from, to) } else { (to, from) })
    });
    let edge = |(from, to, fibre): (usize, usize, &Fibre)| {
        let [source, target] = [from, to].map(|node| network.nodes[node].name());
        without_nulls(json!({
            "source": source, "target": target, "km": fibre.km, "slots": fibre.slots,
            "bands": fibre.bands().map(band::text), "cores": fibre.cores,
        }))
    };
    format!(
        "{{\n  \"directed\": {directed},\n  \"multigraph\": {multigraph},\n  \"graph\": {},\n  \
         \"nodes\": {},\n  \"edges\": {}\n}}\n",
        graph(network),
        list(network.nodes.iter().map(node)),
        list(arcs().map(edge)),
    )
}

fn graph(network: &Topology) -> Value {
    let mut demands = Value::Null;
    for ((from, to), weight) in summed_demands(network) {
        demands[network.nodes[from].name()][network.nodes[to].name()] = weight.into();
    }
    without_nulls(json!({
        "credit": network.credit, "slots": network.slots, "bands": network.bands().map(band::text),
        "cores": network.cores, "demands": demands,
    }))
}

fn node(node: &Node) -> Value {
    let endpoint = (!node.endpoint).then_some(false);
    let mut object = without_nulls(
        json!({ "id": node.name, "label": node.label, "weight": node.weight, "endpoint": endpoint }),
    );
    node.coordinates().into_iter().for_each(|(key, value)| object[key] = value.into());
    object
}

fn without_nulls(mut object: Value) -> Value {
    object.as_object_mut().into_iter().for_each(|it| it.retain(|_, value| !value.is_null()));
    object
}

fn list(items: impl Iterator<Item = Value>) -> String {
    let lines: Vec<_> = items.map(|item| format!("    {item}")).collect();
    format!("[\n{}\n  ]", lines.join(",\n"))
}
