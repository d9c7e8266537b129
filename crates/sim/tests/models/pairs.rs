//! Which nodes the requests join, as files of every form give them.

use super::*;

const NUMBERED: &str = "0 1 100\n1 2 300\n2 3 500";
const SHIFTED: &str =
    "nodes = [{ id = '0', label = '1' }, { id = '1', label = '2' }, { id = '2', label = '3' }]
    links = [{ from = '0', to = '1', km = 100 }, { from = '1', to = '2', km = 200 }]";

fn load(network: (&str, &str), file: &str, settings: &[&str]) -> Result<Scenario, InputError> {
    let scenario = format!(
        "network = {{ topology = '{}', slots = 8 }}
        traffic = {{ loads = [1], slots = 1, matrix = 'm' }}",
        network.0
    );
    load_with(&scenario, &[network, ("m", file)], settings)
}

/// Each of the `files` gives the model of `list`, with no warning.
fn assert_same(network: (&str, &str), list: &str, files: &[&str]) {
    let expected = load(network, &format!("source,target,weight\n{list}"), &[]).unwrap();
    for file in files {
        let found = load(network, file, &[]).unwrap_or_else(|error| panic!("{file}\n{error}"));
        assert_eq!(found.plan().model_digest(), expected.plan().model_digest(), "{file}");
        assert_eq!(found.warnings(), [] as [&str; 0], "{file}");
    }
}

fn mean_km(scenario: &Scenario) -> f64 {
    number(&scenario.run().unwrap().summary(), 0, "mean_km")
}

#[test]
fn a_matrix_may_leave_out_either_set_of_names() {
    let named = [
        "0,0,3\n1,0,0\n0,0,0",
        "3\n- 0 3\n1 - 0\n0 0 -",
        ",0,3\n1,,0\n0,0,",
        "a b c\na 0 0 3\nb 1 0 0\nc 0 0 0",
        "c,a,b\n0,0,0\n3,0,0\n0,1,0",
        "# c a b\n0 0 0\n3 0 0\n0 1 0",
        "b,0,1,0\na,0,0,3\nc,0,0,0",
        "Busy hour,Monday\n,a,b,c\na,,,3\nb,1,,",
        "a c 3\nb a 1",
        "source,target,gbps\na,c,300\nb,a,100",
        "id,src_node,dst_node,bandwidth (Gb/s)\n1,a,c,3 Tbps\n2,b,a,1000",
        "source,target\na,c\nb,a\na,c\na,c",
    ];
    assert_same(("net.toml", LINE), "a,c,3\nb,a,1", &named);
    let numbered = [
        "0,0,3,0\n1,0,0,0\n0,0,0,0\n0,0,0,0",
        "0,1,2,3\n0,0,3,0\n1,0,0,0\n0,0,0,0\n0,0,0,0",
        "0 1 2 3\n0 0 0 3 0\n1 1 0 0 0\n2 0 0 0 0\n3 0 0 0 0",
        "0,0,1,2,3\n0,0,0,3,0\n1,1,0,0,0\n2,0,0,0,0\n3,0,0,0,0",
        ",0,1,2\n0,0,0,3\n1,1,0,0\n2,0,0,0",
        "0 2 3\n1 0 1\n2 3 0\n3 2 0",
    ];
    assert_same(("net.txt", NUMBERED), "0,2,3\n1,0,1", &numbered);
    let halves = [",a,b,c\na\nb,1\nc,3,0", ",a,b,c\na,0\nb,1,0\nc,3,0,0"];
    assert_same(("net.toml", LINE), "c,a,3\nb,a,1", &halves);
}

