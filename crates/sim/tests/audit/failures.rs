//! Failures against formulas, and small cases whose every event is known.

use crate::{common::*, log_of};

const RING: &str = "links = [{ from = 'a', to = 'b', km = 1 }, { from = 'b', to = 'c', km = 2 }, { from = 'c', to = 'a', km = 2 }]";

#[test]
fn one_link_blocks_and_drops_what_its_two_times_predict() {
    let (to_failure, to_repair, holding) = (20.0, 5.0, 2.0);
    let table = summary_on(
        ONE_LINK,
        &format!(
            "network = {{ topology = 'net.toml', slots = 40 }}
            traffic = {{ loads = [2], slots = 1, holding_time = {holding} }}
            failures = {{ time_to_failure = {to_failure}, time_to_repair = {to_repair} }}
            run = {{ replications = 40, measure = {{ requests = 10000 }} }}"
        ),
    );
    assert_blocking(&table, 0, to_repair / (to_failure + to_repair));
    let of = |column: &str| number(&table, 0, column);
    assert_eq!(of("blocked_failure"), of("blocked"));
    // A connection lasts for the lesser of two exponential times.
    let share = holding / (holding + to_failure);
    for (column, expected) in
        [("dropped", share * (of("requests") - of("blocked"))), ("availability", 1.0 - share)]
    {
        let error = (of(&format!("{column}_high")) - of(&format!("{column}_low"))) / 4.0;
        assert!(error < 0.01 * expected && (of(column) - expected).abs() < 4.0 * error, "{column}");
    }
}

#[test]
fn a_policy_that_needs_a_link_blames_its_failure_though_another_path_is_up() {
    let table = summary_on(
        RING,
        "network = { topology = 'net.toml', slots = 100 }
        traffic = { loads = [2], slots = 1 }
        failures = { time_to_failure = 20, time_to_repair = 5 }
        policies = [
            { routing = 'ksp', k = 1 },
            { routing = 'ksp', k = 1, moves = 1 },
            { protection = 'dedicated' },
            { protection = 'shared' },
            { protection = 'edge-exclusion' },
        ]
        run = { replications = 40, measure = { requests = 1000 } }",
    );
    // Each link is up 80% of the time. One path needs one of them, and a pair all three.
    for (row, needed) in [1, 1, 3, 3, 3].into_iter().enumerate() {
        assert_blocking(&table, row, 1.0 - 0.8_f64.powi(needed));
        assert_eq!(number(&table, row, "blocked_failure"), number(&table, row, "blocked"));
    }
}

#[test]
fn intervals_of_availability_hold_the_truth_when_failures_are_few() {
    let holds = |seed: &u32| {
        let table = summary_on(
            ONE_LINK,
            &format!(
                "network = {{ topology = 'net.toml', slots = 60 }}
                traffic = {{ loads = [10], slots = 1 }}
                failures = {{ time_to_failure = 99, time_to_repair = 1 }}
                run = {{ seed = {seed}, replications = 10, measure = {{ requests = 1000 }} }}"
            ),
        );
        (number(&table, 0, "availability_low")..=number(&table, 0, "availability_high"))
            .contains(&0.99)
    };
    // Ten failures a run. 181 is three standard deviations below 95% of 200.
    let held = (1..=200).filter(holds).count();
    assert!(held >= 181, "{held}");
}

#[test]
fn rates_follow_length_and_requests_stay_as_they_were() {
    let log = |failures: &str| {
        let text = format!(
            "network = {{ topology = 'net.toml', slots = 9 }}\ntraffic = {{ loads = [1], slots = 1 }}
            run = {{ warmup = {{ requests = 9 }}, measure = {{ requests = 4000 }} }}\n{failures}"
        );
        log_of(&load_with(&text, &[("net.toml", RING)], &[]).unwrap())
    };
    let (calm, stormy) =
        (log(""), log("failures = { time_to_failure = 1, per_km = 2, time_to_repair = 0.001 }"));
    let requests = |log: &str| {
        let rows = log.lines().filter(|row| row.contains(",accept,") || row.contains(",block,"));
        let cells = |row: &str| [2, 4, 5, 6].map(|at| row.split(',').nth(at).unwrap().to_owned());
        Vec::from_iter(rows.take(4009).map(cells))
    };
    assert_eq!(requests(&calm), requests(&stormy));
    assert_close(stormy.matches(",fail,,a,b,").count() as f64, 2000.0, 0.1);
    assert_close(stormy.matches(",fail,,b,c,").count() as f64, 4000.0, 0.1);
}

