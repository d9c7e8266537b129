use eonsim_topology::{ExportFormat, Topology};

use crate::simulators::EARLY_NET2PLAN;
use crate::{assert_refused, assert_round_trip, assert_warned, read};

fn groups(network: &Topology) -> String {
    let each = network
        .risk_groups()
        .into_iter()
        .map(|it| format!("{}{:?}{:?}", it.name, it.links, it.nodes));
    each.collect::<Vec<_>>().join(" ").replace("[]", "")
}

#[test]
fn links_name_their_groups_in_every_format() {
    for text in [
        "source,target,km,srlg\na,b,5,1\nb,c,5,1 2\nc,a,5,none",
        "source;target;km;Shared risk group\na;b;5,5;1\nb;c;5;1,2\nc;a;5;",
        "source,target,km,duct1,duct2\na,b,5,1.0,\nb,c,5,2,1",
        "source,target,km,srlg\na,b,5,1\nb,c,5,1\nc,b,5,2",
        "graph { edge [ductId=1]; a -- b [km=5]; b -- c [km=5 ductId=\"1|2\"]; c -- a [km=5 ductId=\"\"] }",
        r#"{"links": [{"source": 1, "target": 2, "km": 5, "SRLGs": [1]},
            {"source": 2, "target": 3, "km": 5, "SRLGs": ["1", "2"]}]}"#,
        "graph [ node [ id 0 ] node [ id 1 ] node [ id 2 ] edge [ source 0 target 1 km 5 srlg 1 ]
            edge [ source 1 target 2 km 5 srlg 1 srlg 2 ] ]",
        "<graphml><key id='s' for='edge' attr.name='srlg'><default>1</default></key>
            <graph edgedefault='undirected'><node id='a'/><node id='b'/><node id='c'/>
            <edge source='a' target='b'/><edge source='b' target='c'><data key='s'>1 2</data></edge>
            <edge source='c' target='a'><data key='s'>none</data></edge></graph></graphml>",
    ] {
        let network = read(text).unwrap();
        assert_eq!(groups(&network), "1[0, 1] 2[1]", "{text}");
        assert_warned(&network, &[]);
        assert_round_trip(&network);
        assert_eq!(network.export(ExportFormat::Dot).unwrap().1, ["the shared-risk groups"]);
    }
    let network = read("source,target,km,duct\na,b,5,Duct A\nb,c,5,Duct B").unwrap();
    assert_eq!(groups(&network), "Duct A[0] Duct B[1]");
    assert_warned(&network, &["is read as one shared-risk group"]);
}

#[test]
fn net2plan_groups_have_links_and_nodes() {
    let with = |groups: &str| EARLY_NET2PLAN.replace("</network>", &format!("{groups}</network>"));
    let network =
        read(&with("<srg id='90' links='0 1'/><srg id='91' nodes='1' links=''/>")).unwrap();
    assert_eq!(groups(&network), "90[0] 91[0][1]");
    assert_warned(&network, &[]);
    assert_round_trip(&network);
    let timed = read(&with("<srg links='0' meanTimeToFailInHours='9'/>")).unwrap();
    assert_warned(&timed, &["`meanTimeToFailInHours` is not used"]);
    assert_refused(&with("<srg links='7'/>"), "no link has the id `7`");
    assert_refused(&with("<srg nodes='7'/>"), "no node has the id `7`");
}
