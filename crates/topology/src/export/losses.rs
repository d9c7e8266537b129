//! What an export loses, found by comparing the network with the copy that is read back.

use std::collections::BTreeMap;

use crate::{Fibre, Link, Node, Topology};

pub(super) fn between(original: &Topology, copy: &Topology) -> Vec<&'static str> {
    let nodes_differ = |same: fn(&Node, &Node) -> bool| {
        original.nodes.len() != copy.nodes.len()
            || !original.nodes.iter().zip(&copy.nodes).all(|(one, other)| same(one, other))
    };
    let both = [original, copy];
    [
        ("some characters of node ids", nodes_differ(|a, b| a.name == b.name)),
        ("some characters of node labels", nodes_differ(|a, b| a.label == b.label)),
        ("node positions", nodes_differ(|a, b| a.position == b.position)),
        ("node weights", nodes_differ(|a, b| a.weight == b.weight)),
        ("which nodes are endpoints", nodes_differ(|a, b| a.endpoint == b.endpoint)),
        (
            "lengths that differ by direction (they read back as one length)",
            arcs_differ(both, |fibre| fibre.km.map(f64::to_bits)),
        ),
        ("the slots of links", original.slots != copy.slots || arcs_differ(both, |it| it.slots)),
        (
            "which slots are free",
            arcs_differ(both, |fibre| {
                Some(fibre.free()?.iter().map(|it| (it.start, it.end)).collect::<Vec<_>>())
            }),
        ),
        (
            "the bands and cores",
            (&original.bands, original.cores) != (&copy.bands, copy.cores)
                || arcs_differ(both, |fibre| (fibre.bands.clone(), fibre.cores)),
        ),
        ("the spans", arcs_differ(both, |fibre| fibre.spans().map(<[_]>::len))),
        ("the shared-risk groups", original.risk_groups() != copy.risk_groups()),
        ("the demands", summed_demands(original) != summed_demands(copy)),
        ("the credit", original.credit != copy.credit),
    ]
    .into_iter()
    .filter_map(|(property, lost)| lost.then_some(property))
    .collect()
}

/// Whether a property of the arcs differs between two networks. Order is ignored, because parallel
/// arcs may pair up in another way.
fn arcs_differ<T: Ord>(networks: [&Topology; 2], property: impl Fn(&Fibre) -> T) -> bool {
    let [one, other] = networks.map(|network| {
        let arcs = network.links.iter().flat_map(Link::arcs);
        let mut values: Vec<_> =
            arcs.map(|(from, to, fibre)| (from, to, property(fibre))).collect();
        values.sort_unstable();
        values
    });
    one != other
}

pub(super) fn summed_demands(network: &Topology) -> BTreeMap<(usize, usize), f64> {
    let mut sums = BTreeMap::new();
    for &(from, to, weight) in &network.demands {
        *sums.entry((from, to)).or_insert(0.0) += weight;
    }
    sums
}
