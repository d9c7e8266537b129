//! Users' own networks and names, from the file to every output.

mod cases;
#[path = "../common/mod.rs"]
mod common;
mod manual;
mod names;
mod tables;

use common::{Sandbox, rows};
use serde_json::{Value, json};

fn scenario(topology: &str) -> String {
    format!(
        "network = {{ topology = '{topology}', slots = 64 }}\ntraffic = {{ loads = [1], slots = 1 }}\n\
         run = {{ replications = 2, warmup = {{ requests = 100 }}, measure = {{ requests = 3000 }} }}\n"
    )
}

#[test]
fn topology_counts_what_the_file_has() {
    let dot = "digraph { a->b->a [km=0.1] a->b [km=0.2] b->c [dir=both] d [pos=\"1,2\"] }";
    let sandbox = Sandbox::with(&[("net", dot)]);
    let facts: Value = serde_json::from_str(&sandbox.ok("topology net --format JSON")).unwrap();
    let expected = json!({
        "name": "net", "nodes": 4, "links": 3, "components": 2, "total_km": 0.3,
        "shortest_link_km": 0.1, "longest_link_km": 0.2, "links_without_km": 1, "one_way_links": 1,
        "parallel_links": 1, "nodes_without_position": 3, "slots": null, "demands": 0, "credit": null,
    });
    assert_eq!(facts, expected);
    assert!(sandbox.ok("topology net").contains("\nlinks without km        1\n"));
}

#[test]
fn the_length_attribute_can_be_chosen() {
    let sandbox = Sandbox::with(&[("net.csv", "from,to,distance,weight\na,b,70,3\n")]);
    let ran = sandbox.run("topology net.csv --format json");
    assert!(ran.out.contains("\"total_km\":70,") && ran.err.contains("`distance`, not `weight`"));
    let chosen = sandbox.ok("topology net.csv --format json --length-attribute weight");
    assert!(chosen.contains("\"total_km\":3,"));
    sandbox.fails(
        "topology net.csv --length-attribute miles",
        2,
        "no link has the length attribute",
    );
}

#[test]
fn an_export_runs_like_its_original() {
    let sandbox = Sandbox::with(&[("s.toml", &scenario("nsfnet").replace("[1]", "[600]"))]);
    let original = sandbox.ok("run s.toml --format csv");
    assert_ne!(rows(&original)[0]["blocked"], "0");
    for file in ["net.toml", "net.dot", "net.json"] {
        sandbox.ok(&format!("topology nsfnet --export {file}"));
        let copy = sandbox
            .ok(&format!("run s.toml --set network.topology={file} --out {file}.d --format csv"));
        assert_eq!(copy, original, "{file}");
    }
}

#[test]
fn an_export_loses_nothing_silently() {
    let sandbox = Sandbox::with(&[("net.toml", "links = [{ from = 1, to = 2, free = [] }]")]);
    sandbox.fails("topology net.toml --export net.dot", 0, "cannot keep which slots are free");
    sandbox.fails("topology net.toml --export ./net.toml", 2, "the file being read");
    sandbox.fails("topology net.toml --export net.xyz", 2, "names no format");
}

#[test]
fn unreachable_pairs_are_blocked_for_that_cause() {
    let sandbox = Sandbox::with(&[("net", "a b 1\nc d 1"), ("s.toml", &scenario("net"))]);
    let ran = sandbox.run("run s.toml --format csv");
    assert!(ran.err.contains("2 disconnected parts"), "{}", ran.err);
    let row = &rows(&ran.out)[0];
    assert_eq!(row["blocked_unreachable"], row["blocked"]);
    // Eight of the twelve pairs; the margin is four standard deviations of 6,000 requests.
    assert!((row["blocking"].parse::<f64>().unwrap() - 2.0 / 3.0).abs() < 0.025);
}

#[test]
fn a_link_without_a_length_is_named() {
    let sandbox = Sandbox::with(&[("net", "a b 1\nb c"), ("s.toml", &scenario("net"))]);
    sandbox.fails("run s.toml", 2, "from \"b\" to \"c\" has no length");
    sandbox.fails("run s.toml", 2, "`default_km`");
    sandbox.ok("run s.toml --set network.default_km=5");
}