#[test]
fn a_connection_is_dropped_rerouted_or_switched_and_stays_so_after_a_repair() {
    let files = [
        ("net.toml", RING),
        ("t.csv", "arrival,holding,source,target,slots\n100,10,a,b,1"),
        ("cuts.csv", "time,event,source,target\n102,fail,b,a\n103,repair,a,b\n106,fail,b,c"),
    ];
    let fate = |policy: &str| {
        let text = format!(
            "network = {{ topology = 'net.toml', slots = 1 }}\ntraffic.trace = 't.csv'
            failures.events = 'cuts.csv'\npolicies = [{{ {policy} }}]"
        );
        let table = load_with(&text, &files, &[]).unwrap().run().unwrap().summary();
        ["availability", "dropped", "restored"]
            .map(|it| (number(&table, 0, it) * 1e6).round() / 1e6)
    };
    assert_eq!(fate(""), [0.2, 1.0, 0.0]);
    assert_eq!(fate("restoration = true"), [1.0, 0.0, 2.0]);
    assert_eq!(fate("protection = 'dedicated'"), [0.6, 1.0, 1.0]);
    assert_eq!(fate("protection = 'shared', restoration = true"), [1.0, 0.0, 2.0]);
}

#[test]
fn shared_backups_count_once_in_the_spectrum() {
    // Two working paths of one link, and two backups of two that overlap on the third link.
    let trace = "arrival,holding,source,target,slots\n0,9,a,b,1\n0,9,b,c,1\n5,0,a,c,9";
    let shares = |protection: &str| {
        let text = format!(
            "network = {{ topology = 'net.toml', slots = 9 }}\ntraffic.trace = 't.csv'
            policies = [{{ protection = '{protection}' }}]"
        );
        let scenario = load_with(&text, &[("net.toml", RING), ("t.csv", trace)], &[]).unwrap();
        let table = scenario.run().unwrap().summary();
        [number(&table, 0, "utilization") * 27.0, number(&table, 0, "backup_share")]
    };
    for (protection, [slots, share]) in [("dedicated", [6.0, 4.0 / 6.0]), ("shared", [5.0, 0.6])] {
        assert_close(shares(protection)[0], slots, 1e-6);
        assert_close(shares(protection)[1], share, 1e-6);
    }
}

#[test]
fn senseless_failures_are_refused() {
    for (keys, cuts, words) in [
        ("failures.time_to_failure = 5", "", "time_to_repair"),
        ("failures = { time_to_failure = 1e-9, time_to_repair = 1e-9 }", "", "failures"),
        ("failures = { events = 'c.csv', groups = [[0, 1], [1, 2]] }", "", "link 1 twice"),
        ("failures = { events = 'c.csv', groups = [['a > z']] }", "", "names no link"),
        ("failures.events = 'c.csv'", "1,fail,3", "c.csv:2"),
        ("failures.events = 'c.csv'", "1,repair,0", "already up"),
        ("failures.events = 'c.csv'", "1,melt,0", "`fail` or `repair`"),
        ("policies = [{ disjoint = 'node' }]", "", "needs a `protection`"),
        ("policies = [{ protection = 'shared', moves = 1 }]", "", "cannot be used together with"),
    ] {
        let text = format!(
            "network = {{ topology = 'net.toml', slots = 9 }}\ntraffic = {{ loads = [1], slots = 1 }}\n{keys}"
        );
        let files = [("net.toml", RING), ("c.csv", &format!("time,event,link\n{cuts}"))];
        let message = load_with(&text, &files, &[]).err().unwrap().to_string();
        assert!(message.contains(words), "{message}");
    }
}
