//! Every routing, cost and fit that a scenario can name, on requests whose fate is known.

mod common;

use common::*;
use std::collections::BTreeSet;

const ROUTINGS: [&str; 5] = ["generic-dijkstra", "filtered-graphs", "brute-force", "ksp", "ff-ksp"];
const FITS: [&str; 4] = ["first", "last", "best", "random"];

/// Where `policy` puts one request for two slots from s to t: the path's km, and the first slot.
///
/// `short` lists the free slots of a path of 2 km and two hops, and `long` of one of 5 km and one hop.
fn place(policy: &str, short: &str, long: &str, seed: u64) -> Option<(f64, usize)> {
    let network = format!(
        "links = [{{ from = 's', to = 'u', km = 1, free = {short} }}, {{ from = 'u', to = 't', km = 1 }},
                  {{ from = 's', to = 't', km = 5, free = {long} }}]"
    );
    let scenario = format!(
        "network = {{ topology = 'net.toml', slots = 20 }}\ntraffic.trace = 'trace.csv'\n\
         run.seed = {seed}\npolicies = [{{ {policy} }}]"
    );
    let files =
        [("net.toml", &*network), ("trace.csv", "arrival,holding,source,target,slots\n1,9,s,t,2")];
    let results = load_with(&scenario, &files, &[]).unwrap().run().unwrap();
    let first_slot = results.points()[0].occupancy()?.iter().flatten().next()?[0];
    Some((number(&results.summary(), 0, "mean_km"), first_slot))
}

fn every_policy() -> impl Iterator<Item = (&'static str, &'static str, &'static str, String)> {
    let pairs = ROUTINGS.into_iter().flat_map(|routing| FITS.map(|fit| (routing, fit)));
    pairs.flat_map(|(routing, fit)| {
        ["length", "hops"].map(|cost| {
            (routing, cost, fit, format!("routing = '{routing}', cost = '{cost}', fit = '{fit}'"))
        })
    })
}

#[test]
fn a_full_first_path_leads_to_the_second() {
    for (_, cost, _, policy) in every_policy() {
        let (narrow, open) = ("[[0, 1], [2, 3]]", "[[7, 9]]");
        let (found, km) = match cost {
            "length" => (place(&policy, narrow, open, 1), 5.0),
            _ => (place(&policy, open, narrow, 1), 2.0),
        };
        assert_eq!(found, Some((km, 7)), "{policy}");
        assert_eq!(place(&policy, narrow, "[]", 1), None, "{policy}");
    }
}

#[test]
fn each_fit_picks_its_start_on_the_preferred_path() {
    let (gaps, below) = ("[[3, 7], [9, 11], [13, 16]]", "[[0, 3]]");
    for (routing, cost, fit, policy) in every_policy() {
        let (short, long, preferred, other) =
            if cost == "length" { (gaps, below, 2.0, 5.0) } else { (below, gaps, 5.0, 2.0) };
        let seeds = if fit == "random" { 0..100 } else { 0..1 };
        let found: Vec<_> = seeds.map(|seed| place(&policy, short, long, seed).unwrap()).collect();
        let expected: &[usize] = match (fit, routing) {
            ("first", "ff-ksp") => &[0],
            ("first", _) => &[3],
            ("last", _) => &[14],
            ("best", _) => &[9],
            (_, "ff-ksp") => &[0, 1, 3, 4, 5, 9, 13, 14],
            _ => &[3, 4, 5, 9, 13, 14],
        };
        let starts: BTreeSet<_> = found.iter().map(|&(_, start)| start).collect();
        assert_eq!(Vec::from_iter(starts), expected, "{policy}");
        for (km, start) in found {
            assert_eq!(km, if start < 3 { other } else { preferred }, "{policy}");
        }
    }
}

#[test]
fn one_candidate_has_no_second_path() {
    for routing in ["ksp", "ff-ksp"] {
        let policy = format!("routing = '{routing}', k = 1");
        assert_eq!(place(&policy, "[]", "[[0, 9]]", 1), None);
        assert_eq!(place(&policy, "[[4, 9]]", "[[0, 9]]", 1), Some((2.0, 4)));
    }
}

