//! Ordinary files that name or repeat things in their own way.

use eonsim_topology::{Position, ReadOptions, Source, Topology};

use crate::meanings::endpoints;
use crate::{assert_refused, assert_warned, outline, read};

pub const SIMEON: &str = "[nodes]\nnode = 1 transparent ss 0\nnode = 2 transparent ss 0\n\n\
                          [links]\n# from to km\n-> = 1 2 120\n-> = 2 1 120";

fn with_nodes(links: &str, nodes: &str) -> Topology {
    let options = ReadOptions::default().nodes(Source::new("sites", nodes));
    Topology::from_source(&Source::new("net", links), &options).unwrap()
}

#[test]
fn simeon_gives_its_arcs() {
    let network = read(SIMEON).unwrap();
    assert_eq!(outline(&network), "1-2:120");
    assert_warned(&network, &[]);
    let regenerating = SIMEON.replace("transparent ss 0", "translucent ss 5");
    assert_warned(&read(&regenerating).unwrap(), &["give them under [equipment]"]);
    assert_refused(&SIMEON.replace("2 1 120", "2 1"), "net:8:1: expected `-> = from to km`");
}

#[test]
fn a_repeated_link_is_one_link_where_networkx_says_so() {
    let text = |directed, multigraph, key| {
        format!(
            r#"{{"directed": {directed}, "multigraph": {multigraph}, "links": [
            {{"source": 1, "target": 2, "km": 100, "key": 0}}, {{"source": 2, "target": 3, "km": 9}},
            {{"source": 2, "target": 1, "km": 120, "key": {key}}}]}}"#
        )
    };
    for text in [text(false, false, 1), text(false, true, 0)] {
        let network = read(&text).unwrap();
        assert_eq!(outline(&network), "1-2:120 2-3:9");
        assert_warned(&network, &["net:3: this link is listed again"]);
    }
    assert_eq!(outline(&read(&text(false, true, 1)).unwrap()), "1-2:100 2-3:9 2-1:120");
    assert_eq!(outline(&read(&text(true, false, 0)).unwrap()), "1-2:110 2>3:9");
    let edge = "edge [ source 1 target 2 ]";
    let gml = format!("graph [ multigraph 0 node [ id 1 ] node [ id 2 ] {edge} {edge} ]");
    assert_warned(&read(&gml).unwrap(), &["although `multigraph` is false"]);
}

#[test]
fn coordinates_off_the_globe_serve_for_drawing() {
    let gml = "graph [ node [ id 1 lon 20 lat 40 ] node [ id 2 lon 320 lat 440 ] \
               node [ id 3 lon 30 lat 40 ] edge [ source 1 target 2 dist 500 ] @ ]";
    for network in [
        read(&gml.replace('@', "")).unwrap(),
        read("graph { 1 [lon=20 lat=40] 2 [lon=320 lat=440] 3 1--2 [km=500] }").unwrap(),
        with_nodes("graph { 1--2 [km=500] 3 }", "id,lon,lat\n1,20,40\n2,320,440\n3,9,99"),
    ] {
        assert_eq!(network.nodes()[0].position(), Some(Position::Plane { x: 20.0, y: 40.0 }));
        assert_eq!(network.total_km(), 500.0);
        assert_warned(&network, &["disconnected"]);
    }
    // The ends of this link are in range by chance.
    let network = read(&gml.replace('@', "edge [ source 1 target 3 ]")).unwrap();
    assert_eq!(outline(&network), "1-2:500 1-3");
    assert_warned(&network, &["serve only for drawing"]);
}

#[test]
fn a_table_of_nodes_marks_endpoints() {
    for nodes in ["name,endpoint\na,TRUE\nb,false\nc,", "id;transit;type\na;0;\nb;yes;ILA\nc;no;"] {
        let network = with_nodes("a b 1\nb c 1", nodes);
        assert_eq!(endpoints(&network), ["a", "c"]);
        assert_warned(&network, &[]);
    }
}

#[test]
fn a_header_may_tell_the_ends_apart_in_its_own_words() {
    for ends in [
        "Node code (A),Node code (B)",
        "Node metro code (A),Node metro code (B)",
        "From site,To site",
        "station1,station2",
        "u,v",
        "A,Z",
    ] {
        let network = read(&format!("Link ID,{ends},Distance [km]\n1,N1,N2,12.5\n2,N2,N3,30"));
        assert_eq!(outline(&network.unwrap()), "N1-N2:12.5 N2-N3:30", "{ends}");
    }
    assert_refused("No,Von,Nach,km\n1,N1,N2,12.5\n2,N2,N3,30", "name them `source` and `target`");
    let reversed = "km,Node code (B),Node code (A),Link ID\n12.5,N2,N1,1\n30,N3,N2,2";
    assert_eq!(outline(&read(reversed).unwrap()), "N1-N2:12.5 N2-N3:30");
    assert_eq!(outline(&read("km,A,B,C\nA,0,5,0\nB,5,0,6\nC,0,6,0").unwrap()), "A-B:5 B-C:6");
    let bare = read("Station A,Station B\nStation B,Station C").unwrap();
    assert_eq!(bare.links().len(), 2);
}
