//! Holding times that policies are told.

use crate::common::*;
use eonsim_sim::{EntryKind, Placement, Scenario, Simulation};

fn scenario(is_known: bool, more: &[&str]) -> Scenario {
    let known = format!("traffic.known_holding={is_known}");
    Scenario::load("ptrnet80-nsfnet", &[&[known.as_str()], more].concat()).unwrap()
}

/// Serves requests, and returns by how much each departure missed its stated time, if it had one.
fn misses(scenario: &Scenario, simulation: &mut Simulation) -> Vec<Option<f64>> {
    let mut policy = scenario.builtin_policy("{ restoration = true }", 0).unwrap();
    let mut placement = Placement::default();
    simulation.watch();
    simulation.offer_restorations(true);
    for _ in 0..500 {
        simulation.next_request();
        policy.place(&simulation.view().unwrap(), &mut placement);
        simulation.apply(&placement).unwrap();
    }
    simulation.next_request();
    let departures = simulation.entries().filter(|entry| entry.kind == EntryKind::Depart);
    departures.map(|it| Some(it.time - it.request?.time - it.request?.holding?)).collect()
}

#[test]
fn a_connection_leaves_when_its_request_said_even_in_a_fork_or_after_a_restoration() {
    for is_known in [false, true] {
        let scenario = scenario(is_known, &["failures={time_to_failure=20,time_to_repair=1}"]);
        let mut simulation = scenario.simulation(50.0, 0).unwrap();
        let mut all = misses(&scenario, &mut simulation);
        all.extend(misses(&scenario, &mut simulation.fork(7)));
        assert!(all.len() > 500);
        assert!(all.iter().all(|miss| miss.map(|it| it.abs() < 1e-9) == is_known.then_some(true)));
    }
}

#[test]
fn only_priced_routing_changes_and_it_blocks_less() {
    let more =
        ["policies=[{cost='hops'},{cost='priced'}]", "traffic.loads=[330]", "run.replications=10"];
    let [hidden, known] = [false, true].map(|is_known| scenario(is_known, &more));
    assert_ne!(hidden.plan().model_digest(), known.plan().model_digest());
    let [hidden, known] = [hidden, known].map(|it| it.run().unwrap().summary());
    assert_eq!(hidden.rows()[0], known.rows()[0]);
    let [before, after] = [&hidden, &known].map(|table| number(table, 1, "blocking"));
    assert!(after < before, "{after} against {before}");
}
