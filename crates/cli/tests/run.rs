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

#[test]
fn a_near_miss_gets_a_hint() {
    let network = "links = [{ from = 'a', to = 'b', km = 1 }]";
    let sandbox = Sandbox::with(&[("s.toml", SMALL), ("net.toml", network)]);
    sandbox.fails("check s", 2, "did you mean s.toml?");
    sandbox.fails("check jpn48", 2, "that is a network");
    sandbox.fails("check net.toml", 2, "network.topology");
    sandbox.fails("check s.toml --set seed=2", 2, "`run.seed`");
    sandbox.fails("check s.toml --set slots=2", 2, "`network.slots` or `traffic.slots`");
    sandbox.fails("check s.toml --set policy.0.k=2", 2, "did you mean `policies`?");
    assert!(sandbox.run("new it's.toml").err.contains(r"run 'it'\''s.toml'"));
}

#[test]
fn a_trace_replays_as_advised_and_overwrites_only_a_trace() {
    let sandbox = Sandbox::with(&[("s.toml", SMALL)]);
    sandbox.fails("run s.toml --write-trace s.toml", 2, "not a trace");
    assert_eq!(sandbox.read("s.toml"), SMALL);
    sandbox.ok("run s.toml --write-trace new/t.csv --out first");
    let one = "run s.toml --set run.replications=1 --set traffic.loads=30 --format csv";
    let original = sandbox.run(&format!("{one} --write-trace new/t.csv"));
    let warmup = original.err.split_whitespace().find(|word| word.starts_with("run.")).unwrap();
    let replay = sandbox.ok(&format!("{one} --set traffic.trace=new/t.csv --set {warmup} --out r"));
    assert_eq!(rows(&replay)[0]["mean_km"], rows(&original.out)[0]["mean_km"]);
}

#[test]
fn reference_points_appear_in_the_plot() {
    let sandbox =
        Sandbox::with(&[("s.toml", SMALL), ("r.csv", "series,load,blocking\nA & B,25,0.1")]);
    sandbox.ok("run s.toml --set reference.file=r.csv");
    assert!(sandbox.read("results/s/blocking.svg").contains("A &amp; B"));
}

/// If this fails, run `scripts/reproduce euro28`.
#[test]
fn the_stored_result_of_the_readme_is_current() {
    let fresh = rows(&Sandbox::with(&[]).ok("run euro28 --set traffic.loads=0.1 --format csv"));
    let stored = rows(&project_file("results/euro28.csv"));
    let stored = stored.iter().find(|row| row["load"] == "0.1").unwrap();
    for column in ["blocked", "blocking_high", "mean_km"] {
        assert_eq!(stored[column], fresh[0][column], "{column}");
    }
}

#[test]
#[cfg(unix)]
fn bash_completes_commands_options_and_values() {
    let sandbox = Sandbox::with(&[]);
    let script = sandbox.ok("completions bash");
    let complete = |words: &str| {
        let ask = format!(
            "{script}\nCOMP_WORDS=(eonsim {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _eonsim eonsim \"${{COMP_WORDS[COMP_CWORD]}}\" \"${{COMP_WORDS[COMP_CWORD-1]}}\"
             echo \"${{COMPREPLY[*]}}\""
        );
        std::fs::write(sandbox.path("ask"), ask).unwrap();
        let output = std::process::Command::new("bash").arg(sandbox.path("ask")).output().unwrap();
        String::from_utf8(output.stdout).unwrap()
    };
    assert_eq!(complete("cap"), "capacity\n");
    assert_eq!(complete("run euro28 --ver"), "--verify\n");
    assert_eq!(complete("reserve --prefer e"), "earliest\n");
    sandbox.fails("completions cmd", 2, "bash, elvish, fish, powershell, zsh");
}

#[test]
fn too_few_failures_earn_a_warning_and_availability_is_shown() {
    let sandbox = Sandbox::with(&[("s.toml", SMALL)]);
    let run = |time| {
        let failures =
            format!("--set failures.time_to_failure={time} --set failures.time_to_repair=1");
        sandbox.run(&format!("run s.toml --out {time} {failures}"))
    };
    let (rare, frequent) = (run(100_000), run(20));
    assert!(rare.err.contains("too few to estimate"), "{}", rare.err);
    assert!(!frequent.err.contains("too few") && frequent.out.contains("availability"));
    assert!(!sandbox.ok("run s.toml").contains("availability"));
}

#[test]
fn snr_works_out_and_draws_a_line() {
    let line =
        "spans_km = [80, 80]\nchannels = [{ centre_thz = 193.4, width_ghz = 32, power_dbm = 0 }]";
    let sandbox = Sandbox::with(&[("line.toml", line), ("bad.toml", &line.replace("32", "-1"))]);
    let printed = sandbox.ok("snr line.toml --format json --plot line.svg");
    let json: serde_json::Value = serde_json::from_str(&printed).unwrap();
    // Two amplifiers of 16 dB gain and 5 dB noise figure, each adding h f NF G B.
    let watts = 2.0 * 6.626_070_15e-34 * 193.4e12 * 10_f64.powf(2.1) * 32e9;
    let ase_db = json["channels"][0]["snr_ase_db"].as_f64().unwrap();
    assert!((ase_db - 10.0 * (1e-3 / watts).log10()).abs() < 1e-3, "{ase_db}");
    assert!(sandbox.read("line.svg").contains("Frequency"));
    sandbox.fails("snr bad.toml", 2, "bad.toml:2");
}
