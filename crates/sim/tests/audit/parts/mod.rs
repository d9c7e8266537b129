//! Random scenarios with regenerators, converters, transponders, splitting and grooming, each held
//! to its own event log.

mod choices;
mod ledger;
mod routes;
mod rows;

use crate::{case::Case, log_of, optics, outages::Failures};
use ledger::Ledger;
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::collections::BTreeMap;

/// What the random scenarios must come across, for the audit to mean something.
const WORTH_SEEING: &[&str] = &[
    "regenerator",
    "transponder",
    "capacity",
    "fragmentation",
    "failure",
    "a regeneration",
    "a conversion",
    "an exact route",
    "an exact pair",
    "a route that doubles back",
    "a collision that changes the answer",
    "a split",
    "a split over several paths",
    "a ride",
    "a ride against the lightpath",
    "a chain of groomed lightpaths",
    "two new groomed lightpaths",
    "a cut on a later lightpath",
    "a cut that hits several riders",
    "a switch to a regenerated backup",
    "a restoration",
    "a preemption",
];

const TRANSLUCENT: &[&str] = &[
    "regeneration = 'fewest'",
    "regeneration = 'fewest'",
    "regeneration = 'fewest', cost = 'hops', fit = 'last'",
    "regeneration = 'fewest', protection = 'dedicated'",
    "regeneration = 'fewest', protection = 'dedicated', disjoint = 'node'",
    "regeneration = 'fewest', protection = 'edge-exclusion', fit = 'random'",
    "regeneration = 'everywhere'",
    "regeneration = 'everywhere', routing = 'ksp', k = 2",
    "regeneration = 'longest-reach', routing = 'ksp', fit = 'most-used'",
    "regeneration = 'narrowest', routing = 'ksp', fit = 'exact'",
    "regeneration = 'fewest', routing = 'ksp', k = 3",
    "cost = 'length'",
    "routing = 'ksp'",
    "protection = 'dedicated'",
];

/// These cannot be used with converters.
const TRANSPARENT: &[&str] = &[
    "split = 2",
    "split = 3, routing = 'ksp', fit = 'last'",
    "split = 4, split_paths = true, max_skew_km = 150",
    "split = 3, split_paths = true, cost = 'priced'",
    "split = 2, regeneration = 'fewest'",
    "grooming = 'single-hop'",
    "grooming = 'single-hop', routing = 'ff-ksp', fit = 'mscl'",
    "grooming = 'single-hop', cost = 'priced'",
    "grooming = 'multi-hop'",
    "grooming = 'multi-hop', routing = 'ksp', k = 2, fit = 'random'",
    "grooming = 'multi-hop', cost = 'priced'",
];

/// A case, with the equipment of each node.
pub struct Equipped {
    pub case: Case,
    pub regenerators: Vec<usize>,
    pub transponders: Vec<usize>,
    pub converts: Vec<bool>,
    pub lightpath_slots: usize,
}

impl Equipped {
    /// A tree with a few more links, many of them parallel, so that routes must double back. With
    /// `is_exact`, all policies are exact and the slots are scarce.
    fn random(seed: u64, is_exact: bool) -> Option<Self> {
        let (mut case, rng) = (Case::random(seed), &mut Xoshiro256PlusPlus::seed_from_u64(!seed));
        let nodes = case.links.iter().flat_map(|link| link.ends).max()? + 1;
        let is_scarce =
            nodes > 3 && case.shared && case.bands.iter().sum::<usize>() * case.cores < 16;
        if case.has_actual_loading() || is_exact && !is_scarce {
            return None;
        }
        for at in 0..case.links.len() {
            if at + 1 < nodes {
                case.links[at].ends = [rng.random_range(0..=at), at + 1];
            } else if rng.random_bool(0.6) {
                case.links[at].ends = case.links[rng.random_range(0..at)].ends;
            }
        }
        case.failures = case.failures.is_some().then(|| Failures::random(&case, rng));
        let share = *[0.0, 0.0, 0.3, if is_exact { 0.5 } else { 1.0 }].choose(rng)?;
        let converts: Vec<_> = (0..nodes).map(|_| rng.random_bool(share)).collect();
        let most = if rng.random_bool(0.4) && !is_exact { 4..12 } else { 1000..1001 };
        let policy = |_| {
            let is_transparent = !is_exact && !converts.contains(&true) && rng.random_bool(0.7);
            let keys = if is_transparent {
                TRANSPARENT
            } else {
                &TRANSLUCENT[..if is_exact { 4 } else { TRANSLUCENT.len() }]
            };
            let restores = case.failures.is_some() && rng.random_bool(0.5);
            format!(
                "{}{}",
                keys.choose(rng).unwrap(),
                if restores { ", restoration = true" } else { "" }
            )
        };
        case.policies = (0..3).map(policy).collect();
        let has_own_widths =
            case.policies.iter().any(|it| it.contains("split") || it.contains("grooming"));
        case.optics.iter_mut().for_each(|optics| optics.terms.suit_segments(has_own_widths));
        optics::light_all(&mut case);
        if !is_exact && case.trace.is_none() && rng.random_bool(0.3) {
            case.traffic.keys = ", classes = [{ name = 'a', share = 0.5, priority = 1 }, { name = 'b', share = 0.5 }]".to_owned();
            let may_preempt = case.policies.iter_mut().filter(|keys| !keys.contains("grooming"));
            may_preempt.for_each(|keys| *keys += ", preemption = true");
        }
        Some(Self {
            regenerators: (0..nodes).map(|_| *[0, 0, 1, 2, 5].choose(rng).unwrap()).collect(),
            transponders: (0..nodes).map(|_| rng.random_range(most.clone())).collect(),
            converts,
            lightpath_slots: rng.random_range(1..5),
            case,
        })
    }

