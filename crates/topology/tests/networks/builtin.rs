use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::PathBuf;

use eonsim_topology::{Node, ReadOptions, Topology, builtins, large_builtins};
use serde_json::Value;

use crate::{assert_round_trip, assert_warned, outline};

/// Name, source file, nodes, links and km.
const FACTS: [(&str, &str, usize, usize, f64); 9] = [
    ("euro28", "euro28.dot", 28, 41, 25630.0),
    ("nsfnet", "nsfnet_deeprmsa_directed.json", 14, 22, 21300.0),
    ("cost239", "cost239_deeprmsa_directed.json", 11, 26, 30090.0),
    ("cost239-ptrnet", "cost239_ptrnet_real_undirected.json", 11, 26, 14954.0),
    ("usnet", "usnet_ptrnet_undirected.json", 24, 43, 43000.0),
    ("usnet-gcn", "usnet_gcnrnn_directed.json", 24, 43, 13216.0),
    ("jpn48", "jpn48_undirected.json", 48, 82, 12576.0),
    ("tataind", "tataind_undirected.json", 143, 181, 36141.0),
    ("usa100", "usa100_undirected.json", 100, 171, 70412.0),
];

fn shared(file: &str) -> PathBuf {
    let folder = std::env::var_os("EONSIM_SHARED").expect("EONSIM_SHARED names the shared folder");
    PathBuf::from(folder).join("topologies").join(file)
}

#[test]
fn built_in_networks_have_their_published_sizes() {
    let builtins = || builtins().chain(large_builtins());
    assert!(builtins().map(|(name, _)| name).eq(FACTS.map(|facts| facts.0)));
    for ((name, file, nodes, links, km), (_, description)) in FACTS.into_iter().zip(builtins()) {
        let network = Topology::builtin(name).unwrap();
        assert_eq!(
            (network.nodes().len(), network.links().len(), network.total_km()),
            (nodes, links, km)
        );
        assert!(description.contains(&format!("{nodes} nodes and {links} links")));
        assert!(network.credit().unwrap().contains(file));
        assert_warned(&network, &[]);
        assert_round_trip(&network);
    }
    assert!(Topology::builtin("euro29").is_none());
}

#[test]
#[ignore = "reads the shared folder"]
fn shared_sources_match_the_built_in_networks_link_by_link() {
    let euro28 = Topology::builtin("euro28").unwrap();
    let source = Topology::read(&shared("euro28.dot"), &ReadOptions::default()).unwrap();
    assert!(euro28.nodes().iter().map(Node::name).eq(source.nodes().iter().map(Node::name)));
    assert_eq!(euro28.links(), source.links());
    let cities = |network: &Topology| -> BTreeSet<BTreeSet<String>> {
        let city = |node: usize| {
            let node = &network.nodes()[node];
            node.label().unwrap_or(node.name()).to_owned()
        };
        network.links().iter().map(|link| [link.from(), link.to()].map(city).into()).collect()
    };
    let nobel = Topology::read(&shared("nobel-eu.txt"), &ReadOptions::default()).unwrap();
    assert_eq!(cities(&euro28), cities(&nobel));

    for (name, file, ..) in &FACTS[1..] {
        let network = Topology::builtin(name).unwrap();
        let source: Value = serde_json::from_slice(&fs::read(shared(file)).unwrap()).unwrap();
        let ids = source["nodes"].as_array().unwrap().iter().map(|node| node["id"].to_string());
        assert!(ids.eq(network.nodes().iter().map(|node| node.name())), "{name}");
        let mut seen = HashSet::new();
        let mut expected = Vec::new();
        for link in source["links"].as_array().unwrap() {
            let [from, to, km] =
                ["source", "target", "distance"].map(|key| link[key].as_f64().unwrap());
            if !seen.contains(&format!("{to}-{from}:{km}")) {
                expected.push(format!("{from}-{to}:{km}"));
                seen.extend(expected.last().cloned());
            }
        }
        assert_eq!(outline(&network), expected.join(" "), "{name}");
    }
}

#[test]
#[ignore = "reads the shared folder"]
fn shared_dot_files_have_their_expected_counts() {
    let table = fs::read_to_string(shared("expected.csv")).unwrap();
    let rows = table.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let rows: Vec<_> = rows.filter(|row| row[1] == "dot").collect();
    assert!(rows.len() >= 3);
    for row in rows {
        let network = Topology::read(&shared(row[0]), &ReadOptions::default()).unwrap();
        let found = [
            network.nodes().len() as f64,
            network.links().len() as f64,
            network.total_km(),
            network.links_without_km() as f64,
            network.components() as f64,
        ];
        let expected: Vec<f64> = row[2..7].iter().map(|cell| cell.parse().unwrap()).collect();
        assert_eq!(found[..], expected, "{}", row[0]);
    }
}
