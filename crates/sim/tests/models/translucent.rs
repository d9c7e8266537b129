//! Regeneration, conversion, splitting and grooming, against formulas and other programs' figures.

use super::*;

/// The blocking of one-hop and two-hop requests on the line a, b, c, by the product form. Each pair
/// offers `erlang`, and at most `through` connections may pass b. The third value is the share of
/// two-hop requests that only this limit blocks.
fn product_form(channels: usize, erlang: f64, through: usize) -> [f64; 3] {
    let weight = |count: usize| (1..=count).map(|at| erlang / at as f64).product::<f64>();
    let (mut total, mut one_hop, mut two_hop, mut only_at_b) = (0.0, 0.0, 0.0, 0.0);
    for ac in 0..=through.min(channels) {
        for (ab, bc) in
            (0..=channels - ac).flat_map(|ab| (0..=channels - ac).map(move |bc| (ab, bc)))
        {
            let share = weight(ab) * weight(bc) * weight(ac);
            total += share;
            one_hop += share * f64::from(ab + ac == channels);
            only_at_b += share * f64::from(ac == through && ab.max(bc) + ac < channels);
            two_hop += share * f64::from(ac == through || ab.max(bc) + ac == channels);
        }
    }
    [one_hop, two_hop, only_at_b].map(|share| share / total)
}

#[test]
fn a_line_with_a_converter_or_regenerators_follows_the_product_form() {
    let close =
        |found: [f64; 3], stated: [f64; 2]| (0..2).all(|at| (found[at] - stated[at]).abs() < 1e-6);
    assert!(
        close(product_form(8, 3.0, 8), [0.103494, 0.186155])
            && close(product_form(8, 2.0, 4), [0.019808, 0.109872])
    );
    let short = "modulation={ model = 'table', formats = [{ reach_km = 300, bits = 1 }] }";
    for (erlang, through, settings) in [
        (3.0, 8, vec!["equipment.conversion=true"]),
        (
            3.0,
            8,
            vec!["equipment.conversion=['b']", "policies=[{ routing = 'ksp', fit = 'random' }]"],
        ),
        (
            2.0,
            4,
            vec![
                short,
                "equipment.regenerators={ b = 4 }",
                "policies=[{ regeneration = 'fewest' }]",
            ],
        ),
        (
            3.0,
            2,
            vec![
                short,
                "equipment.regenerators=2",
                "policies=[{ regeneration = 'narrowest', routing = 'ksp' }]",
            ],
        ),
    ] {
        let scenario = format!(
            "network = {{ topology = 'net.toml', slots = 8 }}\ntraffic = {{ loads = [{}], slots = 1 }}
             run = {{ replications = 30, measure = {{ requests = 5000 }} }}",
            3.0 * erlang
        );
        let summary = load_with(&scenario, &[("net.toml", LINE)], &settings)
            .unwrap()
            .run()
            .unwrap()
            .summary();
        let [one_hop, two_hop, only_at_b] = product_form(8, erlang, through);
        let blocking = (2.0 * one_hop + two_hop) / 3.0;
        assert_blocking(&summary, 0, blocking);
        if through < 8 {
            assert_close(
                number(&summary, 0, "regenerators_in_use"),
                erlang * (1.0 - two_hop),
                0.02,
            );
            let share =
                number(&summary, 0, "blocked_regenerator") / number(&summary, 0, "requests");
            assert_close(share, only_at_b / 3.0, 0.05);
        }
        assert_close(
            number(&summary, 0, "transponders_in_use"),
            6.0 * erlang * (1.0 - blocking),
            0.02,
        );
    }
}

#[test]
fn transponders_and_groomed_capacity_are_servers_in_erlang_b() {
    let scenario = "network = { topology = 'net.toml', slots = 12, guard_slots = 1 }
        traffic = { loads = [8], slots = 1 }
        run = { replications = 30, measure = { requests = 5000 } }";
    let grooms = "policies=[{ grooming = 'single-hop' }]";
    for (servers, cause, settings) in [
        (5, "blocked_transponder", vec!["equipment.transponders={ a = 5 }"]),
        (9, "blocked_capacity", vec!["equipment.lightpath_slots=4", grooms]),
        (
            6,
            "blocked_transponder",
            vec!["equipment={ lightpath_slots = 4, transponders = 2 }", grooms],
        ),
    ] {
        let summary = load_with(scenario, &[("net.toml", ONE_LINK)], &settings)
            .unwrap()
            .run()
            .unwrap()
            .summary();
        assert_blocking(&summary, 0, erlang_b(8.0, servers));
        assert_eq!(number(&summary, 0, cause), number(&summary, 0, "blocked"));
    }
}

/// On a, b, c, d with links of 500 km, 16QAM reaches one link, 8QAM two and QPSK all three.
#[test]
fn each_rule_regenerates_where_it_should() {
    let network = "links = [{ from = 'a', to = 'b', km = 500 }, { from = 'b', to = 'c', km = 500 }, { from = 'c', to = 'd', km = 500 }]";
    let files =
        [("net.toml", network), ("t.csv", "arrival,holding,source,target,gbps\n0,1,a,d,150")];
    for (rule, slots, pools, expected) in [
        ("longest-reach", 6, "1", [0.0, 6.0]),
        ("longest-reach", 5, "1", [1.0, 4.0]),
        ("narrowest", 6, "1", [2.0, 3.0]),
        ("narrowest", 6, "{ c = 1 }", [1.0, 4.0]),
        ("everywhere", 6, "1", [2.0, 3.0]),
        ("fewest", 3, "1", [2.0, 3.0]),
    ] {
        let settings = [
            "include=four-formats".to_owned(),
            format!("network.slots={slots}"),
            format!("equipment.regenerators={pools}"),
            format!("policies=[{{ routing = 'ksp', regeneration = '{rule}' }}]"),
        ];
        let summary = load_with(REPLAY, &files, &settings.each_ref().map(String::as_str))
            .unwrap()
            .run()
            .unwrap()
            .summary();
        assert_eq!(
            numbers(&summary, 0, ["regenerators_per_connection", "mean_slots"]),
            expected,
            "{rule}"
        );
        assert_eq!(numbers(&summary, 0, ["mean_km", "mean_hops"]), [1500.0, 3.0]);
    }
}

