//! Random scenarios with every feature mixed in, each held to its own event log by an auditor that
//! shares no code with the engine.

#[macro_use]
mod auditor;
mod best;
mod case;
#[path = "../common/mod.rs"]
mod common;
mod equipment;
mod failures;
mod fits;
mod intervals;
mod known_holding;
mod moves;
mod noise;
mod optics;
mod outages;
mod parts;
mod places;
mod risks;
mod stepping;
mod tables;
mod terms;
mod traffic;

use auditor::Audit;
use case::Case;
use eonsim_sim::{Results, Sweep};
use std::{collections::BTreeMap, ops::ControlFlow};

fn log_of(scenario: &eonsim_sim::Scenario) -> String {
    let mut log = Vec::new();
    scenario.write_log(&mut log, || ControlFlow::Continue(())).unwrap();
    String::from_utf8(log).unwrap()
}

fn rows_of(log: &str) -> Vec<auditor::Row> {
    csv::Reader::from_reader(log.as_bytes()).deserialize().map(Result::unwrap).collect()
}

fn audit<'a>(case: &'a Case, log: &str) -> Result<Vec<Audit<'a>>, String> {
    let rows = rows_of(log);
    let runs = rows.chunk_by(|a, b| (&a.policy, a.load) == (&b.policy, b.load));
    runs.map(|run| Audit::of(case, run)).collect()
}

#[test]
fn every_log_passes_the_audit_and_adds_up_to_the_summary() {
    let rounds = std::env::var("EONSIM_AUDIT_ROUNDS").map_or(200, |count| count.parse().unwrap());
    let mut seen = BTreeMap::<String, u64>::new();
    for seed in 0..rounds {
        let case = Case::random(seed).with_random_traffic();
        let scenario = case.scenario();
        let told = format!("seed {seed}\n{}\n{}", case.scenario_text(), case.network_text());
        let log = log_of(&scenario);
        let audits = audit(&case, &log).unwrap_or_else(|fault| panic!("{fault}\n{told}"));
        let mut results = Results::new(scenario.plan().clone());
        let verified = Sweep::new(&scenario)
            .verify(seed % 3 == 0)
            .run(&mut results, |_| ControlFlow::Continue(()));
        verified.unwrap_or_else(|fault| panic!("{fault}\n{told}"));
        for check in [traffic::check_times, traffic::check_classes] {
            check(&case, &rows_of(&log), &results)
                .unwrap_or_else(|fault| panic!("{fault}\n{told}"));
        }
        let summary = results.summary();
        assert_eq!(audits.len(), summary.rows().len(), "{told}");
        for (row, audit) in audits.iter().enumerate() {
            for (column, &counted) in &audit.counts {
                let stated = summary.number(row, column).unwrap_or(f64::NAN);
                assert!(
                    (stated - counted).abs() <= 1e-7 * counted,
                    "{column} of row {row}: {stated}, not {counted}\n{told}"
                );
            }
            audit.seen.iter().for_each(|what| *seen.entry(what.clone()).or_default() += 1);
            let mut turns = audit.turns.iter().zip(&audits[0].turns);
            assert!(turns.all(|(ours, first)| ours == first), "failures differ\n{told}");
            for (id, request) in &audit.requests {
                let first = audits[0].requests.get(id).unwrap_or(request);
                assert_eq!(first, request, "request {id} differs between policies\n{told}");
            }
        }
    }
    for what in auditor::WORTH_SEEING {
        assert!(seen.get(*what) > Some(&4), "too few runs had {what}: {seen:?}");
    }
}

#[test]
fn full_loading_is_exact_where_the_shortest_path_is_not_the_quietest() {
    let is_full = |case: &Case| case.optics.is_some() && !case.has_actual_loading();
    let mut seen = 0;
    for mut case in (0..).map(Case::random).filter(is_full).take(30) {
        // One long span is noisier than two or three that are longer together.
        let lengths = [110.0, 60.0, 220.0, 60.0, 120.0].into_iter().cycle();
        case.links.iter_mut().zip(lengths).for_each(|(link, km)| link.km = km);
        optics::light_all(&mut case);
        case.policies = ["cost = 'length'", "protection = 'dedicated'"].map(str::to_owned).into();
        let audits = audit(&case, &log_of(&case.scenario())).unwrap();
        seen += usize::from(audits[0].seen.contains("a noisier shortest path"));
    }
    assert!(seen > 10, "{seen}");
}

#[test]
fn routing_is_exact_where_the_format_depends_on_the_sub_band() {
    let is_small = |case: &Case| {
        case.has_sub_bands() && case.bands[0] <= 20 && case.traffic.classes.is_empty()
    };
    let mut seen = 0;
    for mut case in (0..).map(Case::random).filter(is_small).take(20) {
        // So steep a tilt moves the GSNR across the thresholds.
        case.optics.as_mut().unwrap().terms.tilt_db = [20.0, -20.0];
        optics::light_all(&mut case);
        case.policies =
            ["cost = 'length'", "cost = 'hops', fit = 'random'", "protection = 'dedicated'"]
                .map(str::to_owned)
                .into();
        let audits = audit(&case, &log_of(&case.scenario())).unwrap();
        seen += usize::from(audits[1].seen.contains("a format that depends on the sub-band"));
    }
    assert!(seen >= 5, "{seen}");
}

#[test]
fn the_auditor_finds_what_is_wrong() {
    let case = (0..)
        .map(Case::random)
        .filter(|case| case.bands[0] > 5 && case.optics.is_none() && case.failures.is_none())
        .find(|case| case.policies[0] == "routing = 'ksp', k = 2")
        .unwrap();
    let log = log_of(&case.scenario());
    let lines: Vec<_> = log.lines().collect();
    let find = |event: &str| lines.iter().position(|line| line.contains(event)).unwrap();
    let fault = |at: usize, change: &dyn Fn(&mut Vec<String>) -> bool| {
        let mut cells: Vec<_> = lines[at].split(',').map(str::to_owned).collect();
        let keeps_the_row = change(&mut cells);
        let mut lines = lines.clone();
        let row = cells.join(",");
        lines.splice(at..at + usize::from(!keeps_the_row), (!row.is_empty()).then_some(&*row));
        audit(&case, &lines.join("\n")).err().unwrap()
    };
    let set = |column: usize, text: &'static str, keeps: bool| {
        move |cells: &mut Vec<String>| {
            cells[column] = text.to_owned();
            keeps
        }
    };
    let accept = find(",accept,");
    assert!(fault(accept, &set(4, "999999", true)).contains("held twice"));
    assert!(fault(accept, &set(14, "77", false)).contains("needs"));
    assert!(fault(accept, &set(9, "n0 > n0", false)).contains("path"));
    assert!(fault(accept, &set(13, "9999", false)).contains("does not have"));
    let last =
        lines.iter().rposition(|it| it.starts_with("0,") && it.contains(",depart,")).unwrap();
    let remove = |cells: &mut Vec<String>| std::mem::take(cells).is_empty();
    assert!(fault(last, &remove).contains("never"));
}
