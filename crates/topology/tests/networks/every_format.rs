use std::path::Path;

use eonsim_input::Source;
use eonsim_topology::{ReadOptions, Topology};

use crate::writers::every_format;
use crate::{assert_refused, read};

#[test]
fn all_formats_agree_on_a_random_network() {
    let original = Topology::gabriel(40, 7).unwrap();
    let links: Vec<_> =
        original.links().iter().map(|it| (it.from(), it.to(), it.km().unwrap().round())).collect();
    for (format, text) in every_format(40, &links) {
        let mut options = ReadOptions::default();
        if format.starts_with("SNDlib") {
            options = options.length_attribute("routingCost");
        }
        let network = Topology::from_source(&Source::new("misnamed.json", text.clone()), &options);
        // An edge list has no mark of its own, so there the extension decides.
        let network = if format == "edge list" { read(&text) } else { network }.unwrap();
        let id = |node: usize| network.nodes()[node].name().parse::<usize>().unwrap();
        let found: Vec<_> = network
            .links()
            .iter()
            .map(|it| (id(it.from()), id(it.to()), it.km().unwrap()))
            .collect();
        assert_eq!((network.nodes().len(), &found), (40, &links), "{format}");
    }
}

#[test]
fn too_many_nodes_are_refused() {
    for (_, text) in every_format(100_001, &[(0, 1, 1.0)]) {
        assert_refused(&text, "over the limit of 100000 nodes");
    }
}

#[test]
fn too_many_links_are_refused() {
    // GNPy's fibres are one-way here, so they pass the early count and meet the last one.
    for (_, text) in every_format(2, &vec![(0, 1, 1.0); 250_001]) {
        assert_refused(&text, "over the limit of 250000 links");
    }
}

#[test]
fn deep_or_swollen_files_are_refused() {
    let deep = |start: &str, step: &str| format!("{start}{}", step.repeat(200_000));
    for text in [deep("graph [ ", "a [ "), deep("<graphml>", "<a>"), deep("links = ", "[")] {
        assert_refused(&text, "limit of 64 levels");
    }
    assert_refused(&deep("{\"links\": ", "["), "not valid JSON");
    assert_refused(&deep("graph [ node [ ", "a 1 "), "limit of 10000");
    assert_refused(&deep("<graphml><graph><node id='a'>", "<a/>"), "limit of 10000");
    assert_refused(&format!("{}0]}}", deep("{\"links\": [", &"{},".repeat(6))), "250000 links");
    let laughs = "<!DOCTYPE g [<!ENTITY a 'ha'><!ENTITY b '&a;&a;'>]><graphml>&b;</graphml>";
    assert_refused(laughs, "not valid XML");
}

#[test]
#[ignore = "reads EONSIM_SHARED"]
fn shared_files_have_the_expected_figures() {
    let folder = Path::new(&std::env::var("EONSIM_SHARED").unwrap()).join("topologies");
    let mut table = csv::Reader::from_path(folder.join("expected.csv")).unwrap();
    let rows: Vec<std::collections::HashMap<String, String>> =
        table.deserialize().map(Result::unwrap).collect();
    assert!(!rows.is_empty());
    for row in rows {
        let (file, figure) = (&row["file"], |key: &str| row[key].parse::<f64>().unwrap());
        let source = Source::read(&folder.join(file)).unwrap();
        let by_name = Topology::from_source(&source, &ReadOptions::default()).unwrap();
        for it in [by_name, read(source.text()).unwrap()] {
            let counts =
                [it.nodes().len(), it.links().len(), it.links_without_km(), it.components()];
            let expected = ["nodes", "links", "links_without_km", "components"].map(figure);
            assert_eq!(counts.map(|count| count as f64), expected, "{file}");
            // The table has one decimal.
            assert!(
                (it.total_km() - figure("total_km")).abs() <= 0.05,
                "{file}: {}",
                it.total_km()
            );
        }
    }
}
