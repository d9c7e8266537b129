use eonsim_topology::Position;

use crate::{assert_refused, assert_warned, labels, outline, read};

pub const GRAPHML: &str = r#"<?xml version="1.0"?><!DOCTYPE graphml SYSTEM "graphml.dtd">
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="y">
<key id="d0" for="edge" attr.name="Length (km)"><default>7</default></key>
<key id="d1" for="node" attr.name="label"/>
<graph edgedefault="directed">
  <edge source="a" target="b&amp;"><data key="d0"> 10 </data></edge>
  <node id="a"><data key="d1">A &lt; <![CDATA[<B>]]></data><port name="p"/></node>
  <node id="b&amp;"><graph edgedefault="undirected">
    <node id="c"><data key="g"><y:Shape><y:Geometry x="1" y="2"/><y:NodeLabel>C</y:NodeLabel></y:Shape></data></node>
    <edge source="c" target="a"/>
  </graph></node>
  <edge source="b&amp;" target="a"><data key="d0">20</data></edge>
  <edge source="c" target="b&amp;" directed="false"/> <!-- <edge/> -->
</graph></graphml>"#;

#[test]
fn graphml_has_defaults_nested_graphs_and_mixed_directions() {
    let network = read(GRAPHML).unwrap();
    assert_eq!(outline(&network), "a-b&:15 c-a:7 c-b&:7");
    assert_eq!(labels(&network), ["A < <B>", "C"]);
    assert_eq!(network.nodes()[2].position(), Some(Position::Plane { x: 1.0, y: -2.0 }));
    assert_warned(&network, &["net:6: the link from `a` to `b&` is 10 km one way and 20 km back"]);
}

#[test]
fn bad_files_are_refused_with_the_cause() {
    for (inside, cause) in [
        ("<node/>", "this `node` has no `id`"),
        ("<node id='a' id='b'/>", "not valid XML"),
        ("<node id='a'>", "not valid XML"),
        ("<node id='&x;'/>", "not valid XML"),
        ("<edge source='a' target='b'/>", "no node has the id `a`"),
        ("<hyperedge/>", "cannot be a link"),
        ("<node id='a'/></graph><graph><node id='b'/>", "a second graph"),
    ] {
        assert_refused(&format!("<graphml><graph>{inside}</graph></graphml>"), cause);
    }
    assert_refused(&GRAPHML.replace("</graphml>", ""), "net:2:1: the file ends before");
    assert_refused("<graphml/><graph><node id='a'/></graph>", "follows the end of the outermost");
    assert_refused("<gexf></gexf>", "known XML format");
}
