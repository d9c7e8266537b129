//! `run`, `new`, `list` and `check`, as a user meets them.

mod common;

use common::*;
use std::process::Stdio;

#[test]
fn a_built_in_scenario_runs_in_any_folder() {
    let sandbox = Sandbox::with(&[]);
    let ran =
        sandbox.run("run euro28 --set run.replications=2 --set run.measure.requests=500 --quiet");
    assert_eq!((ran.status, ran.err.as_str(), ran.out.lines().count()), (Some(0), "", 11));
    let columns = "policy,load,erlang,replications,requests,blocked,blocking,blocking_low,blocking_high,bandwidth_blocking,utilization,mean_km,mean_hops,mean_slots";
    assert!(sandbox.read("results/euro28/summary.csv").starts_with(columns));
    assert!(sandbox.read("results/euro28/blocking.svg").contains("Blocking probability"));
    assert!(sandbox.ok("list").contains("euro28"));
}

#[test]
fn the_summary_is_the_same_bytes_for_any_jobs_and_format() {
    let sandbox = Sandbox::with(&[("s.toml", SMALL)]);
    let printed = sandbox.ok("run s.toml --jobs 1 --out one --format csv");
    let json: serde_json::Value =
        serde_json::from_str(&sandbox.ok("run s.toml --jobs 7 --out seven --format json")).unwrap();
    assert_eq!(printed, sandbox.read("one/summary.csv"));
    assert_eq!(printed, sandbox.read("seven/summary.csv"));
    assert_eq!(json[3]["blocking"].to_string(), rows(&printed)[3]["blocking"]);
    assert_ne!(printed, sandbox.ok("run s.toml --set run.seed=2 --out other --format csv"));
}

#[test]
fn a_new_scenario_runs_and_overwrites_nothing() {
    let sandbox = Sandbox::with(&[]);
    sandbox.ok("new study.toml");
    assert!(sandbox.ok("check study.toml").contains("is valid"));
    assert!(!sandbox.path("results").exists());
    assert_eq!(
        rows(&sandbox.ok("run study.toml --set run.measure.requests=100 --format csv")).len(),
        14
    );
    sandbox.fails("new study.toml", 2, "already exists");
}

#[test]
fn bad_input_exits_with_2_and_other_failures_with_1() {
    let sandbox =
        Sandbox::with(&[("s.toml", SMALL), ("bad.toml", &SMALL.replace("loads", "lods"))]);
    sandbox.fails("run bad.toml", 2, "bad.toml:3:");
    sandbox.fails("check euro82", 2, "did you mean");
    sandbox.fails("run s.toml --jobs 0", 2, "--jobs");
    sandbox.fails("run s.toml --out s.toml/inside", 1, "s.toml/inside");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let sandbox = Sandbox::with(&[("s.toml", SMALL)]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output =
        sandbox.command("run s.toml").stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
    assert_eq!(rows(&sandbox.read("results/s/summary.csv")).len(), 4);
}
