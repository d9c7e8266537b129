//! Reading, generating and writing networks.

mod accounting;
mod builtin;
mod distance_matrix;
mod dot;
mod edge_list;
mod equipment;
mod every_format;
mod export;
mod fuzz;
mod gabriel;
mod gexf;
mod gml;
mod gnpy_equipment;
mod json;
mod meanings;
mod native;
mod node_table;
mod other_habits;
mod risk_groups;
mod simulators;
mod sndlib;
mod writers;
mod xml;

use eonsim_input::{InputError, Source};
use eonsim_topology::{ReadOptions, Topology};

/// The name has no extension, so the content alone tells the format.
fn read(text: &str) -> Result<Topology, InputError> {
    Topology::from_source(&Source::new("net", text), &ReadOptions::default())
}

/// The links as `a-b:km`, or `a>b:km` if one-way.
fn outline(network: &Topology) -> String {
    let links = network.links().iter().map(|link| {
        let [from, to] = [link.from(), link.to()].map(|node| network.nodes()[node].name());
        let sign = if link.backward().is_some() { '-' } else { '>' };
        let km = link.forward().km().map_or(String::new(), |km| format!(":{km}"));
        format!("{from}{sign}{to}{km}")
    });
    links.collect::<Vec<_>>().join(" ")
}

fn labels(network: &Topology) -> Vec<&str> {
    network.nodes().iter().filter_map(|node| node.label()).collect()
}

#[track_caller]
fn assert_refused(text: &str, expected: &str) {
    let error = read(text).map(|network| network.links().len()).expect_err(expected).to_string();
    assert!(error.contains(expected), "wanted {expected:?} in: {error}");
}

#[track_caller]
fn assert_warned(network: &Topology, expected: &[&str]) {
    let warnings = network.warnings();
    assert_eq!(warnings.len(), expected.len(), "{warnings:?}");
    for (warning, expected) in warnings.iter().zip(expected) {
        assert!(warning.contains(expected), "{warning}");
    }
}

#[track_caller]
fn assert_round_trip(network: &Topology) {
    let text = network.to_toml();
    let again = read(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!((again.nodes(), again.links()), (network.nodes(), network.links()), "{text}");
    assert_eq!((again.bands(), again.cores()), (network.bands(), network.cores()));
    assert_eq!((again.slots(), again.credit()), (network.slots(), network.credit()));
}
