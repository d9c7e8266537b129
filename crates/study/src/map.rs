//! A network as a map.

use eonsim_figure::{MapLink, NetworkMap};
use eonsim_topology::{Node, Position, Topology};

/// A map of the network. `value` gives the number from 0 to 1, if any, that colours the link with
/// that index.
pub fn network_map(topology: &Topology, value: impl Fn(usize) -> Option<f64>) -> NetworkMap {
    let mut map = NetworkMap::default().show_lengths("km");
    for (node, position) in topology.nodes().iter().zip(projected(topology.nodes())) {
        map = map.node(node.label().unwrap_or(node.name()), position);
    }
    for (index, link) in topology.links().iter().enumerate() {
        let line = MapLink::new(link.from(), link.to());
        let line = link.km().map_or(line, |km| line.length(km));
        let line = value(index).map_or(line, |value| line.value(value));
        map = map.link(if link.backward().is_some() { line } else { line.one_way() });
    }
    map
}

/// An equirectangular projection, true to scale at the middle latitude. Positions in a drawing
/// are used only if no node is on the globe.
fn projected(nodes: &[Node]) -> Vec<Option<(f64, f64)>> {
    let on_globe = |node: &Node| {
        node.position().filter(|at| matches!(at, Position::Geographic { .. })).map(Position::xy)
    };
    let (mut east, north): (Vec<f64>, Vec<f64>) = nodes.iter().filter_map(on_globe).unzip();
    if east.is_empty() {
        return nodes.iter().map(|node| node.position().map(Position::xy)).collect();
    }
    // The map is cut at the widest range of longitude without a node.
    east.iter_mut().for_each(|longitude| *longitude = longitude.rem_euclid(360.0));
    east.sort_by(f64::total_cmp);
    east.push(east[0] + 360.0);
    let gap = east.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    let cut = gap.map_or(0.0, |gap| gap[0].midpoint(gap[1]));
    let extreme = |pick| north.iter().copied().reduce(pick).unwrap_or(0.0);
    let middle = extreme(f64::min as fn(f64, f64) -> f64).midpoint(extreme(f64::max));
    let project = |(longitude, latitude): (f64, f64)| {
        ((longitude - cut).rem_euclid(360.0) * middle.to_radians().cos(), latitude)
    };
    nodes.iter().map(|node| on_globe(node).map(project)).collect()
}
