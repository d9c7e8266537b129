//! Traffic classes, and preemption.

use crate::{
    assert_covers, assert_refused,
    common::*,
    formulas::{birth_and_death, kaufman_roberts},
    laws::assert_forks_are_like_the_future,
    link, seeds, table_of, try_link,
};
use eonsim_sim::{ChoiceError, Placement, Results};

const SHORT: &str = "replications = 5\nmeasure = { requests = 1500 }";
const TRIANGLE: &str = "links = [{ from = 'a', to = 'b', km = 100 }, \
    { from = 'b', to = 'c', km = 100 }, { from = 'a', to = 'c', km = 100 }]";

/// Moves close the gaps of the link, so only the number of its free slots matters.
#[test]
fn classes_follow_kaufman_and_roberts() {
    let traffic = "loads = 4\nclasses = [
          { name = 'narrow', share = 0.75, slots = 1, holding_time = 0.5 },
          { name = 'wide', slots = 2, holding_time = 2, holding = { law = 'gamma', cv = 1.5 } },
        ]\n[[policies]]\nmoves = 3\nhitless = false";
    let table = table_of(&seeds(7, traffic, SHORT), "classes");
    for (class, exact) in kaufman_roberts(&[(3.0, 1), (1.0, 2)], 7).into_iter().enumerate() {
        assert_covers(&table, (class, 2), "blocking", exact);
    }
}

/// The highest classes together lose what they would lose if they were alone.
#[test]
fn a_class_that_preempts_sees_only_its_own_load() {
    let traffic = "loads = 8\nslots = 1\nclasses = [
          { name = 'gold', share = 0.375, priority = 2 },
          { name = 'silver', share = 0.25, priority = 1 },
          { name = 'bronze' },
        ]\n[[policies]]\npreemption = true";
    let table = table_of(&seeds(6, traffic, SHORT), "classes");
    let [gold, upper, all] = [3.0, 5.0, 8.0].map(|load| erlang_b(load, 6));
    for (class, exact) in [gold, upper, all].into_iter().enumerate() {
        assert_covers(&table, (class, 3), "blocking", exact);
    }
    assert_covers(&table, (1, 3), "preemption", 3.0 * (upper - gold) / 2.0);
    assert_covers(&table, (2, 3), "preemption", 5.0 * (all - upper) / 3.0);
}

#[test]
fn each_class_follows_its_own_profile() {
    let traffic = "loads = 6\nslots = 1\nclasses = [
          { name = 'a', profile = { period = 12, levels = [1, 3] } },
          { name = 'b', profile = { period = 6, levels = [2, 1, 0] } },
        ]";
    let results = link(6, traffic, "replications = 30").run().unwrap();
    let [all, by_class] = ["times", "class_times"].map(|name| table_of(&results, name));
    let loads = [[1.5, 1.5, 1.5, 4.5, 4.5, 4.5], [6.0, 3.0, 0.0, 6.0, 3.0, 0.0]];
    let exact = birth_and_death(&[0, 1, 2, 3, 4, 5].map(|at| loads[0][at] + loads[1][at]), 2.0, 6);
    let requests = number(&results.summary(), 0, "requests");
    for (row, load) in loads.as_flattened().iter().enumerate() {
        assert_close(number(&by_class, row, "requests"), requests * load / 36.0, 0.04);
        assert_close(number(&all, row % 6, "utilization"), exact[row % 6][1], 0.02);
    }
}

#[test]
fn a_fork_keeps_each_class_to_its_holding_times() {
    assert_forks_are_like_the_future(
        "classes = [{ name = 'a', holding_time = 0.5 }, \
         { name = 'b', holding_time = 2, holding = { law = 'weibull', cv = 0.3 } }]",
    );
}

fn on_triangle(traffic: &str) -> (Vec<String>, Results) {
    let text = format!("network = {{ topology = 'net.toml', slots = 4 }}\n[traffic]\n{traffic}");
    let scenario = load_with(&text, &[("net.toml", TRIANGLE)], &[]).unwrap();
    (scenario.warnings().to_vec(), scenario.run().unwrap())
}

/// A class that may not take the detour has its own link to itself.
#[test]
fn a_class_keeps_to_its_matrix_and_its_length() {
    let class = |name, pair| {
        format!("{{ name = '{name}', max_km = 150, matrix = \"source,target\\n{pair}\" }}")
    };
    let classes = [class("x", "a,b"), class("y", "b,c")].join(", ");
    let (warnings, results) = on_triangle(&format!("loads = 6\nslots = 1\nclasses = [{classes}]"));
    assert_eq!(warnings, [""; 0]);
    assert_close(number(&results.summary(), 0, "blocking"), erlang_b(3.0, 4), 0.04);
    let (warnings, results) =
        on_triangle("loads = 1\nslots = 1\nclasses = { name = 'x', max_km = 99 }");
    assert!(warnings[0].contains("100% of the requests of the class \"x\""), "{warnings:?}");
    assert_eq!(number(&results.summary(), 0, "blocked_reach"), 100_000.0);
}

