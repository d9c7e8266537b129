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