#[test]
fn a_matrix_that_is_short_or_in_doubt_says_so() {
    for (file, expected) in [
        (",a,b,c\na,0,0,0\nb,5,42\nc,0,0,0", "m:3:5: this row has 2 weights"),
        (",a,b,c,\na,0,0,0,\nb,5,42,\nc,0,0,0,", "m:3:5: this row has 2 weights"),
        ("0 1 2\n1 0\n2 1 0", "m:2:3: this row has 2 weights"),
        ("0,7,1\n7,0,oops\n1,1,0", "m:2:5: `oops` is not a number"),
        ("0,7\n7,0", "do not fit the network's 3 nodes"),
    ] {
        let message = load(("net.toml", LINE), file, &[]).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    for (network, file, expected, km) in [
        ("0 1 100\n1 2 300", "0,0,5\n0,0,0\n0,0,0", None, 400.0),
        ("2 1 300\n1 0 100", "0,5,0\n0,0,0\n0,0,0", None, 100.0),
        ("0 1 100\n1 2 300", "0,1,5\n1,0,7\n0,1,9", Some("is read as a list"), 100.0),
        (
            "0 1 100\n1 2 300",
            "NA,0,5\nNA,0,0\n0,0,0",
            Some("m:2: `NA` is read as no traffic"),
            400.0,
        ),
        (NUMBERED, "from,to,class\n0,1,7", Some("`class`"), 100.0),
        (NUMBERED, "from,to,weight,gbps\n0,1,1,0\n2,3,0,1", Some("`gbps`"), 100.0),
    ] {
        let scenario = load(("net.txt", network), file, &[]).unwrap();
        let warnings = scenario.warnings().join("\n");
        assert!(expected.map_or(warnings.is_empty(), |text| warnings.contains(text)), "{warnings}");
        assert_eq!(mean_km(&scenario), km, "{file}");
    }
}

#[test]
fn a_bare_matrix_warns_where_nodes_are_listed_out_of_their_order() {
    let network = "nodes = [{ id = '2' }, { id = '1' }, { id = '0' }]
        links = [{ from = '0', to = '1', km = 100 }, { from = '1', to = '2', km = 300 }]";
    let scenario = load(("net.toml", network), "0,5,0\n0,0,0\n0,0,0", &[]).unwrap();
    assert!(scenario.warnings()[0].contains("order of the nodes' numbers"));
    assert_eq!(mean_km(&scenario), 100.0);
}

#[test]
fn json_gives_demands_and_requests() {
    let service = |from, to, more| {
        format!(
            r#"{{"request-id": "1", "source": "{from}", "destination": "{to}", {more}
            "path-constraints": {{"te-bandwidth": {{"effective-freq-slot": [{{"N": null}}], "path_bandwidth": 1e11}}}}}}"#
        )
    };
    let services = |all: &[String]| format!(r#"{{"path-request": [{}]}}"#, all.join(","));
    let gnpy =
        services(&[("a", "c"), ("b", "a"), ("a", "c")].map(|(from, to)| service(from, to, "")));
    let files = [
        &gnpy,
        &format!(r#"{{"gnpy-path-computation:services": {gnpy}}}"#),
        r#"[{"source": "a", "target": "c", "weight": 2}, {"target": "a", "source": "b", "weight": 1}]"#,
        r#"{"demands": [["a", "c", 2], ["b", "a", 1]]}"#,
        r#"{"graph": {"demands": {"b": {"a": 1}, "a": {"c": 2}}}}"#,
        "[[0, 0, 2], [1, 0, 0], [0, 0, 0]]",
    ];
    assert_same(("net.toml", LINE), "a,c,2\nb,a,1", &files);

    let per_direction =
        |file: &str| load(("net.toml", LINE), file, &["network.spectrum=per-direction"]).unwrap();
    let two_way = per_direction(&services(&[service("a", "c", r#""bidirectional": true,"#)]));
    assert_eq!(two_way.plan().model_digest(), per_direction("a c 1\nc a 1").plan().model_digest());
    let routed =
        per_direction(&services(&[service("a", "c", r#""explicit-route-objects": ["b"],"#)]));
    assert!(routed.warnings()[0].contains("explicit-route-objects"));
    for (file, expected) in [
        ("[\n{\"from\": \"a\", \"to\": \"b\"},\n\n{\"from\": \"a\", \"to\": \"z\"}]", "m:4:"),
        ("{\"demands\":\n[1, 2,]}", "m:2:7: this is not valid JSON"),
        ("{\"colour\": 3}", "this is not a demand"),
    ] {
        let message = load(("net.toml", LINE), file, &[]).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    let listed = try_trace(&gnpy, &["include=four-formats"]).unwrap().run().unwrap().summary();
    assert_eq!(numbers(&listed, 0, ["requests", "blocked", "mean_slots"]), [3.0, 1.0, 2.0]);
}

#[test]
fn one_naming_serves_a_whole_table() {
    let on_shifted = |file, settings: &[&str]| load(("net.toml", SHIFTED), file, settings);
    let by_label = [",1,2,3\n1,0,1,0\n2,0,0,0\n3,0,0,0", "from,to,weight\n1,2,1\n2,3,0"];
    assert_same(("net.toml", SHIFTED), "0,1,1", &by_label);
    let either = "from,to,slots\n1,2,1";
    for key in ["traffic.matrix=m", "traffic.trace=m"] {
        let scenario = format!(
            "network = {{ topology = 'net.toml', slots = 8 }}\n{}'",
            key.replace('=', "='")
        );
        let needs: &[&str] =
            if key.contains("matrix") { &["traffic.loads=1", "traffic.slots=1"] } else { &[] };
        let load = |more: &[&str]| {
            load_with(&scenario, &[("net.toml", SHIFTED), ("m", either)], &[needs, more].concat())
                .unwrap()
        };
        assert!(load(&[]).warnings()[0].contains("node_names"));
        for (setting, km) in [("traffic.node_names=id", 200.0), ("traffic.node_names=label", 100.0)]
        {
            assert!(load(&[setting]).warnings().is_empty());
            assert_eq!(mean_km(&load(&[setting])), km);
        }
    }
    let mixed = on_shifted("from,to\n0,1\n2,3", &[]).unwrap_err().to_string();
    assert!(mixed.contains("mix both"), "{mixed}");
    let demands =
        "?SNDlib native format\nNODES (\n1\n2\n3\n)\nDEMANDS (\nd ( 1 2 ) 1 6.0 UNLIMITED\n)\n";
    assert_eq!(mean_km(&on_shifted(demands, &[]).unwrap()), 100.0);
    let doubtful = demands.replace("3\n", "");
    assert!(on_shifted(&doubtful, &[]).unwrap().warnings()[0].contains("node_names"));
    assert_eq!(mean_km(&on_shifted(&doubtful, &["traffic.node_names=label"]).unwrap()), 100.0);
}

#[test]
fn a_gnpy_transceiver_stands_for_its_roadm() {
    let network = r#"{"elements": [{"uid": "A", "type": "Roadm"}, {"uid": "B", "type": "Roadm"},
        {"uid": "west", "type": "Transceiver"}, {"uid": "east", "type": "Transceiver"},
        {"uid": "f", "type": "Fiber", "params": {"length": 80}}],
        "connections": [{"from_node": "west", "to_node": "A"}, {"from_node": "A", "to_node": "f"},
        {"from_node": "f", "to_node": "B"}, {"from_node": "B", "to_node": "east"}]}"#;
    let services = r#"{"path-request": [{"source": "west", "destination": "east"}]}"#;
    let scenario = load(("net.json", network), services, &[]).unwrap();
    assert_eq!(
        (mean_km(&scenario), number(&scenario.run().unwrap().summary(), 0, "blocked_unreachable")),
        (80.0, 0.0)
    );
}

#[test]
fn demands_in_one_direction_earn_a_warning_and_a_remedy() {
    let one_link = |file, more: &[&str]| {
        let settings =
            ["network.spectrum=per-direction", "traffic.loads=10", "run.replications=30"];
        load(("net.toml", ONE_LINK), file, &[&settings, more].concat()).unwrap()
    };
    assert!(one_link("a b 5", &[]).warnings()[0].contains("traffic.directions"));
    for (file, setting, erlang) in [
        ("a b 5", "traffic.directions=both", 5.0),
        ("a b 5", "traffic.directions=listed", 10.0),
        ("a b 5", "network.spectrum=shared", 10.0),
        ("a b 5\nb a 5", "run.seed=1", 5.0),
    ] {
        let scenario = one_link(file, &[setting]);
        assert!(scenario.warnings().is_empty(), "{setting}");
        assert_blocking(&scenario.run().unwrap().summary(), 0, erlang_b(erlang, 8));
    }
    let (trace, apart) = ("from,to,slots\na,b,3\na,c,3", "network.spectrum=per-direction");
    assert!(try_trace(trace, &[apart]).unwrap().warnings()[0].contains("one direction only"));
    let both = try_trace(trace, &[apart, "traffic.directions=both"]).unwrap().run().unwrap();
    assert_eq!(numbers(&both.summary(), 0, ["requests", "blocked"]), [4.0, 2.0]);
}

#[test]
fn uniform_traffic_and_normalized_loads_leave_out_junctions() {
    let network = "graph [ node [ id 0 ] node [ id 1 hyperedge 1 ] node [ id 2 ]
        edge [ source 0 target 1 length 100 ] edge [ source 1 target 2 length 100 ] ]";
    let text = "network = { topology = 'net.gml', slots = 8 }
        traffic = { loads = [0.5], load_unit = 'normalized', slots = 1 }\nrun.replications = 30";
    let load = |network: &str| load_with(text, &[("net.gml", network)], &[]).unwrap();
    let table = load(network).run().unwrap().summary();
    // Half of 16 slots, over 2 hops.
    assert_eq!(numbers(&table, 0, ["mean_km", "erlang"]), [200.0, 4.0]);
    assert_blocking(&table, 0, erlang_b(4.0, 8));
    let plain = load(&network.replace("hyperedge 1", ""));
    assert_ne!(load(network).plan().model_digest(), plain.plan().model_digest());
}
