use super::mock_slurm::Cluster;
use crate::*;

const SUBMIT: &str = "eonsim slurm s.toml --tasks 3 --out out";
const ALL_QUEUED: &str = "1 0 PD\n1 1 PD\n1 2 PD\n2 N/A PD\n";

fn submitted() -> Cluster {
    let cluster = Cluster::new();
    cluster.says(SUBMIT, 0, "Submitted shards 0-2 of 3 as job 1.");
    cluster.set("queue", ALL_QUEUED);
    cluster
}

fn finish_as_one_run(cluster: &Cluster) {
    (0..3).for_each(|task| cluster.execute(1, task));
    cluster.execute(2, 0);
    cluster.0.ok("run s.toml --out whole");
    assert_same_outputs(&cluster.0, "out", "whole");
}

#[test]
fn only_shares_that_are_neither_finished_nor_live_are_submitted_again() {
    for (state, is_live) in [("R", true), ("CG", true), ("S", true), ("CA", false), ("TO", false)] {
        let cluster = submitted();
        cluster.execute(1, 0);
        cluster.set("queue", &format!("1 1 {state}\n99 2 R\n"));
        cluster.says(&format!("SQUEUE_STATES=PD SLURM_CONF=x {SUBMIT}"), 0, "");
        let (array, after) = if is_live { ("2", "afterany:1:3") } else { ("1-2", "afterany:3") };
        assert_eq!(cluster.option(3, "array").unwrap(), array, "{state}");
        assert_eq!(cluster.option(4, "dependency").unwrap(), after, "{state}");
    }
}

#[test]
fn all_jobs_follow_the_array_to_its_cluster() {
    for submit in [format!("{SUBMIT} -- --clusters=a,b"), format!("SBATCH_CLUSTERS=a,b {SUBMIT}")] {
        let cluster = Cluster::new();
        cluster.says(&submit, 0, "");
        assert_eq!(cluster.option(2, "clusters").unwrap(), "b");
        cluster.set("queue-b", ALL_QUEUED);
        cluster.says(&submit, 0, "Shards 0-2 are already in the queue");
        cluster.says(&submit.replace("tasks 3", "tasks 2"), 2, "scancel --clusters=b 1 2");
        cluster.set("queue-b", "1 0 R\n");
        cluster.says(&submit, 0, "Submitted shards 1-2");
        assert_eq!(cluster.option(3, "clusters").unwrap(), "b");
        cluster.set("queue-b", "");
        cluster.says(SUBMIT, 0, "Submitted shards 0-2");
        assert_eq!([5, 6].map(|job| cluster.option(job, "clusters")), [None, None]);
    }
    let local = submitted();
    local.says(&format!("{SUBMIT} -- -HM a"), 2, "local cluster");
    local.says(&format!("SLURM_CLUSTERS=a {SUBMIT}"), 2, "local cluster");
}

#[test]
fn reserved_options_are_refused_however_they_are_spelled() {
    let cluster = Cluster::new();
    let refused = "--test|--te|--arr=1|--ar 1|--wai|--wr=x|--qui|-HW|-vQ|-Ha1|-a 1|--hold -W|-k -W|\
        -p short --wait|-V|job.sh|--hold job.sh|-- x|:";
    for options in refused.split('|') {
        cluster.says(&format!("{SUBMIT} -- {options}"), 2, "cannot be passed on");
    }
    assert_eq!(cluster.submissions(), 0);
    let passed =
        "-JWave|-J -Wave|-Aa|-Hpa|-p a|--time 5|--wait-all-nodes=1|--comment -W|--qos=a|-koff";
    for options in passed.split('|') {
        cluster.says(&format!("{SUBMIT} -- {options}"), 0, "Submitted");
    }
}

#[test]
fn the_environment_gives_the_account_and_cannot_reshape_the_jobs() {
    let unwanted = ["SBATCH_ARRAY_INX", "SBATCH_ERROR", "SBATCH_WAIT", "SLURM_CPUS_PER_TASK"];
    let wanted = ["SBATCH_ACCOUNT", "SBATCH_PARTITION", "SLURM_CONF"];
    let export = format!("export {}=7", [&unwanted[..], &wanted].concat().join("=7 "));
    for submit in [SUBMIT.to_owned(), format!("{SUBMIT} --dry-run | sh")] {
        let cluster = Cluster::new();
        cluster.says(&format!("{export}; {submit}"), 0, "");
        for job in [1, 2] {
            let environment = cluster.0.read(&format!("{job}.environment"));
            assert!(wanted.iter().all(|name| environment.contains(name)), "{environment}");
            assert!(!unwanted.iter().any(|name| environment.contains(name)), "{environment}");
        }
    }
}

#[test]
fn the_script_of_a_dry_run_does_the_work() {
    let cluster = Cluster::new();
    cluster.0.ok("run s.toml --out out --set run.replications=2");
    cluster.says(&format!("{SUBMIT} --dry-run -- --clusters=a,b | sh"), 0, "");
    assert_eq!(cluster.option(2, "clusters").unwrap(), "b");
    assert_eq!(cluster.option(2, "dependency").unwrap(), "afterany:1");
    finish_as_one_run(&cluster);
}

#[test]
fn queued_tasks_survive_local_commands() {
    let cluster = submitted();
    let capacity = "eonsim capacity s.toml --blocking 0.3 --out out";
    cluster.says(&format!("{capacity} --set traffic.loads=50"), 0, "");
    cluster.says(&format!("{capacity} --set run.seed=2"), 0, "another study");
    for change in ["--set traffic.loads=50", "--set run.seed=2", "--shard 0/2"] {
        cluster.says(&format!("eonsim run s.toml --out out {change}"), 2, "scancel 1 2");
    }
    cluster.execute(1, 0);
    cluster.says("eonsim run s.toml --out out", 0, "");
    finish_as_one_run(&cluster);
}

#[test]
fn tasks_store_their_work_beside_a_run_that_could_not_ask_the_queue() {
    let cluster = submitted();
    cluster.set("down", "");
    cluster.says("eonsim run s.toml --out out --set run.seed=2", 0, "Slurm cannot say");
    let study = cluster.0.read("out/study.json");
    let run = fs::File::open(cluster.0.path("out/.eonsim/folder.lock")).unwrap();
    run.lock().unwrap();
    (0..3).for_each(|task| cluster.execute(1, task));
    let merge = Running::until_waiting(&cluster.0, "merge --submitted out");
    run.unlock().unwrap();
    assert_eq!(merge.finish().status, Some(0));
    assert_eq!(cluster.0.read("out/study.json"), study);
    cluster.says("eonsim run s.toml --out out", 0, ": 20. To compute: 0.");
}

#[test]
fn a_task_refuses_a_scenario_that_was_edited_in_the_queue() {
    let cluster = submitted();
    cluster.set("s.toml", &SMALL.replace("[20, 30]", "[20, 40]"));
    let script = cluster.option(1, "wrap").unwrap();
    cluster.says(&format!("SLURM_ARRAY_TASK_ID=0; {script}"), 2, "has changed since");
}
