//! Incremental loading.

use crate::{assert_covers, assert_refused, common::*, link, seeds, table_of};

const REQUESTS: &str = "load_unit = 'requests'";

/// The means of the accepted requests, of the first blocked one's number and of the slots in use,
/// if requests of 1 and 3 slots are equally likely. First fit leaves no gaps on one link.
fn exact(slots: usize, requests: usize) -> [f64; 3] {
    // The chance of each number of slots in use, and of that with no block so far.
    let (mut chances, mut unblocked) = (vec![0.0; slots + 1], vec![0.0; slots + 1]);
    (chances[0], unblocked[0]) = (1.0, 1.0);
    let (mut accepted, mut first_block) = (0.0, 0.0);
    for _ in 0..requests {
        first_block += unblocked.iter().sum::<f64>();
        let (mut next, mut next_unblocked) = (vec![0.0; slots + 1], vec![0.0; slots + 1]);
        for (used, size) in (0..=slots).flat_map(|used| [(used, 1), (used, 3)]) {
            if used + size <= slots {
                next[used + size] += chances[used] / 2.0;
                next_unblocked[used + size] += unblocked[used] / 2.0;
                accepted += chances[used] / 2.0;
            } else {
                next[used] += chances[used] / 2.0;
            }
        }
        (chances, unblocked) = (next, next_unblocked);
    }
    [accepted, first_block, chances.iter().zip(0..).map(|(it, used)| it * f64::from(used)).sum()]
}

#[test]
fn one_link_fills_as_its_markov_chain_does() {
    let table = seeds(60, &format!("{REQUESTS}\nloads = [25, 70]\nslots = [1, 3]"), "").summary();
    let [accepted, first_block, _] = exact(60, 70);
    assert_covers(&table, (0, 2), "utilization", exact(60, 25)[2] / 60.0);
    assert_covers(&table, (1, 2), "accepted", accepted);
    assert_covers(&table, (1, 2), "first_block", first_block);
    assert_covers(&table, (1, 2), "blocking", 1.0 - accepted / 70.0);
}

#[test]
fn capacity_counts_requests_and_the_bound_refuses() {
    let scenario = link(60, &format!("{REQUESTS}\nloads = 10\nslots = [1, 3]"), "");
    let load = scenario.capacity(1.0 - exact(60, 33)[0] / 33.0).unwrap()[0].load;
    assert_close(load.value, 33.0, 0.02);
    assert!(scenario.bound(0.01).unwrap_err().to_string().contains("incremental"));
}

#[test]
fn nothing_leaves_and_the_first_block_needs_every_replication() {
    let traffic = format!("{REQUESTS}\nloads = [4, 25]\nslots = 1\nholding_time = 0.001");
    let scenario = link(10, &traffic, "warmup = { requests = 5 }");
    assert_eq!(scenario.warnings().len(), 2);
    let table = scenario.run().unwrap().summary();
    let row = |row| {
        ["requests", "accepted", "first_block", "utilization"].map(|it| table.number(row, it))
    };
    assert_eq!(row(0), [Some(40.0), Some(4.0), None, Some(0.4)]);
    assert_eq!(row(1), [250.0, 10.0, 11.0, 1.0].map(Some));

    let results = link(60, &format!("{REQUESTS}\nloads = 30\nslots = [1, 3]"), "").run().unwrap();
    assert_eq!(results.summary().number(0, "first_block"), None);
    assert!(results.warnings().concat().contains("some replications blocked nothing"));
}

#[test]
fn a_class_has_its_share_of_the_requests() {
    let classes = "classes = [{ name = 'a', share = 0.2, holding_time = 9 }, { name = 'b' }]";
    let results =
        link(10, &format!("{REQUESTS}\nloads = 5000\nslots = 1\n{classes}"), "").run().unwrap();
    assert_close(number(&table_of(&results, "classes"), 0, "requests"), 10_000.0, 0.04);
}

#[test]
fn fractions_and_failures_are_refused() {
    assert_refused(&format!("{REQUESTS}\nloads = 2.5\nslots = 1"), "whole numbers");
    let failures = "[failures]\ntime_to_failure = 1\ntime_to_repair = 1";
    assert_refused(&format!("{REQUESTS}\nloads = 2\nslots = 1\n{failures}"), "no time passes");
}
