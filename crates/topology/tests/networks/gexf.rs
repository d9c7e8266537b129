use eonsim_topology::Position;

use crate::{assert_refused, assert_warned, labels, outline, read};

pub const SAMPLE: &str = r#"<gexf xmlns:viz="v" version="1.3"><meta><creator>me</creator></meta>
<graph defaultedgetype="directed" mode="static">
<attributes class="node"><attribute id="0" title="pop" type="long"/></attributes>
<attributes class="edge"><attribute id="0" title="km" type="double"><default>7</default></attribute></attributes>
<nodes><node id="a" label="Oslo"><attvalues><attvalue for="0" value="900"/></attvalues>
<viz:position x="3" y="4" z="0"/><viz:size value="2"/></node><node id="b" label="b"/><node id="c"/></nodes>
<edges><edge id="0" source="a" target="b" type="undirected" weight="1.0">
<attvalues><attvalue for="0" value="40"/></attvalues></edge>
<edge id="1" source="b" target="c"/><edge id="2" source="c" target="b"/></edges>
</graph></gexf>"#;

#[test]
fn nodes_and_edges_have_their_own_attributes_and_defaults() {
    let network = read(SAMPLE).unwrap();
    assert_eq!((outline(&network), labels(&network)), ("a-b:40 b-c:7".into(), vec!["Oslo"]));
    let oslo = &network.nodes()[0];
    assert_eq!(oslo.weight(), Some(900.0));
    assert_eq!(oslo.position(), Some(Position::Plane { x: 3.0, y: 4.0 }));
    assert_warned(&network, &[]);
    let dynamic = SAMPLE.replace(r#"edge id="1""#, r#"edge end="2009""#);
    assert_warned(&read(&dynamic).unwrap(), &["`end`"]);
}

#[test]
fn bad_files_are_refused_with_the_cause() {
    for (old, new, cause) in [
        ("undirected", "both", "directed, undirected or mutual"),
        (r#"target="c""#, r#"target="d""#, "no node has the id `d`"),
        (r#" value="40""#, "", "has no `value`"),
        ("</gexf>", "<graph><nodes><node id='z'/></nodes></graph></gexf>", "a second graph"),
    ] {
        assert_refused(&SAMPLE.replace(old, new), cause);
    }
}
