//! The laws of holding times and of the gaps between arrivals.

use crate::{assert_covers, assert_refused, common::*, formulas::takacs, link, seeds};
use eonsim_sim::{EntryKind, Placement, Simulation};

const LAWS: [&str; 6] = [
    "'constant'",
    "{ law = 'gamma', cv = 0.5 }",
    "{ law = 'gamma', cv = 2 }",
    "{ law = 'lognormal', cv = 2 }",
    "{ law = 'pareto', cv = 2 }",
    "{ law = 'weibull', cv = 2 }",
];
const SHORT: &str = "replications = 5\nmeasure = { time = 150 }";

#[test]
fn erlang_b_holds_under_every_holding_law() {
    for law in LAWS {
        let table = seeds(10, &format!("loads = 7\nslots = 1\nholding = {law}"), SHORT).summary();
        println!("{law}");
        assert_covers(&table, (0, 1), "blocking", erlang_b(7.0, 10));
        assert_covers(&table, (0, 1), "utilization", 0.7 * (1.0 - erlang_b(7.0, 10)));
    }
}

#[test]
fn takacs_formula_holds_under_gamma_gaps() {
    assert_close(takacs(7.0, 1.0, 10), erlang_b(7.0, 10), 1e-9);
    for cv in [0.5, 2.0] {
        let traffic = format!("loads = 7\nslots = 1\ngaps = {{ law = 'gamma', cv = {cv} }}");
        // Bursts make the estimates vary more.
        let table = seeds(10, &traffic, "replications = 20\nmeasure = { time = 150 }").summary();
        assert_covers(&table, (0, 1), "blocking", takacs(7.0, cv, 10));
    }
}

#[test]
fn capacity_follows_the_laws_and_the_bound_refuses_other_gaps() {
    let bursty = link(10, "loads = 5\nslots = 1\ngaps = { law = 'gamma', cv = 2 }", "");
    let load = bursty.capacity(takacs(4.0, 2.0, 10)).unwrap()[0].load;
    assert_close(load.value, 4.0, 0.02);
    assert!(bursty.bound(0.01).unwrap_err().to_string().contains("needs Poisson arrivals"));
    let constant = link(10, "loads = 5\nslots = 1\nholding = 'constant'", "");
    assert_close(constant.bound(erlang_b(4.0, 10)).unwrap()[0].load, 4.0, 1e-3);
}

/// Accepts every request of a wide link, and returns the time of the next one.
fn serve(simulation: &mut Simulation) -> f64 {
    let (request, mut placement) = (simulation.next_request().unwrap(), Placement::default());
    let (path, start) = simulation.cheapest(&request, &[1.0; 2]).unwrap().unwrap();
    placement.add(&path, start);
    simulation.apply(&placement).unwrap();
    request.time
}

#[test]
fn the_draws_have_the_stated_mean_and_variation() {
    for law in ["gamma", "lognormal", "pareto", "weibull"] {
        let law = format!("{{ law = '{law}', cv = 0.25 }}");
        let traffic =
            format!("loads = 6\nslots = 1\nholding_time = 3\nholding = {law}\ngaps = {law}");
        let mut trace = Vec::new();
        link(10, &traffic, "measure = { requests = 40000 }").write_trace(&mut trace).unwrap();
        let rows = String::from_utf8(trace).unwrap();
        let column = |at: usize| -> Vec<f64> {
            rows.lines()
                .skip(1)
                .map(|row| row.split(',').nth(at).unwrap().parse().unwrap())
                .collect()
        };
        let gaps = column(0).windows(2).map(|pair| pair[1] - pair[0]).collect();
        for (times, mean) in [(gaps, 0.5), (column(1), 3.0)] {
            let moment = |of: &dyn Fn(f64) -> f64| {
                times.iter().map(|&it| of(it)).sum::<f64>() / times.len() as f64
            };
            assert_close(moment(&|it| it), mean, 0.005);
            assert_close(moment(&|it| (it / mean - 1.0).powi(2)).sqrt(), 0.25, 0.05);
        }
    }
}

/// When the next request comes, and how many of the present connections leave within `horizon`.
pub fn future(mut simulation: Simulation, now: f64, horizon: f64) -> [f64; 2] {
    let live: Vec<_> = simulation.connections().map(|it| it.request().id).collect();
    simulation.watch();
    let next = serve(&mut simulation);
    while serve(&mut simulation) < now + horizon {}
    let left = simulation.entries().filter(|entry| {
        entry.kind == EntryKind::Depart
            && entry.time < now + horizon
            && live.contains(&entry.request.unwrap().id)
    });
    [(next - now).min(horizon), left.count() as f64]
}