#[test]
fn a_written_trace_replays_its_classes() {
    let keys = "classes = [{ name = '=gold', priority = 1 }, { name = 'bronze' }]\n[[policies]]\npreemption = true";
    let drawn = link(6, &format!("loads = 8\nslots = [1, 2]\n{keys}"), "replications = 1");
    let mut trace = Vec::new();
    let warmup = format!("warmup = {{ requests = {} }}", drawn.write_trace(&mut trace).unwrap());
    let trace = format!("trace = {:?}", String::from_utf8(trace).unwrap());
    let replayed = link(6, &format!("{trace}\n{keys}"), &warmup);
    let [drawn, replayed] = [drawn, replayed].map(|it| table_of(&it.run().unwrap(), "classes"));
    for (row, column) in [(0, "requests"), (0, "blocked"), (1, "blocked"), (1, "preempted")] {
        assert!(number(&drawn, row, column) > 0.0);
        assert_eq!(drawn.get(row, column), replayed.get(row, column));
    }
}

#[test]
fn classes_that_only_a_trace_names_keep_its_digest() {
    let trace = |cells: [&str; 3]| {
        let [name, first, second] = cells;
        format!("trace = \"source,target,slots{name}\\na,b,1{first}\\na,b,1{second}\"")
    };
    let [plain, labelled, swapped] = [["", "", ""], [",class", ",y", ",x"], [",class", ",x", ",y"]]
        .map(|cells| link(1, &trace(cells), ""));
    assert_eq!(plain.plan().model_digest(), labelled.plan().model_digest());
    let results = labelled.run().unwrap();
    assert_eq!(
        [0, 1].map(|row| number(&table_of(&results, "classes"), row, "blocked")),
        [1.0, 0.0]
    );
    let mut stale = Results::new(swapped.plan().clone());
    assert!(results.records().all(|record| stale.insert(record.clone())));
    assert_eq!(table_of(&stale, "classes").number(0, "blocked"), None);
    assert!(stale.warnings().concat().contains("present column `class`"));
    let unknown = format!("{}\nclasses = {{ name = 'x' }}", trace([",class", ",x", ",y"]));
    assert_refused(&unknown, "no class is called \"y\"");
}

#[test]
fn a_preemption_is_checked_and_is_all_or_nothing() {
    let traffic = "trace = \"source,target,slots,class\\na,b,1,low\\na,b,1,high\\na,b,1,high\"\n\
                   classes = [{ name = 'low', priority = -1 }, { name = 'high' }]";
    let mut simulation = link(2, traffic, "").simulation(1.0, 0).unwrap();
    let mut apply = |victims: &[u64], start: Option<usize>| {
        let mut placement = Placement::default();
        simulation.next_request();
        victims.iter().for_each(|&id| placement.preempt(id));
        start.into_iter().for_each(|start| placement.add(&[0], start));
        let outcome = simulation.apply(&placement);
        let mut live = Vec::from_iter(simulation.connections().map(|it| it.request().id));
        live.sort_unstable();
        (outcome, live)
    };
    assert!(apply(&[], Some(0)).0.is_ok() && apply(&[], Some(1)).0.is_ok());
    for (victims, start) in [(&[1][..], Some(1)), (&[0, 1], Some(0)), (&[0], None)] {
        let (outcome, live) = apply(victims, start);
        assert!(matches!(outcome, Err(ChoiceError::NotPreemptible { .. })) && live == [0, 1]);
    }
    assert!(matches!(apply(&[0], Some(1)), (Err(ChoiceError::NotFree(_)), live) if live == [0, 1]));
    assert!(matches!(apply(&[0, 0], Some(0)).0, Err(ChoiceError::NoConnection { .. })));
    assert_eq!(apply(&[0], Some(0)), (Ok(()), vec![1, 2]));
}

#[test]
fn the_bound_holds_for_classes_that_are_alike_or_refuses() {
    let bound = |keys: &str| {
        let traffic =
            format!("loads = 5\nslots = 1\nclasses = [{{ name = 'a' }}, {{ name = 'b', {keys} }}]");
        try_link(10, &traffic, "").unwrap().bound(erlang_b(4.0, 10)).map(|mut all| all.remove(0))
    };
    let alike = bound("share = 0.1").unwrap();
    assert!(alike.proved && (alike.load - 4.0).abs() < 0.004);
    assert!(!bound("priority = 1").unwrap().proved);
    assert!(bound("holding_time = 2").is_err());
    assert!(bound("slots = 2, matrix = 'gravity'").is_err());
}

#[test]
fn wrong_classes_are_refused() {
    let profile = |period| format!("profile = {{ period = {period}, levels = [1, 2] }}");
    for (classes, cause) in [
        ("{ name = 'a' }, { name = 'a' }]", "for two classes"),
        ("{ name = 'a', share = 1 }, { name = 'b' }]", "leaves nothing"),
        ("{ name = 'a' }, { name = 'b', gbps = 10 }]", "all in `gbps`"),
        ("{ name = 'a', priority = 0.5 }]", "whole number"),
        (
            &format!("{{ name = 'a', {} }}, {{ name = 'b', {} }}]", profile(2), profile(3)),
            "multiple",
        ),
        (
            "{ name = 'a', protection = 'dedicated' }]\n[[policies]]\nrouting = 'ksp'",
            "class \"a\" asks",
        ),
        ("{ name = 'a', protection = 'shared' }]\n[[policies]]\nmoves = 1", "with `protection`"),
    ] {
        assert_refused(&format!("loads = 5\nslots = 1\nclasses = [{classes}"), cause);
    }
}
