//! What a network file says reaches the results, or a warning of every command.

use crate::common::{Sandbox, rows};
use crate::scenario;
use std::fs;

fn mean_km(sandbox: &Sandbox, options: &str) -> f64 {
    rows(&sandbox.ok(&format!("run s.toml --format csv {options}")))[0]["mean_km"].parse().unwrap()
}

#[test]
fn every_command_names_what_is_not_used() {
    let network = "graph { a -- b [km=5, risk=high, zork=7] }";
    let sandbox = Sandbox::with(&[("net", network), ("s.toml", &scenario("net"))]);
    for command in ["topology net", "check s.toml", "run s.toml"] {
        let said = sandbox.run(command).err;
        assert!(said.contains("`risk high`") && said.contains("`zork`"), "{command}: {said}");
    }
}

#[test]
fn gravity_takes_a_population_under_its_short_name() {
    let network = "graph { a [pop=1000000] b [pop=1000000] c [pop=1] a--b [km=100] b--c [km=900] }";
    let sandbox = Sandbox::with(&[("net", network), ("s.toml", &scenario("net"))]);
    assert!((mean_km(&sandbox, "--set traffic.matrix=gravity") - 100.0).abs() < 1.0);
}

#[test]
fn no_traffic_ends_at_a_node_that_the_table_says_is_no_endpoint() {
    let sandbox = Sandbox::with(&[
        ("net", "a b 100\nb c 100"),
        ("nodes", "name,endpoint\na,true\nb,false\nc,true"),
        ("s.toml", &scenario("net")),
    ]);
    assert_eq!(mean_km(&sandbox, "--set network.nodes=nodes"), 200.0);
}

#[test]
fn an_amplifier_that_the_equipment_sheet_calls_fused_joins_two_fibres() {
    let sandbox = Sandbox::with(&[]);
    fs::write(sandbox.path("b.xlsx"), include_bytes!("workbooks/fused.xlsx")).unwrap();
    sandbox.fails("topology b.xlsx --export n.toml", 0, "`NZDF`");
    let exported = sandbox.read("n.toml");
    assert!(exported.contains("spans = [{ km = 120, loss_db = 24 }]"), "{exported}");
}

#[test]
fn amplifiers_of_one_band_are_named_where_the_scenario_has_two() {
    let network = r#"{"elements": [{"uid": "A", "type": "Roadm"}, {"uid": "B", "type": "Roadm"},
        {"uid": "f", "type": "Fiber", "params": {"length": 80}}, {"uid": "e", "type": "Edfa"}],
        "connections": [{"from_node": "A", "to_node": "f"}, {"from_node": "f", "to_node": "e"},
        {"from_node": "e", "to_node": "B"}]}"#;
    let bands = "bands = [{ name = 'C', slots = 4 }, { name = 'L', slots = 4 }]";
    let two = scenario("net").replace("slots = 64", bands);
    let sandbox = Sandbox::with(&[("net", network), ("one", &scenario("net")), ("two", &two)]);
    assert!(!sandbox.run("check one").err.contains("serves one band"));
    sandbox.fails("check two", 0, "serves one band");
}
