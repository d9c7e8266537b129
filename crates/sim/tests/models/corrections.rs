//! Right values where two features meet.

use super::*;
use eonsim_sim::Plan;

const RANDOM_FIT: &str = "network = { topology = 'net.toml', slots = 40 }
    traffic = { loads = [12], slots = { min = 1, max = 4 } }\npolicies = [{ fit = 'random' }]";

fn fragmentation(network: &str, settings: &[&str]) -> f64 {
    let scenario = load_with(RANDOM_FIT, &[("net.toml", network)], settings).unwrap();
    number(&scenario.run().unwrap().summary(), 0, "fragmentation")
}

/// The second link has no traffic, so each of its lanes that exists has a fragmentation of 0.
#[test]
fn fragmentation_leaves_out_lanes_that_a_link_lacks() {
    let links = |cores: usize| {
        format!(
            "nodes = [{{ id = 'a' }}, {{ id = 'b' }}, {{ id = 'c', endpoint = false }}]
            links = [{{ from = 'a', to = 'b', km = 1, cores = 1 }}, {{ from = 'b', to = 'c', km = 1, cores = {cores} }}]"
        )
    };
    let alone = fragmentation(ONE_LINK, &[]);
    assert!(alone > 0.3, "{alone}");
    assert_close(fragmentation(&links(1), &[]), alone / 2.0, 0.05);
    assert_close(fragmentation(&links(7), &[]), alone / 8.0, 0.05);
}

#[test]
fn fragmentation_leaves_out_links_that_are_down() {
    let failing = ["failures={time_to_failure=300,time_to_repair=300}", "run.replications=20"];
    assert_close(fragmentation(ONE_LINK, &failing), fragmentation(ONE_LINK, &[]), 0.05);
}

/// Each of the 21 links takes 100 connections each way, and none leaves.
#[test]
fn a_network_that_only_fills_has_a_narrow_interval() {
    let text =
        "network = { topology = 'nsfnet', slots = 100 }\ntraffic = { loads = [1e9], slots = 1 }
        run = { warmup.requests = 0, measure.requests = 3000 }";
    let results = Scenario::from_toml(text).unwrap().run().unwrap();
    let blocking = results.points()[0].blocking();
    assert!(blocking.low > 0.65 && blocking.high < 0.672, "{blocking:?}");
    assert_eq!(results.warnings(), [""; 0]);

    let once = load_with(text, &[], &["run.replications=1"]).unwrap().run().unwrap();
    assert!(once.warnings()[0].contains("not steady"), "{:?}", once.warnings());
}

#[test]
fn steady_traffic_is_not_said_to_have_a_trend() {
    let is_warned = |seed: &u32| {
        let settings = [&*format!("run={{seed={seed},replications=1}}"), "traffic.loads=20"];
        let scenario = load_with(RANDOM_FIT, &[("net.toml", ONE_LINK)], &settings).unwrap();
        !scenario.run().unwrap().warnings().is_empty()
    };
    assert!((0..200).filter(is_warned).count() <= 2);
}

#[test]
fn no_load_meets_a_target_that_failures_alone_exceed() {
    let text =
        "network = { topology = 'net.toml', slots = 200 }\ntraffic = { loads = [100], slots = 1 }
        failures = { time_to_failure = 1000, time_to_repair = 10 }";
    for seed in ["run.seed=1", "run.seed=2", "run.seed=3", "run.seed=4"] {
        let scenario = load_with(text, &[("net.toml", ONE_LINK)], &[seed]).unwrap();
        let error = scenario.capacity(0.005).unwrap_err().to_string();
        assert!(error.contains("failures alone"), "{error}");
    }
}

#[test]
fn a_plan_from_before_a_correction_says_so_and_has_another_digest() {
    let failing = ["failures={time_to_failure=3,time_to_repair=1}", "run.replications=2"];
    let results =
        load_with(RANDOM_FIT, &[("net.toml", ONE_LINK)], &failing).unwrap().run().unwrap();
    assert_eq!(results.warnings(), [""; 0]);
    assert_ne!(
        results.plan().model_digest(),
        "0b5c7b46b83ef178",
        "this is the digest that c261235 gives"
    );

    let mut stored = serde_json::to_value(results.plan()).unwrap();
    stored.as_object_mut().unwrap().remove("revision").unwrap();
    let mut old = Results::new(serde_json::from_value::<Plan>(stored).unwrap());
    results.records().for_each(|record| assert!(old.insert(record.clone())));
    assert!(old.warnings()[0].contains("an earlier release"));
}

#[test]
fn each_size_has_its_own_reach_in_the_warning() {
    let text = "network = { topology = 'net.toml', slots = 320 }
        traffic = { loads = [1], gbps = { values = [100, 400], weights = [0.97, 0.03] } }
        modulation = { model = 'table', formats = [{ reach_km = 1e4, slots = { 100 = 4 } }, { reach_km = 200, slots = { 400 = 8 } }] }";
    let warning =
        |text: &str| load_with(text, &[("net.toml", LINE)], &[]).unwrap().warnings().concat();
    // Two of the three pairs are over 200 km apart.
    assert!(warning(text).contains(" 2% of the requests are between nodes that no format reaches"));
    let swapped = text.replace("100 = 4", "400 = 4").replace("400 = 8", "100 = 8");
    assert!(warning(&swapped).contains(" 64.7% of the requests"), "{}", warning(&swapped));
    let too_wide = text.replace("100 = 4", "100 = 400");
    assert!(
        warning(&too_wide).contains(" 97% of the requests need more"),
        "{}",
        warning(&too_wide)
    );
}

#[test]
fn a_search_keeps_small_costs_beside_a_large_one() {
    let text = "network = { topology.gabriel.nodes = 40, slots = 4 }\ntraffic = { loads = [1], slots = 1 }";
    let mut simulation = Scenario::from_toml(text).unwrap().simulation(1.0, 0).unwrap();
    let start = simulation.clone();
    let graph = start.network().graph();
    for round in 0..200 {
        let request = simulation.next_request().unwrap();
        let small = |edge: usize| 1.0 + (edge * 7 % 5) as f64;
        // In odd rounds every path begins with a large cost.
        let is_large = |edge| {
            if round % 2 == 1 { graph.source(edge) == request.source } else { edge % 19 == 0 }
        };
        let large = if round % 2 == 1 { 1e15 } else { 1e20 };
        let costs: Vec<_> = (0..graph.edges())
            .map(|edge| small(edge) + if is_large(edge) { large } else { 0.0 })
            .collect();

        // Bellman and Ford's algorithm.
        let mut least = vec![f64::INFINITY; graph.nodes()];
        least[request.source] = 0.0;
        for edge in (0..graph.nodes()).flat_map(|_| 0..graph.edges()) {
            let to = graph.target(edge);
            least[to] = least[to].min(least[graph.source(edge)] + costs[edge]);
        }
        let (path, _) = simulation.cheapest(&request, &costs).unwrap().unwrap();
        assert_eq!(path.iter().map(|&edge| costs[edge]).sum::<f64>(), least[request.target]);
        simulation.apply(&Default::default()).unwrap();
    }
}
