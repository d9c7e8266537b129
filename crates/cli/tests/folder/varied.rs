use super::mock_slurm::Cluster;
use crate::*;
use eonsim_study::Plot;
use std::collections::HashMap;

const BASE: &str = r#"
network = { topology = { gabriel = { nodes = 8 } }, slots = 12 }
traffic = { loads = [10, 20], gbps = [25, 50] }
modulation = { model = "table", formats = [{ bits = 1, reach_km = 1e5 }, { bits = 2, reach_km = 150 }] }
policies = [{ fit = "random" }, { name = "Mine", routing = "ksp" }]
run = { replications = 2, measure = { requests = 500 } }
"#;
const VARY: &str =
    "[vary]\n'network.slots' = [12, 16]\n'policies.Mine.k' = { from = 1, to = 3, step = 2 }\n";
const AVERAGE: &str = "[average]\nnetwork.topology.gabriel.seed = { from = 1, to = 4 }\n";
const SEARCH: &str = "--blocking 0.3 --set run.precision=0.01 --set run.max_replications=8";
const SEED: &str = "network.topology.gabriel.seed";

type Row = HashMap<String, String>;

fn study(tables: &[&str]) -> Sandbox {
    Sandbox::with(&[("base.toml", BASE), ("s.toml", &(BASE.to_owned() + &tables.concat()))])
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

/// The rows for these values, without their columns.
fn rows_of(csv: &str, settings: &[(&str, &str)]) -> Vec<Row> {
    let mut rows = rows(csv);
    rows.retain_mut(|row| settings.iter().all(|(key, value)| row.remove(*key).unwrap() == *value));
    assert!(!rows.is_empty());
    rows
}

#[test]
fn each_row_is_that_of_the_same_run_made_with_set() {
    let sandbox = study(&[VARY]);
    sandbox.ok("run s.toml --out all --log all/log.csv");
    sandbox.ok(&format!("capacity s.toml {SEARCH} --out all"));
    assert_eq!(rows(&sandbox.read("all/summary.csv")).len(), 16);
    for (slots, k) in [("12", "1"), ("12", "3"), ("16", "1"), ("16", "3")] {
        let set = format!("--set network.slots={slots} --set policies.1.k={k} --out one");
        sandbox.ok(&format!("run base.toml {set} --log one/log.csv"));
        sandbox.ok(&format!("capacity base.toml {set} {SEARCH}"));
        for table in ["summary", "differences", "sizes", "formats", "capacity", "log"] {
            let [all, one] = ["all", "one"].map(|out| sandbox.read(&format!("{out}/{table}.csv")));
            let settings = [("network.slots", slots), ("policies.Mine.k", k)];
            assert!(rows_of(&all, &settings) == rows(&one), "{table} with {set}");
        }
        let pinned = sandbox.ok(&format!("run s.toml {set} --format csv"));
        assert_eq!(pinned, sandbox.ok(&format!("run base.toml {set} --format csv")));
    }
}

#[test]
fn an_average_is_the_mean_of_its_runs_with_an_interval_over_them() {
    let sandbox = study(&[AVERAGE]);
    sandbox.ok("run s.toml --out all");
    sandbox.ok(&format!("capacity s.toml {SEARCH} --out all"));
    for seed in 1..=4 {
        sandbox.ok(&format!("run base.toml --set {SEED}={seed} --out {seed}"));
        sandbox.ok(&format!("capacity base.toml --set {SEED}={seed} {SEARCH} --out {seed}"));
    }
    let means = [
        ("summary", "blocking"),
        ("summary", "mean_km"),
        ("summary", "max_link_utilization"),
        ("differences", "difference"),
        ("capacity", "load"),
    ];
    for (table, column) in means {
        let read = |out: &str| rows(&sandbox.read(&format!("{out}/{table}.csv")));
        for (at, row) in read("all").iter().enumerate() {
            let each = ["1", "2", "3", "4"].map(|out| number(&read(out)[at], column));
            let mean = each.iter().sum::<f64>() / 4.0;
            assert!((number(row, column) - mean).abs() < 1e-7 * mean.abs().max(1.0), "{column}");
            if let Some(low) = row.get(&format!("{column}_low")) {
                let error = (each.iter().map(|it| (it - mean).powi(2)).sum::<f64>() / 12.0).sqrt();
                let half =
                    (number(row, &format!("{column}_high")) - low.parse::<f64>().unwrap()) / 2.0;
                // Student's quantile for four values is 3.18, and shared luck may add to that.
                assert!((2.5..8.0).contains(&(half / error)), "{column}: {}", half / error);
            }
        }
    }
    let summary = &rows(&sandbox.read("all/summary.csv"))[0];
    assert_eq!(["averaged", "replications", "requests"].map(|it| &summary[it]), ["4", "8", "4000"]);
}

#[test]
fn only_what_is_new_is_computed() {
    let sandbox = study(&[VARY]);
    sandbox.ok("run base.toml --set policies.Mine.k=1 --out out");
    assert_eq!(records(&sandbox, "out"), 8);
    assert!(sandbox.read("out/study.json").contains("\"format\": 1"));
    assert!(sandbox.ok("check s.toml").contains("runs          24\n"));
    sandbox.ok("run s.toml --out out");
    assert_eq!(records(&sandbox, "out"), 24, "the policy that is not varied runs once");
    assert!(sandbox.read("out/study.json").contains("\"format\": 2"));
    let more = "run s.toml --set vary.network.slots=[8,12,16]";
    let ran = sandbox.run(&format!("{more} --out out"));
    assert!(ran.err.contains("24. To compute: 12.") && !ran.err.contains("warning"), "{}", ran.err);
    sandbox.ok(&format!("{more} --out fresh"));
    assert_same_outputs(&sandbox, "out", "fresh");
    sandbox.ok("run s.toml --set network.slots=16 --set policies.Mine.k=3 --out out");
    assert_eq!(records(&sandbox, "out"), 36);
}

#[test]
fn shares_merge_to_one_run_however_the_effort_varies() {
    let efforts = ["run.seed=1", "vary.run.replications=[3,1]", "vary.run.precision=[0.2,0.1]"];
    for effort in efforts {
        let sandbox = study(&[VARY, AVERAGE]);
        let run = format!("run s.toml --set {effort} --set run.measure.requests=200");
        let run =
            run + if effort.contains("precision") { " --set run.max_replications=6" } else { "" };
        sandbox.ok(&format!("{run} --out whole -j 1"));
        for share in 0..3 {
            sandbox.ok(&format!("{run} --shard {share}/3 --out out"));
            assert_eq!(sandbox.run("merge out").status, Some(if share < 2 { 2 } else { 0 }));
        }
        assert_same_outputs(&sandbox, "out", "whole");
        assert_eq!(records(&sandbox, "out"), records(&sandbox, "whole"), "{effort}");
    }
}

#[test]
fn slurm_runs_a_study_of_more_models_than_it_keeps_open() {
    let cluster = Cluster::new();
    let text = format!("{BASE}[average]\n'run.seed' = {{ from = 1, to = 40 }}");
    fs::write(cluster.0.path("s.toml"), text).unwrap();
    cluster.says("eonsim slurm s.toml --tasks 2 --out out", 0, "Submitted shards 0-1");
    (0..2).for_each(|task| cluster.execute(1, task));
    cluster.execute(2, 0);
    cluster.0.ok("run s.toml --out whole");
    assert_same_outputs(&cluster.0, "out", "whole");
    assert_eq!(records(&cluster.0, "out"), 320);
}

#[test]
fn a_varied_key_is_an_axis_series_or_panels() {
    let sandbox = study(&[VARY, AVERAGE]);
    sandbox.ok("run s.toml --out out");
    let shows = |options: &str, texts: &[&str], absent: &str| {
        sandbox.ok(&format!("plot out {options}"));
        let svg = sandbox.read("plot.svg");
        texts
            .iter()
            .for_each(|text| assert!(svg.contains(&format!(">{text}<")), "{options}: {text}"));
        assert!(!svg.contains(absent), "{options}: {absent}");
    };
    shows("", &["16 slots", "Mine, k = 3", "exact-random"], "exact-random, k");
    shows("-x network.slots", &["Frequency slots per fibre", "load 20", "Mine, k = 1"], "16 slots");
    shows("-x policies.Mine.k --series load", &["Mine, load 10"], "k = ");
    shows("--panels policies.Mine.k --series network.slots", &["k = 3 for Mine"], ", k = ");
    for name in ["Mine, 16 slots, k = 3", "Mine, network.slots = 16, k = 3"] {
        let plot = Plot::default().series("network.slots").only(name);
        let svg = plot.of_folders(&[sandbox.path("out")], &()).unwrap().svg();
        assert!(svg.contains(">Mine, 16 slots, k = 3<") && !svg.contains("12 slots"), "{name}");
    }
    sandbox.fails("plot out -x run.seed", 2, "network.slots");
    sandbox.fails("plot out --panels run.seed", 2, "is not varied");
    assert!(sandbox.read("out/report.html").contains("<th>policies.Mine.k</th>"));
}

#[test]
fn the_resolved_scenario_is_the_same_study() {
    let sandbox = study(&[VARY, AVERAGE]);
    fs::write(sandbox.path("again.toml"), sandbox.ok("check s.toml --resolved")).unwrap();
    assert_eq!(sandbox.ok("run again.toml --format csv"), sandbox.ok("run s.toml --format csv"));
}

#[test]
fn faults_name_their_place_and_their_variant() {
    let many = "{ from = 1, to = 9000 }";
    for (tables, expected) in [
        (
            &*format!("[vary]\n'run.seed' = {many}\n'network.slots' = {many}"),
            "81000000 combinations",
        ),
        (&format!("[vary]\n'run.seed' = {many}\n'run.replications' = 9000"), "runs, and the limit"),
        ("[vary]\n'run.seed' = { from = 1, to = 1e15 }", "may have 1 to 10000"),
        ("[vary]\n'run.seed' = { from = 2, to = 1 }", "has 0 values"),
        ("[vary]\n'run.seed' = { from = 1, to = 2, step = 0 }", "`step` must be"),
        ("[vary]\n'run.seed' = []", "at least one value"),
        ("[average]\n'run.seed' = [1, 2, 1.0]", "this value twice"),
        ("[vary]\n'network.slot' = [1]", "s.toml:8:1: unknown key `network.slot`"),
        ("[vary]\n'network.slots' = [8, 0]", "s.toml:8:23: `network.slots` must be"),
        ("[vary]\n'policies.0.routing' = ['ksp', 'x']", "where policies.0.routing = \"x\""),
        ("[vary]\n'policies.other.k' = [1]", "none is \"other\""),
        ("[vary]\n'policies.1.k' = [1]\n[average]\n'policies.Mine.k' = [2]", "would undo"),
        ("[average]\n'policies.0.fit' = ['first', 'last']", "differ in the names of the policies"),
        ("[vary]\ntitle = ['a']", "not a key that can be varied"),
        ("[[vary]]", "must be a table"),
    ] {
        study(&[tables]).fails("check s.toml", 2, expected);
    }
    let sandbox = study(&[VARY, "'network.topology' = ['nsfnet']"]);
    sandbox.fails("tune s.toml", 2, "needs one scenario");
    sandbox.fails("run s.toml --write-trace t.csv", 2, "needs one scenario");
    sandbox.fails(&format!("check s.toml --set {SEED}=2"), 2, "would undo the setting");
}
