//! The tables of `run.tables` in a result folder, and a user's own measure in its plots and report.

use crate::*;
use eonsim_sim::Scenario;
use eonsim_study::Work;

const RUN: &str = "run s.toml --out out";
const ALL: &str = "--set run.tables=['pairs','links','replications']";
const FILES: [&str; 3] = ["pairs.csv", "links.csv", "replications.csv"];
/// Two policies at two loads, five times each.
const REPLICATIONS: usize = 20;

fn assert_same_tables(sandbox: &Sandbox) {
    sandbox.ok(&format!("run s.toml --out whole {ALL}"));
    assert_same_outputs(sandbox, "out", "whole");
    for name in FILES {
        assert_eq!(sandbox.read(&format!("out/{name}")), sandbox.read(&format!("whole/{name}")));
    }
}

#[test]
fn a_table_that_is_added_is_computed_once_and_loses_nothing() {
    let sandbox = sandbox();
    let plain = sandbox.ok(&format!("{RUN} --format csv"));
    let written = || FILES.map(|name| sandbox.path("out").join(name).exists());
    for (tables, passes, files) in [
        ("'replications'", 1, [false, false, true]),
        ("'pairs'", 2, [true, false, false]),
        ("'links'", 3, [false, true, false]),
        ("", 3, [false; 3]),
        ("'pairs','links','replications'", 3, [true; 3]),
    ] {
        sandbox.ok(&format!("{RUN} --set run.tables=[{tables}]"));
        assert_eq!(
            (records(&sandbox, "out"), written()),
            (passes * REPLICATIONS, files),
            "{tables}"
        );
    }
    sandbox.ok("merge out");
    assert_same_tables(&sandbox);
    sandbox.fails(RUN, 0, "stored in out: 20. To compute: 0");
    assert_eq!(sandbox.read("out/summary.csv"), plain);
}

#[test]
fn shards_add_the_tables_to_a_finished_folder() {
    let sandbox = sandbox();
    (0..2).for_each(|shard| drop(sandbox.ok(&format!("{RUN} --shard {shard}/2"))));
    sandbox.ok("merge out");
    sandbox.ok(&format!("{RUN} {ALL} --shard 0/2"));
    assert!(!sandbox.path("out/summary.csv").exists());
    sandbox.fails("merge out", 2, "1/2 (missing replications: 10)");
    (0..2).for_each(|shard| drop(sandbox.ok(&format!("{RUN} {ALL} --shard {shard}/2"))));
    sandbox.ok("merge out");
    assert_eq!(records(&sandbox, "out"), 2 * REPLICATIONS);
    assert_same_tables(&sandbox);
}

#[test]
fn the_tables_go_with_their_model_and_spare_a_file_of_the_user() {
    let sandbox = sandbox();
    sandbox.ok(&format!("{RUN} {ALL}"));
    let mine = "source,target,km\na,b,1\n";
    fs::write(sandbox.path("out/links.csv"), mine).unwrap();
    sandbox.fails(&format!("{RUN} {ALL}"), 0, "links.csv is not eonsim's");
    sandbox.ok(&format!("{RUN} --set run.seed=2"));
    assert!(
        !sandbox.path("out/pairs.csv").exists() && !sandbox.path("out/replications.csv").exists()
    );
    assert_eq!(sandbox.read("out/links.csv"), mine);
}

#[test]
fn the_map_colours_nodes_only_with_the_table_of_pairs() {
    let sandbox = sandbox();
    let discs = || sandbox.read("out/report.html").matches("data-part=\"node-value\"").count();
    sandbox.ok(RUN);
    assert_eq!(discs(), 0);
    sandbox.ok(&format!("{RUN} {ALL} --set traffic.loads=30"));
    assert_eq!(discs(), 2 * 14);
    let pairs = rows(&sandbox.read("out/pairs.csv"));
    let (policy, node) = (&pairs[0]["policy"], &pairs[0]["source"]);
    let sum = |column: &str| -> f64 {
        let is_its = |row: &&std::collections::HashMap<String, String>| {
            row["policy"] == *policy && (row["source"] == *node || row["target"] == *node)
        };
        pairs.iter().filter(is_its).map(|row| row[column].parse::<f64>().unwrap()).sum()
    };
    let page = sandbox.read("out/report.html");
    assert!(page.contains(&format!(": {:.2e}</title>", sum("blocked") / sum("requests"))));
    assert!(
        page.contains(">Blocking probability of a node<")
            && page.contains(">Relative fragmentation<")
    );
}

#[test]
fn an_own_measure_is_drawn_and_tabled_from_the_folder_alone() {
    let sandbox = sandbox();
    let mut scenario = Scenario::from_toml(SMALL).unwrap();
    scenario.add_measure("<live>,negated", |view| -(view.connections().count() as f64)).unwrap();
    Work::new(&scenario).run(&sandbox.path("out"), &()).unwrap();
    sandbox.ok("plot out -y <live>,negated");
    let (svg, label) = (sandbox.read("plot.svg"), ">&lt;live&gt;,negated</text>");
    assert!(svg.contains(label) && sandbox.read("out/report.html").contains(label));
    assert_eq!(svg.matches("data-part=\"bar\"").count(), 4);
    assert!(sandbox.ok("table out").contains("Δ <live>,negated"));
    let bold =
        |best| sandbox.ok(&format!("table out --format latex --columns <live>,negated{best}"));
    assert_eq!(["", ":min"].map(|best| bold(best).matches("\\mathbf").count()), [0, 2]);
}
