use crate::*;

#[test]
fn shares_side_by_side_merge_to_the_bytes_of_one_run() {
    let sandbox = sandbox();
    for (name, effort) in [("fixed", "replications=5"), ("precise", "precision=0.03")] {
        let run = format!("run s.toml --set run.{effort}");
        sandbox.ok(&format!("{run} --out {name}"));
        assert_eq!(records(&sandbox, name) > 20, name == "precise");
        for count in [1, 3, 23] {
            let out = format!("{name}-{count}");
            let start = |index| {
                Running::start(&sandbox, &format!("{run} --shard {index}/{count} --out {out}"))
            };
            for running in (0..count).map(start).collect::<Vec<_>>() {
                let ran = running.finish();
                assert_eq!((ran.status, ran.out.as_str()), (Some(0), ""), "{}", ran.err);
            }
            sandbox.ok(&format!("merge {out}"));
            assert_same_outputs(&sandbox, &out, name);
            assert_eq!(records(&sandbox, &out), records(&sandbox, name));
        }
    }
}

#[test]
fn merge_names_missing_shares_and_takes_copied_ones() {
    let sandbox = sandbox();
    sandbox.ok("run s.toml --shard 1/3 --out here");
    sandbox.fails("merge here", 2, "shards: 0/3, 2/3 (missing replications: 13)");
    assert!(!sandbox.path("here/summary.csv").exists());
    sandbox.ok("run s.toml --shard 0/3 --out there");
    sandbox.ok("run s.toml --shard 1/3 --out there");
    sandbox.ok("run s.toml --shard 2/3 --out there");
    copy(&sandbox.path("there"), &sandbox.path("here"));
    assert_eq!(sandbox.ok("merge here"), sandbox.ok("run s.toml"), "a share counts once");
    sandbox.fails("merge nowhere", 2, "no such folder");
    sandbox.fails("merge .", 2, "not a result folder");
    for bad in ["3/3", "0/0", "1", "a/b"] {
        sandbox.fails(&format!("run s.toml --shard {bad}"), 2, "I from 0 to N - 1");
    }
}

#[test]
fn foreign_shares_are_refused() {
    let sandbox = sandbox();
    sandbox.ok("run s.toml --shard 0/2 --out ours");
    let foreign = "run s.toml --shard 1/2 --set run.seed=2 --out";
    sandbox.fails(&format!("{foreign} ours"), 2, "differs in run.seed");
    sandbox.ok(&format!("{foreign} theirs"));

    let smuggled = journals(&sandbox.path("ours"))[0].with_file_name("copied.jsonl");
    fs::copy(&journals(&sandbox.path("theirs"))[0], &smuggled).unwrap();
    sandbox.fails("merge ours", 2, "copied.jsonl:1");
    fs::remove_file(smuggled).unwrap();
    copy(&sandbox.path("theirs"), &sandbox.path("ours"));
    sandbox.fails("merge ours", 2, "are foreign");
}

#[test]
fn a_running_share_admits_only_the_other_shares_of_its_study() {
    let sandbox = sandbox();
    let run = format!("run s.toml {ENDLESS} --out out");
    let _running = Running::start(&sandbox, &format!("{run} --shard 0/2"))
        .until(|| sandbox.path("out/study.json").exists());
    sandbox.fails(&format!("{run} --shard 0/2"), 1, "shard 0 is already running");
    sandbox.fails(&format!("{run} --shard 1/3"), 1, "in use");
    sandbox.fails(&format!("{run} --shard 1/2 --set traffic.loads=5"), 1, "in use");
    sandbox.fails(&run, 1, "in use");
    sandbox.fails("merge out", 2, "shards: 0/2, 1/2");
}

#[test]
fn a_dry_run_shows_only_what_is_missing_and_writes_nothing() {
    let sandbox = sandbox();
    let slurm = "slurm s.toml --tasks 5 --out out --dry-run";
    let script = sandbox.ok(&format!("{slurm} --max-running 2 -- --time=5"));
    assert!(script.contains("--time=5 --array=0-4%2 "), "{script}");
    assert!(script.contains("--time=5 --dependency=afterany:\"${array%;*}\" "), "{script}");
    assert!(!sandbox.path("out").exists());
    sandbox.ok("run s.toml --shard 3/5 --out out");
    assert!(sandbox.ok(slurm).contains(" --array=0-2,4 "));
    sandbox.fails(&format!("{slurm} --set run.seed=2"), 2, "another model");
    sandbox.fails(&format!("{slurm} -- --array=1"), 2, "--tasks");
}