    fn settings(&self) -> Vec<String> {
        let table = |pools: &[usize]| {
            let each = pools.iter().enumerate().map(|(node, size)| format!("n{node} = {size}"));
            each.collect::<Vec<_>>().join(", ")
        };
        let converters = (0..self.converts.len()).filter(|&node| self.converts[node]);
        let mut settings = vec![
            format!("equipment.regenerators={{ {} }}", table(&self.regenerators)),
            format!("equipment.transponders={{ {} }}", table(&self.transponders)),
            format!(
                "equipment.conversion={:?}",
                Vec::from_iter(converters.map(|node| format!("n{node}")))
            ),
            format!("equipment.lightpath_slots={}", self.lightpath_slots),
        ];
        if self.case.trace.is_none() {
            settings.extend(
                ["run.warmup={ requests = 30 }", "run.measure={ requests = 120 }"]
                    .map(str::to_owned),
            );
        }
        settings
    }

    fn audit(&self, log: &str) -> Result<Vec<Ledger<'_>>, String> {
        let rows: Vec<rows::Row> =
            csv::Reader::from_reader(log.as_bytes()).deserialize().map(Result::unwrap).collect();
        rows.chunk_by(|a, b| a.policy == b.policy).map(|run| Ledger::of(self, run)).collect()
    }
}

#[test]
fn every_log_with_parts_passes_the_audit_and_adds_up_to_the_summary() {
    let rounds = std::env::var("EONSIM_AUDIT_ROUNDS").map_or(200, |count| count.parse().unwrap());
    let cases = |is_exact| (0..).filter_map(move |seed| Equipped::random(seed, is_exact));
    let mut seen = BTreeMap::<String, u64>::new();
    for equipped in cases(false).take(rounds).chain(cases(true).take(rounds / 2)) {
        let (case, settings) = (&equipped.case, equipped.settings());
        let scenario = case.scenario_with(&settings);
        let told = format!("{}\n{settings:#?}\n{}", case.scenario_text(), case.network_text());
        let ledgers =
            equipped.audit(&log_of(&scenario)).unwrap_or_else(|fault| panic!("{fault}\n{told}"));
        let summary = scenario.run().unwrap().summary();
        assert_eq!(ledgers.len(), summary.rows().len(), "{told}");
        for (row, ledger) in ledgers.iter().enumerate() {
            for (column, &counted) in ledger.counts.iter().filter(|(_, counted)| !counted.is_nan())
            {
                let stated = summary.number(row, column).unwrap_or(f64::NAN);
                assert!(
                    (stated - counted).abs() <= 1e-7 * counted,
                    "{column} of row {row}: {stated}, not {counted}\n{told}"
                );
            }
            ledger.seen.iter().for_each(|what| *seen.entry(what.clone()).or_default() += 1);
        }
    }
    println!("runs that had each case: {seen:#?}");
    for what in WORTH_SEEING {
        assert!(seen.get(*what) > Some(&4), "too few runs had {what}");
    }
}

#[test]
fn the_audit_of_parts_finds_what_is_wrong() {
    let with = |keys: &str, seen: &str| {
        let mut cases = (0..).filter_map(|seed| Equipped::random(seed, false));
        let found = cases.find_map(|mut equipped| {
            equipped.case.policies = vec![keys.to_owned()];
            equipped.converts.fill(false);
            let log = log_of(&equipped.case.scenario_with(&equipped.settings()));
            let is_seen = equipped.audit(&log).unwrap()[0].seen.contains(seen);
            is_seen.then_some((equipped, log))
        });
        found.unwrap()
    };
    let fault = |equipped: &Equipped, log: &str| equipped.audit(log).err().unwrap();

    let (mut equipped, log) = with("regeneration = 'fewest'", "a regeneration");
    let unfinished = &log[..log[..log.rfind(",depart,").unwrap()].rfind('\n').unwrap()];
    assert!(
        ["never freed", "does not hold"].iter().any(|it| fault(&equipped, unfinished).contains(it))
    );
    equipped.regenerators.fill(0);
    assert!(["overdrawn", "brute force"].iter().any(|it| fault(&equipped, &log).contains(it)));

    let (mut equipped, log) = with("grooming = 'single-hop'", "a ride");
    let renumbered = log.lines().enumerate().map(|(number, line)| {
        let mut cells: Vec<_> = line.split(',').map(str::to_owned).collect();
        if number > 0 && cells[3] == "accept" {
            *cells.iter_mut().nth_back(2).unwrap() = cells[4].clone();
        }
        cells.join(",") + "\n"
    });
    let without_departures: String = renumbered.filter(|line| !line.contains(",depart,")).collect();
    assert!(
        ["held twice", "has room", "is due"]
            .iter()
            .any(|it| fault(&equipped, &without_departures).contains(it))
    );
    equipped.transponders.fill(1);
    assert!(fault(&equipped, &log).contains("overdrawn"));
}