/// The only regenerator is on a spur, so a route from a to c crosses the fibre between b and r twice.
#[test]
fn a_route_doubles_back_only_if_the_spur_has_room_for_both_ways() {
    let scenario = "network = { topology = 'net.toml', slots = 4 }\ntraffic.trace = 't.csv'
        modulation = { model = 'table', formats = [{ reach_km = 500, bits = 1 }] }
        equipment.regenerators = { r = 1 }\npolicies = [{ regeneration = 'fewest' }]";
    for (spur, settings, expected) in [
        (4, &[][..], [0.0, 0.0]),
        (3, &[], [1.0, 0.0]),
        (3, &["network.spectrum=per-direction"], [0.0, 0.0]),
        (3, &["policies.0.search_limit=1"], [1.0, 1.0]),
    ] {
        let network = format!(
            "links = [{{ from = 'a', to = 'b', km = 400 }}, {{ from = 'b', to = 'c', km = 400 }}, {{ from = 'b', to = 'r', km = 50, slots = {spur} }}]"
        );
        let files =
            [("net.toml", &*network), ("t.csv", "arrival,holding,source,target,gbps\n0,1,a,c,25")];
        let summary = load_with(scenario, &files, settings).unwrap().run().unwrap().summary();
        assert_eq!(
            numbers(&summary, 0, ["blocked", "search_limit_hits"]),
            expected,
            "{spur} {settings:?}"
        );
    }
}

#[test]
fn requests_in_slots_are_split_and_groomed_under_logarithmic_modulation() {
    let policies =
        "policies=[{}, { split = 4 }, { grooming = 'single-hop' }, { grooming = 'multi-hop' }]";
    let settings =
        [policies, "traffic.loads=[0.4]", "run.replications=2", "run.measure.requests=2000"];
    let summary = Scenario::load("euro28", &settings).unwrap().run().unwrap().summary();
    assert!(number(&summary, 1, "bandwidth_blocking") < number(&summary, 0, "bandwidth_blocking"));
    assert!(number(&summary, 1, "lightpaths_per_connection") > 1.1);
    assert_eq!(number(&summary, 2, "lightpaths_per_connection"), 1.0);
}

/// Each row is from a separate simulation, with 20 runs of 50,000 requests.
#[test]
#[ignore = "reads the shared folder"]
fn shared_translucent_figures_are_reproduced() {
    let (table, routes) =
        (shared("reference/translucent.csv"), shared("reference/nsfnet-routes.csv"));
    for line in std::fs::read_to_string(table).unwrap().lines().skip(1) {
        let [mode, count, erlang, blocking, half] = Vec::from_iter(line.split(','))[..] else {
            panic!("{line}")
        };
        let (equipment, keys) = match mode {
            "split" => (String::new(), format!(", split = {count}")),
            "convert" => ("conversion = true".to_owned(), String::new()),
            "flr" => {
                (format!("regenerators = {count}"), ", regeneration = 'longest-reach'".to_owned())
            }
            "opaque" => (
                "regenerators = 'unlimited'".to_owned(),
                ", regeneration = 'everywhere'".to_owned(),
            ),
            _ => Default::default(),
        };
        let text = format!(
            "include = ['four-formats']\nequipment = {{ {equipment} }}
             network = {{ topology = 'nsfnet', slots = 100, spectrum = 'per-direction', guard_slots = 1 }}
             traffic = {{ loads = [{erlang}], gbps = {{ min = 25, max = 100 }} }}
             policies = [{{ routing = 'ksp', routes = {routes:?}{keys} }}]
             run = {{ replications = 10, warmup = {{ requests = 5000 }}, measure = {{ requests = 25000 }} }}"
        );
        let found = Scenario::from_toml(&text).unwrap().run().unwrap().points()[0].blocking();
        let [blocking, half] = [blocking, half].map(|cell| cell.parse::<f64>().unwrap());
        println!("{line}: {:.5} ({:.5} to {:.5})", found.value, found.low, found.high);
        assert!(found.low - half <= blocking && blocking <= found.high + half, "{line}: {found:?}");
    }
}

/// The means and deviations are those that Doherty and Beghelli give for about 100 episodes.
#[test]
fn the_reuse_benchmark_gives_the_published_figures_and_priced_beats_their_record() {
    let summary =
        Scenario::load("reuse-nsfnet", &["run.replications=20"]).unwrap().run().unwrap().summary();
    for (row, (published, deviation)) in
        [(6709.0, 54.0), (7086.0, 58.0), (6823.0, 66.0), (6852.0, 70.0)].into_iter().enumerate()
    {
        let error = deviation * (1.0 / 20.0 + 1.0 / 100.0_f64).sqrt();
        let accepted = number(&summary, row, "accepted");
        assert!((accepted - published).abs() < 3.0 * error, "{accepted} is not {published}");
    }
    assert!(number(&summary, 4, "accepted_low") > 7300.0);
    assert_eq!(number(&summary, 4, "blocked_refused"), 0.0);
}
