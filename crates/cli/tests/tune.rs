//! `tune`, and the priced policy's keys.

mod common;

use common::*;

/// Weights that care too much for low slots, and too little for anything else.
const BAD: &str = r#"
network = { topology = "nsfnet", slots = 16 }
traffic = { loads = [28], slots = { min = 1, max = 3 } }
run = { replications = 100, warmup = { requests = 400 }, measure = { requests = 2000 } }

[[policies]]
name = "bad"
cost = "priced"
weights = { congestion = 3, position = 5, contact = 0, options = 0.03 }
"#;

#[test]
fn tuning_prints_a_policy_that_blocks_less_on_other_requests() {
    let sandbox = Sandbox::with(&[("s.toml", BAD)]);
    let table = sandbox.ok("tune s.toml --blocking 2% --rounds 10 --jobs 2");
    assert!(table.contains("contact = 0,"), "a weight of 0 stays off: {table}");
    std::fs::write(sandbox.path("both.toml"), format!("{BAD}\n{table}")).unwrap();
    sandbox.ok("run both.toml --out both");
    let difference = &rows(&sandbox.read("both/differences.csv"))[0];
    assert!(difference["difference_high"].parse::<f64>().unwrap() < 0.0, "{difference:?}");
}

#[test]
fn tuning_depends_on_the_seed_and_not_on_the_jobs() {
    let sandbox = Sandbox::with(&[("s.toml", BAD)]);
    let tune = |options| sandbox.ok(&format!("tune s.toml --blocking 0.1 --rounds 3 {options}"));
    assert_eq!(tune("--jobs 1"), tune("--jobs 5"));
    assert_ne!(tune("--jobs 1"), tune("--set run.seed=2"));
}

#[test]
fn other_weights_are_another_policy_to_a_result_folder() {
    let sandbox = Sandbox::with(&[("s.toml", BAD)]);
    let run = |options| {
        sandbox.ok(&format!("run s.toml --set run.replications=2 --format csv {options}"))
    };
    assert_ne!(run(""), run("--set policies.0.weights.contact=0.2"));
}

#[test]
fn what_cannot_be_priced_or_tuned_is_refused() {
    let sandbox = Sandbox::with(&[("s.toml", BAD)]);
    for (setting, cause) in [
        ("policies.0.routing=ksp", "must be \"generic-dijkstra\""),
        ("policies.0.fit=best", "picks the slots itself"),
        ("policies.0.cost=hops", "only to the cost \"priced\""),
        ("policies.0.weights.contact=-1", "from 0 to 1000"),
        ("policies.0.weights.option=1", "did you mean `options`"),
    ] {
        sandbox.fails(&format!("check s.toml --set {setting}"), 2, cause);
    }
    sandbox.fails("tune s.toml --blocking 2", 2, "from 1e-5 to 0.5");
    sandbox.fails("tune s.toml --blocking 0.1 --set traffic.slots.max=40", 2, "no load blocks");
}