/// A fork and its original have the same past, so their futures must differ only by chance.
pub fn assert_forks_are_like_the_future(traffic: &str) {
    let scenario = link(200, &format!("loads = 5\nslots = 1\n{traffic}"), "warmup = { time = 0 }");
    let mut simulation = scenario.simulation(5.0, 0).unwrap().endless();
    let mut differences = Vec::new();
    for seed in 0..3000 {
        let now = (0..11).map(|_| serve(&mut simulation)).last().unwrap();
        let [real, forked] =
            [simulation.clone(), simulation.fork(seed)].map(|it| future(it, now, 0.4));
        differences.push([real[0] - forked[0], real[1] - forked[1]]);
    }
    for at in 0..2 {
        let sum: f64 = differences.iter().map(|it| it[at]).sum();
        let deviation = differences.iter().map(|it| it[at] * it[at]).sum::<f64>().sqrt();
        assert!(sum.abs() <= 4.0 * deviation + 1e-6, "{traffic}: {sum} ± {deviation}");
        assert!(deviation > 1.0 || traffic.contains("constant"), "the fork knows the future");
    }
}

#[test]
fn a_fork_has_the_future_that_its_past_allows() {
    for law in LAWS {
        assert_forks_are_like_the_future(&format!("holding = {law}\ngaps = {law}"));
    }
}

/// A restoration is the one request that waits between two arrivals.
#[test]
fn a_fork_between_two_arrivals_keeps_their_rhythm() {
    let traffic = "loads = 5\nslots = 1\ngaps = 'constant'\n\
                   [failures]\ntime_to_failure = 1\ntime_to_repair = 0.01";
    let mut simulation = link(20, traffic, "").simulation(5.0, 0).unwrap();
    simulation.offer_restorations(true);
    let next_arrival = |mut simulation: Simulation| loop {
        match simulation.next_request().unwrap() {
            request if request.restoring => simulation.apply(&Placement::default()).unwrap(),
            request => break request.time,
        }
    };
    let mut forks = 0;
    while forks < 50 {
        let (request, mut placement) = (simulation.next_request().unwrap(), Placement::default());
        if request.restoring {
            assert_close(next_arrival(simulation.fork(1)), next_arrival(simulation.clone()), 1e-9);
            forks += 1;
        } else if let Some((path, start)) = simulation.cheapest(&request, &[1.0; 2]).unwrap() {
            placement.add(&path, start);
        }
        simulation.apply(&placement).unwrap();
    }
}

#[test]
fn a_heavy_tail_gets_a_longer_warm_up_or_a_warning() {
    let traffic = "loads = 100\nslots = 1\nholding = { law = 'pareto', cv = 2 }";
    let warnings = |traffic, run| link(120, traffic, run).warnings().concat();
    let table = link(120, traffic, "replications = 2").run().unwrap().summary();
    assert!(number(&table, 0, "warmup_requests") > 100.0 * 100.0);
    assert_eq!(warnings(traffic, ""), "");
    assert!(warnings(traffic, "warmup = { time = 10 }").contains("warm-up is too short"));
    assert!(warnings(traffic, "replications = 1").contains("holding times have a heavy tail"));
    let gaps = "loads = 100\nslots = 1\ngaps = { law = 'pareto', cv = 2 }";
    assert!(warnings(gaps, "").contains("gaps between arrivals have a heavy tail"));
}

#[test]
fn only_a_law_other_than_the_default_changes_the_digest() {
    let digest = |keys: &str| {
        link(10, &format!("loads = 5\nslots = 1\n{keys}"), "").plan().model_digest().to_owned()
    };
    assert_eq!(digest(""), digest("holding = 'exponential'\ngaps = { law = 'exponential' }"));
    let all =
        LAWS.iter().flat_map(|law| ["holding", "gaps"].map(|it| digest(&format!("{it} = {law}"))));
    assert_eq!(std::collections::BTreeSet::from_iter(all.chain([digest("")])).len(), 13);
}

#[test]
fn a_wrong_law_is_refused() {
    for (keys, cause) in [
        ("holding = 3", "must be a law"),
        ("holding = 'gamma'", "needs `cv`"),
        ("gaps = { law = 'weibul', cv = 1 }", "did you mean \"weibull\""),
        ("gaps = { law = 'constant', cv = 2 }", "is always 0"),
        ("gaps = { law = 'gamma', cv = 0 }", "from 0.01 to 10"),
        ("holding = 'constant'\nholding_cutoff = 2", "only the exponential law"),
    ] {
        assert_refused(&format!("loads = 5\nslots = 1\n{keys}"), cause);
    }
}
