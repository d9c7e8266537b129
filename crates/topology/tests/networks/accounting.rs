//! Every key of a network file is used, known to be harmless, or reported.

use crate::simulators::{EARLY_NET2PLAN, FLEXGRIDSIM, NEIGHBOURS, NET2PLAN, SNETS};
use crate::{assert_warned, gexf, gnpy_equipment, json, other_habits, read, sndlib, xml};

/// Whether a warning or the refusal names the planted key.
#[track_caller]
fn assert_reported(text: &str) {
    let said = read(text).map_or_else(|error| error.to_string(), |it| it.warnings().join("\n"));
    assert!(said.contains("`zork`"), "{text}\n{said}");
}

/// The text with `planted` at each end of `mark` in turn.
fn plantings(text: &str, mark: &str, planted: &str) -> Vec<String> {
    let ends = text.match_indices(mark).map(|(at, _)| text.split_at(at + mark.len()));
    let all: Vec<_> = ends.map(|(before, after)| format!("{before}{planted}{after}")).collect();
    assert!(!all.is_empty(), "{text} has no {mark}");
    all
}

#[test]
fn an_unknown_key_is_reported_in_every_json_object() {
    let node_link = r#"{"graph": {"name": "n"}, "nodes": [{"id": 1, "data": {"x": 1}}, {"id": 2}],
        "links": [{"source": 1, "target": 2, "km": 5, "attributes": {"color": "red"}}]}"#;
    let setup = format!(
        r#"{{"networkTopology": {SNETS}, "simulation": {{"totalSlots": 8}}, "physicalLayer": {{"guardBand": 0}}}}"#
    );
    let wrapped = format!(r#"{{"gnpy-network-topology:topology": {}}}"#, json::GNPY);
    for sample in [node_link, json::FLEX_NET_SIM, &setup, &wrapped, &gnpy_equipment::line(&[])] {
        for text in plantings(sample, "{", r#""zork": 7, "#) {
            assert!(read(&text).is_ok(), "{text}");
            assert_reported(&text);
        }
    }
    assert_reported(&NEIGHBOURS.replacen(r#""position""#, r#""zork": [7], "position""#, 1));
}

#[test]
fn an_unknown_attribute_or_child_is_reported_in_every_xml_element() {
    for (sample, elements) in [
        (xml::GRAPHML, "graphml graph node edge data"),
        (gexf::SAMPLE, "gexf graph attributes attribute nodes node edges edge attvalues attvalue"),
        (sndlib::XML, "network networkStructure nodes node coordinates links link demands demand"),
        (NET2PLAN, "network node layer link demand"),
        (EARLY_NET2PLAN, "network physicalTopology node link demandSet demandEntry"),
        (FLEXGRIDSIM, "flexgridsim physical-topology nodes node links link"),
    ] {
        for name in elements.split(' ') {
            let tag = format!("<{name}");
            let mut ends = sample.match_indices(&tag).map(|(at, _)| at + tag.len());
            let at = ends.find(|&at| sample[at..].starts_with([' ', '>'])).expect(name);
            let (before, after) = sample.split_at(at);
            let (attributes, rest) = after.split_once('>').unwrap();
            let with_child = match attributes.strip_suffix('/') {
                Some(attributes) => format!("{before}{attributes}><zork/></{name}>{rest}"),
                None => format!("{before}{attributes}><zork>7</zork>{rest}"),
            };
            for text in [format!("{before} zork='7'{after}"), with_child] {
                assert!(read(&text).is_ok(), "{text}");
                assert_reported(&text);
            }
        }
    }
    for end in ["</graphml>", "</graph></node>", "</node>", "</edge>"] {
        assert_reported(&xml::GRAPHML.replacen(end, &format!("<data key='zork'>7</data>{end}"), 1));
    }
    for end in ["</network>", "</layer>", "</node>"] {
        let planted = format!("<attribute key='zork' value='7'/>{end}");
        assert_reported(&NET2PLAN.replace("VIRTUAL", "").replacen(end, &planted, 1));
    }
}

#[test]
fn an_unknown_key_is_reported_at_every_level_of_the_other_formats() {
    let gml = "@ graph [ @ node [ id 1 @ ] node [ id 2 ] edge [ source 1 target 2 km 5 @ ] ]";
    let dot = "graph { @ node [@] edge [@] subgraph { @ a [@] } {b} [@] a -- b [km=5 @] }";
    let toml = "@\nnodes = [{ id = 1, @ }]\nlinks = [{ from = 1, to = 2, @ }]";
    let simeon = other_habits::SIMEON.replace("]\n", "]\n@\n") + "\n[general]\n@";
    for (sample, planted) in [
        (gml, " zork 7 "),
        (gml, " zork [ a 7 ] "),
        (dot, " zork=7 "),
        (toml, "zork = 7"),
        (&simeon, "zork = 7"),
        (&sndlib::NATIVE.replace("META (", "META (\n@"), "zork = 7"),
        ("a b {'km': 5 @}", ", 'zork': 7"),
        ("source,target,km,@\na,b,5,7", "zork"),
        ("Node A,Node Z,Distance (km),Distance (km),@\na,b,5,5,7", "zork"),
    ] {
        plantings(sample, "@", planted).iter().for_each(|it| assert_reported(&it.replace('@', "")));
    }
}

#[test]
fn many_unknown_keys_share_one_warning() {
    let keys: String = (0..30).map(|key| format!(" k{key}=1")).collect();
    let network = read(&format!("graph {{ a [{keys}] a -- b [km=5 {keys}] }}")).unwrap();
    assert_warned(&network, &["`k22`, `k23` and 6 more; "]);
}

#[test]
fn unread_risk_groups_are_named_with_the_key_that_states_them() {
    for (text, group) in [
        ("source,target,km,risk\na,b,5,high\nb,c,5,low", "`risk high`, `risk low`"),
        ("graph { a -- b [km=5 duct=yes] }", "`duct yes`"),
        (r#"{"srlgs": [[0]], "links": [{"source": 1, "target": 2, "km": 5}]}"#, "`srlgs [[0]]`"),
    ] {
        let network = read(text).unwrap();
        for part in [group, "protection and failures ignore them", "`groups` under [failures]"] {
            assert_warned(&network, &[part]);
        }
        assert!(!network.warnings()[0].contains("remove"));
    }
}
