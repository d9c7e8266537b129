use eonsim_topology::{InputError, Node, ReadOptions, Source, Topology};

use crate::{assert_refused, assert_warned, labels, outline, read};

fn with_nodes(links: &str, nodes: &str) -> Result<Topology, InputError> {
    let options = ReadOptions::default().nodes(Source::new("sites", nodes));
    Topology::from_source(&Source::new("net", links), &options)
}

#[test]
fn coordinates_give_the_lengths_that_links_lack() {
    // A degree of the equator.
    let degree = 6371.0 * std::f64::consts::PI / 180.0;
    for (links, nodes) in [
        ("a b\nb c 50", "name,latitude,longitude,population\nc,0,1.4,30\nb,0,1,20\na,0,0,10"),
        ("a b\nb c 50", "Sites\nLon (°);Lat (°);City;Weight\n0;0;A;10\n1;0;B;20\n1,4;0;C;30"),
        ("1 2\n2 3 50", "# id name lat lon pop\n1.0 a 0 0 10\n2.0 b 0 1 20\n3.0 c 0 1.4 30"),
        ("a b\nb c 50", "id,name,lat,lon,weight\n1,a,0,0,10\n2,b,0,1,20\n3,c,0,1.4,30"),
        (
            "graph { 1 [label=a] 2 [label=b] 3 [label=c] 1--2 2--3 [km=50] }",
            "node,lat,lon,weight\na,0,0,10\nb,0,1,20\nc,0,1.4,30",
        ),
    ] {
        let network = with_nodes(links, nodes).unwrap_or_else(|error| panic!("{nodes}\n{error}"));
        assert!((network.total_km() - degree - 50.0).abs() < 1e-9, "{nodes}");
        let weights: Vec<_> = network.nodes().iter().filter_map(Node::weight).collect();
        assert_eq!(weights, [10.0, 20.0, 30.0]);
        assert_warned(&network, &[]);
    }
    let gephi =
        with_nodes("Source,Target,Weight\n0,1,1", "Id,Label,lat,lng\n0,A,0,0\n1,B,0,1").unwrap();
    assert!((gephi.total_km() - degree).abs() < 1e-9);
    assert_eq!(labels(&gephi), ["A", "B"]);
}

#[test]
fn a_table_names_the_nodes_of_a_bare_matrix() {
    assert_eq!(outline(&with_nodes("0 5\n5 0", "name,weight\nq,1\np,2").unwrap()), "q-p:5");
    assert_eq!(outline(&with_nodes("0 5\n5 0", "id,weight\n2,1\n1,2").unwrap()), "1-2:5");
}

#[test]
fn what_does_not_fit_is_reported_or_refused() {
    let network = with_nodes("Oslo Bergen", "name,x,y,owner\nOslo,1,2,us\nBergn,3,4,us").unwrap();
    assert_warned(
        &network,
        &["`owner`", "did you mean `Bergen`", "the node `Bergen`", "give no lengths"],
    );
    for (nodes, cause) in [
        ("name,weight\na,1\nA,2", "sites:3:1: an earlier row"),
        ("name,weight\nq,1", "no row names a node of net"),
        ("name,weight\na,-1", "a weight must be"),
        ("name,lat,lon\na,100,5", "sites:2:3: longitude must be"),
        ("name,lat,lon\na,10,", "a number is missing"),
        ("name,lat\na,10", "one of two coordinates"),
        ("a,10,20", "has a header such as"),
    ] {
        let error = with_nodes("a b 5", nodes).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_table_of_nodes_is_not_taken_for_links() {
    for text in [
        "node,latitude,longitude\nA,45.4,9.1\nB,46.5,11.3",
        "A 45.4 9.1\nB 46.5 11.3",
        "# id x y\n1 20 30\n2 40 50",
        "city;population\nA;100\nB;200",
    ] {
        assert_refused(text, "a table of nodes");
    }
}

const GNPY: &str =
    ",,east,,west,\nNode A,Node Z,Distance (km),Fiber type,Distance (km),Fiber type\n";

#[test]
fn gnpy_joins_the_fibres_between_roadms() {
    let alone = read(&format!("{GNPY}P,Q,80,SSMF,,\nQ,R,50,SSMF,,")).unwrap();
    assert_eq!(outline(&alone), "P-Q:80 Q-R:50");
    assert_warned(&alone, &[]);

    let links = format!("{GNPY}i,f,20\nP,i,10\nR,f,40\nR,P,5");
    let network = with_nodes(&links, "City,Type\nP,ROADM\ni,ILA\nf,FUSED\nR,ROADM").unwrap();
    assert_eq!(outline(&network), "P-R:70 R-P:5");
    assert_warned(&network, &[]);
}

#[test]
fn what_gnpy_assumes_is_reported() {
    for (links, types, expected, warning) in [
        ("P,i,10,,30\nR,i,40", "ROADM,ILA", "P-R:60", "50 km one way and 70 km back"),
        ("P,i,\ni,R,5", "ROADM,ILA", "P-R:85", "default of 80 km"),
        ("P,i,1\ni,R,5", "ROADM,", "P-R:6", "no known type is read as an amplifier"),
        ("P,i,1\ni,R,5", "ILA,ILA", "P-R:6", "needs exactly two fibres"),
    ] {
        let (first, second) = types.split_once(',').unwrap();
        let nodes = format!("City,Type\nP,{first}\ni,{second}\nR,ROADM");
        let network = with_nodes(&format!("{GNPY}{links}"), &nodes).unwrap();
        assert_eq!(outline(&network), expected);
        assert_warned(&network, &[warning]);
    }
}