const PROTECTED: &str =
    "policies = [{ protection = 'dedicated' }, { protection = 'edge-exclusion' },
                                     { protection = 'dedicated', routing = 'brute-force' }]";

#[test]
fn a_protected_ring_is_one_group_of_servers() {
    // Whatever its ends, a connection takes a slot on all three links.
    let ring = "links = [{ from = 'a', to = 'b', km = 1 }, { from = 'b', to = 'c', km = 1 },
                         { from = 'c', to = 'a', km = 1 }]";
    let scenario = format!(
        "network = {{ topology = 'net.toml', slots = 1 }}\ntraffic = {{ loads = [0.5], slots = 1 }}\n\
         run = {{ replications = 30, measure = {{ requests = 2000 }} }}\n{PROTECTED}"
    );
    let summary = summary_on(ring, &scenario);
    for row in 0..3 {
        assert_blocking(&summary, row, erlang_b(0.5, 1));
        assert_close(number(&summary, row, "utilization"), 0.5 * (1.0 - erlang_b(0.5, 1)), 0.02);
        assert_eq!(number(&summary, row, "mean_km"), 1.0);
        assert_eq!(number(&summary, row, "blocked_capacity"), number(&summary, row, "blocked"));
    }
}

#[test]
fn only_exact_protection_escapes_a_trap_and_each_path_has_its_own_slots() {
    let network = "links = [{ from = 's', to = 'a', km = 100 }, { from = 'a', to = 'b', km = 100 },
        { from = 'b', to = 't', km = 100 }, { from = 's', to = 'b', km = 250, free = [[4, 8]] },
        { from = 'a', to = 't', km = 300, free = [[0, 5]] }]";
    let scenario = format!(
        "network = {{ topology = 'net.toml', slots = 8 }}\ntraffic.trace = 'trace.csv'\n{PROTECTED}\n\
         [modulation]\nmodel = 'table'\n\
         formats = [{{ name = 'near', reach_km = 350, bits = 2 }}, {{ name = 'far', reach_km = 400, bits = 1 }}]"
    );
    let trace = "arrival,holding,source,target,gbps\n1,9,s,t,50";
    let results = load_with(&scenario, &[("net.toml", network), ("trace.csv", trace)], &[]);
    let results = results.unwrap().run().unwrap();
    let (points, summary) = (results.points(), results.summary());
    for row in [0, 2] {
        let (working, backup) = (vec![[4, 6]], vec![[0, 4]]);
        let expected = [backup.clone(), vec![], working.clone(), working, backup];
        assert_eq!(points[row].occupancy().unwrap(), expected);
        assert_eq!(["mean_km", "mean_slots"].map(|it| number(&summary, row, it)), [350.0, 2.0]);
    }
    assert!(points[1].occupancy().unwrap().iter().all(Vec::is_empty));
    assert_eq!(number(&summary, 1, "blocked_unreachable"), 1.0);
}

#[test]
fn protection_refuses_what_it_does_not_support() {
    for (policy, cause) in [
        ("protection = 'dedicated', cost = 'hops'", "cost` must be \"length\" where"),
        ("protection = 'dedicated', routing = 'filtered-graphs'", "or \"brute-force\" where"),
        ("protection = 'edge-exclusion', cost = 'priced'", "cost` must be \"length\" or \"hops\""),
        ("protection = 'edge-exclusion', routing = 'ksp'", "routing` must be"),
        ("protection = 'dedicated', search_limit = 0", "search_limit` must be"),
        ("search_limit = 5", "applies only to the protection \"dedicated\""),
    ] {
        let scenario = format!(
            "include = ['authors']\nnetwork.topology = 'nsfnet'\ntraffic.loads = [1]\n\
             policies = [{{ {policy} }}]"
        );
        let error = load_with(&scenario, &[], &[]).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
