//! `route` on the paper's figures, and the exact routings against each other.

mod common;

use common::*;
use serde_json::{Value, json};

fn figures() -> Sandbox {
    let [three, five] = ["networks/fig3.toml", "networks/fig5.toml"].map(project_file);
    Sandbox::with(&[("fig3.toml", &three), ("fig5.toml", &five)])
}

fn labels(arguments: &str) -> Vec<Value> {
    let printed = figures().ok(&format!("route {arguments} --format json"));
    serde_json::from_str::<Value>(&printed).unwrap()["labels"].as_array().unwrap().clone()
}

#[test]
fn in_figure_3_the_wider_path_wins_the_tie() {
    let expected = [
        json!({ "node": "s", "cost": 0, "slots": [0, 2], "path": ["s"] }),
        json!({ "node": "t", "cost": 1, "slots": [0, 2], "path": ["s", "u", "t"] }),
        json!({ "node": "u", "cost": 1, "slots": [0, 2], "path": ["s", "u"] }),
    ];
    assert_eq!(labels("fig3.toml --from s"), expected);
    assert_eq!(labels("fig3.toml --from s --to t"), expected[1..2]);
}

#[test]
fn figure_5_has_a_label_for_every_interval_that_is_wide_enough() {
    let all = [(1, [0, 1]), (2, [1, 2]), (3, [2, 3]), (5, [0, 2]), (6, [1, 3]), (8, [0, 3])].map(
        |(cost, slots)| json!({ "node": "t", "cost": cost, "slots": slots, "path": ["s", "t"] }),
    );
    for (slots, too_narrow) in [(1, 0), (2, 3), (3, 5), (4, 6)] {
        assert_eq!(
            labels(&format!("fig5.toml --from s --to t --slots {slots}")),
            all[too_narrow..]
        );
    }
}

#[test]
fn the_tables_are_those_in_the_manual() {
    let manual = project_file("docs/algorithm.md");
    for arguments in ["fig3.toml --from s", "fig5.toml --from s --to t"] {
        let table = figures().ok(&format!("route {arguments}"));
        let shown = format!("$ eonsim route networks/{arguments}\n{table}```");
        assert!(manual.contains(&shown), "{shown}");
    }
}

#[test]
fn no_path_is_an_answer() {
    assert!(labels("fig3.toml --from t --to s").is_empty());
    figures().fails("route fig3.toml --from t --to s", 0, "No path");
}

#[test]
fn bad_arguments_are_named() {
    let sandbox = figures();
    sandbox.fails("route fig3.toml --from nowhere", 2, "nowhere");
    sandbox.fails("route fig3.toml --from s --to nowhere", 2, "--to");
    sandbox.fails("route fig3.toml --from s --slots 0", 2, "--slots");
}

/// No two paths are equally long, since the lengths are different powers of two.
const NO_TIES: &str = "links = [
  { from = 1, to = 2, km = 8 }, { from = 2, to = 3, km = 64 }, { from = 3, to = 4, km = 16 },
  { from = 4, to = 5, km = 128 }, { from = 5, to = 6, km = 4 }, { from = 6, to = 1, km = 32 },
  { from = 1, to = 4, km = 512 }, { from = 2, to = 5, km = 256 }, { from = 2, to = 6, km = 2 },
]";

const MODULATED: &str = r#"
network = { topology = "net.toml", slots = 10 }
traffic = { loads = [15], gbps = { min = 10, max = 60 } }
run = { replications = 2, measure = { requests = 1000 } }
modulation.model = "table"
modulation.formats = [
  { name = "near", reach_km = 100, bits = 4 },
  { name = "middle", reach_km = 300, bits = 2 },
  { name = "far", reach_km = 550, bits = 1 },
]
"#;

fn summary(policy: &str, options: &str) -> String {
    let scenario = format!("{MODULATED}policies = [{{ name = 'p', {policy} }}]");
    let sandbox = Sandbox::with(&[("net.toml", NO_TIES), ("s.toml", &scenario)]);
    let ran = sandbox.run(&format!("run s.toml --quiet --format csv {options}"));
    assert_eq!(ran.status, Some(0), "{policy}: {}", ran.err);
    assert!(!ran.err.contains("no oracle"), "{}", ran.err);
    assert_ne!(rows(&ran.out)[0]["blocked"], "0");
    ran.out
}

#[test]
fn verification_passes_and_changes_nothing() {
    for policy in ["cost = 'length'", "cost = 'hops'", "cost = 'hops', fit = 'random'"] {
        assert_eq!(summary(policy, "--verify"), summary(policy, ""), "{policy}");
    }
}

#[test]
fn verification_says_what_it_cannot_check() {
    Sandbox::with(&[("s.toml", SMALL)]).fails("run s.toml --verify", 0, "no oracle for policy");
}

#[test]
fn the_exact_routings_give_one_summary() {
    let [by_length, by_hops] = ["length", "hops"].map(|cost| {
        let [exact, filtered, brute] = ["generic-dijkstra", "filtered-graphs", "brute-force"]
            .map(|routing| summary(&format!("routing = '{routing}', cost = '{cost}'"), ""));
        assert_eq!([&filtered, &brute], [&exact; 2], "by {cost}");
        exact
    });
    assert_ne!(by_length, by_hops);
}

#[test]
fn protect_finds_the_pair_in_a_trap_or_says_that_there_is_none() {
    let sandbox = Sandbox::with(&[("trap.toml", &project_file("networks/trap.toml"))]);
    let answer = |slots: usize| -> Value {
        let command = format!("route trap.toml --from s --to t --protect --slots {slots}");
        serde_json::from_str(&sandbox.ok(&format!("{command} --format json"))).unwrap()
    };
    let paths = json!([
        { "node": "t", "cost": 3.5, "slots": [4, 8], "path": ["s", "b", "t"] },
        { "node": "t", "cost": 4, "slots": [0, 3], "path": ["s", "a", "t"] },
    ]);
    assert_eq!(answer(2), json!({ "cost": 7.5, "paths": paths }));
    assert_eq!(answer(4), json!({ "cost": null, "paths": [] }));
    sandbox.fails("route trap.toml --from s --protect", 2, "--to");
    sandbox.fails("route trap.toml --from s --to s --protect", 2, "two different ends");
}

#[test]
fn protection_is_verified_where_it_can_be_and_reports_its_limit() {
    let sandbox = Sandbox::with(&[]);
    let small =
        "--set traffic.loads=[0.1] --set run.replications=2 --set run.measure.requests=1000";
    let run = |options: &str| {
        let ran = sandbox.run(&format!("run protection {small} --quiet --format csv {options}"));
        assert_eq!(ran.status, Some(0), "{}", ran.err);
        (rows(&ran.out).pop().unwrap()["search_limit_hits"].clone(), ran.err)
    };
    assert_eq!(run("--verify"), ("0".to_owned(), String::new()));
    let (hits, warning) = run("--verify --set policies.2.search_limit=4");
    assert!(hits != "0" && warning.contains(&format!("{hits} requests hit `search_limit`")));
    let (_, warning) = run(
        "--verify --set network.topology={gabriel={nodes=75}} --set policies=[{protection='dedicated'}]",
    );
    assert!(warning.contains("no oracle for policy \"exact-dedicated\""), "{warning}");
}
