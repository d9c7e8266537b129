//! Blocking under noise against a separate simulation, and what the auditor cannot see.

use crate::common::*;
use eonsim_physics::{Channel, Fibre, Span, to_db};
use eonsim_sim::{ChoiceError, Placement, Scenario};

/// Loading, dBm a slot, margin, and the blocking and its standard error in a plain simulation that
/// sums all noise anew for every candidate, over 20 runs of 20,000 requests.
const SEPARATE: [(&str, f64, f64, f64, f64); 10] = [
    ("full", -10.0, 0.0, 0.04564, 0.00060),
    ("full", -8.0, 0.0, 0.02680, 0.00039),
    ("full", -6.0, 0.0, 0.02578, 0.00047),
    ("full", -4.0, 0.0, 0.05551, 0.00057),
    ("actual", -8.0, 0.0, 0.06068, 0.00074),
    ("actual", -6.0, 0.0, 0.17991, 0.00155),
    ("actual", -8.0, 1.0, 0.03399, 0.00050),
    ("actual", -6.0, 1.0, 0.02350, 0.00040),
    ("actual", -4.0, 1.0, 0.04843, 0.00050),
    ("actual", -10.0, 1.0, 0.06798, 0.00060),
];

#[test]
fn blocking_agrees_with_a_separate_simulation() {
    let runs = std::env::var("EONSIM_NOISE_RUNS").unwrap_or("3".into());
    for (loading, dbm, margin, blocking, error) in SEPARATE {
        let settings = [
            format!("physical={{loading='{loading}',launch_dbm_per_slot={dbm}}}"),
            format!("modulation.margin_db={margin}"),
            format!("run.replications={runs}"),
        ];
        let found = number(
            &Scenario::load("noise", &settings).unwrap().run().unwrap().summary(),
            0,
            "blocking",
        );
        let errors =
            (found - blocking) / (error * (1.0 + 20.0 / runs.parse::<f64>().unwrap()).sqrt());
        println!(
            "{loading} {dbm} {margin}: {found:.5} against {blocking}, {errors:.1} standard errors"
        );
        assert!(errors.abs() < 4.0);
    }
}

fn on_a_link(km: f64, keys: &str, trace: &str) -> Result<Scenario, String> {
    let text = format!(
        "include = ['snr-formats']\nnetwork.topology = 'net.toml'\ntraffic.trace = 't.csv'\n{keys}"
    );
    let network = format!("links = [{{ from = 'a', to = 'b', km = {km} }}]");
    let trace = format!("source,target,gbps\n{trace}");
    load_with(&text, &[("net.toml", &network), ("t.csv", &trace)], &[])
        .map_err(|error| error.to_string())
}

#[test]
fn full_loading_is_on_the_safe_side_of_every_window_and_near_the_worst() {
    let bands = "network.bands = [{ name = 'C', slots = 210, from_thz = 192 }, { name = 'L', slots = 150, from_thz = 187 }]";
    let plain = Fibre::gn(0.2, 16.7, 1.3);
    for (model, fibre) in [("gn", plain), ("isrs-gn", plain.with_raman(0.067, 0.028))] {
        let keys = format!("{bands}\nphysical = {{ model = '{model}', launch_dbm_per_slot = -3 }}");
        let mut simulation =
            on_a_link(240.0, &keys, "a,b,75\na,b,75").unwrap().simulation(1.0, 0).unwrap();
        for (id, (first_slot, from_thz, slots)) in
            [(0, 192.0, 210), (210, 187.0, 150)].into_iter().enumerate()
        {
            let mut placement = Placement::default();
            placement.add(&[0], first_slot);
            simulation.next_request();
            simulation.apply(&placement).unwrap();
            let stated =
                simulation.connection(id as u64).unwrap().lightpaths()[0].snr_db().unwrap();
            // 75 Gb/s takes 1 to 6 slots. Under ISRS the others count one slot at a time.
            let least = [1, 2, 3, 6]
                .into_iter()
                .flat_map(|width| (0..=slots - width).step_by(7).map(move |start| (start, width)));
            let least = least.map(|(start, width): (usize, usize)| {
                let channel = |from: f64, start: usize, width: f64| {
                    Channel::new(
                        from + 0.0125 * (start as f64 + width / 2.0),
                        12.5 * width,
                        -3.0 + to_db(width),
                        5.0,
                    )
                };
                let own = channel(from_thz, start, width as f64);
                let all = [(192.0, 210), (187.0, 150)]
                    .into_iter()
                    .flat_map(|(from, count)| (0..count).map(move |slot| (from, slot)));
                let others: Vec<_> = all
                    .filter(|&(from, slot)| {
                        from != from_thz || !(start..start + width).contains(&slot)
                    })
                    .map(|(from, slot)| channel(from, slot, 1.0))
                    .collect();
                let (line, mut tilt) = (
                    eonsim_physics::Line::new(&fibre, [(Span::of_km(80.0), 3)]),
                    Default::default(),
                );
                line.tilt(others.iter().chain([&own]), &mut tilt);
                let add = |sum: [f64; 4], more: [f64; 4]| {
                    std::array::from_fn(|term| sum[term] + more[term])
                };
                let sum = others
                    .iter()
                    .map(|by| fibre.interference(&own, by))
                    .fold(fibre.own_interference(&own), add);
                -to_db(line.noise(&own, sum, &tilt).total())
            });
            let least = least.fold(f64::MAX, f64::min);
            // Under ISRS the worst is with some slots dark, which the next test tries.
            let is_near = model == "isrs-gn" || least < stated + 0.03;
            assert!(stated <= least && is_near, "{model}: {stated} for {least}");
        }
    }
}

#[test]
fn full_loading_under_isrs_holds_whichever_slots_are_dark() {
    let bands = [("L", 185.2, 480), ("C", 191.7, 320), ("S", 196.2, 720)];
    let listed = bands.map(|(name, from, slots)| {
        format!("{{ name = '{name}', from_thz = {from}, slots = {slots} }}")
    });
    let (fibre, spans) =
        (Fibre::gn(0.2, 16.7, 1.3).with_raman(0.067, 0.028), [Span::of_km(80.0); 10]);
    for dbm in [-10.6, -6.0] {
        let keys = format!(
            "network.bands = [{}]\nphysical = {{ model = 'isrs-gn', launch_dbm_per_slot = {dbm} }}
            modulation.formats = [{{ snr_db = -5, slots = {{ 100 = 8 }} }}]",
            listed.join(", ")
        );
        let mut simulation =
            on_a_link(800.0, &keys, &"a,b,100\n".repeat(3)).unwrap().simulation(1.0, 0).unwrap();
        let stated = [0, 480, 800].map(|first_slot| {
            let (mut placement, id) = (Placement::default(), simulation.next_request().unwrap().id);
            placement.add(&[0], first_slot);
            simulation.apply(&placement).unwrap();
            simulation.connection(id).unwrap().lightpaths()[0].snr_db().unwrap()
        });
        let channel = |from: f64, at: usize| {
            Channel::new(from + 0.1 * (at as f64 + 0.5), 100.0, dbm + to_db(8.0), 5.0)
        };
        let all = (0..3).flat_map(|band| {
            (0..bands[band].2 / 8).map(move |at| (band, channel(bands[band].1, at)))
        });
        let all: Vec<_> = all.collect();

        // Every run of tens of channels is tried lit, and dark.
        let mut least = [f64::MAX; 3];
        let runs = (0..19).flat_map(|from| (from + 1..=19).map(move |to| 10 * from..10 * to));
        for (run, is_lit) in runs.flat_map(|run| [(run.clone(), true), (run, false)]) {
            let (of_band, lit): (Vec<usize>, Vec<_>) =
                (0..all.len()).filter(|at| run.contains(at) == is_lit).map(|at| all[at]).unzip();
            for (band, noise) in of_band.into_iter().zip(fibre.noise_of(&spans, &lit)) {
                least[band] = least[band].min(-to_db(noise.total()));
            }
        }
        for (stated, least) in stated.into_iter().zip(least) {
            assert!(stated <= least && least < stated + 0.1, "{dbm} dBm: {stated} for {least}");
        }
    }
}

#[test]
fn the_optimal_power_is_better_than_its_neighbours() {
    let snr = |launch: &str| {
        let scenario = on_a_link(
            800.0,
            &format!("network.slots = 320\nphysical.launch_dbm_per_slot = {launch}"),
            "a,b,100",
        )
        .unwrap();
        let resolved: toml::Table = scenario.plan().resolved_scenario().parse().unwrap();
        (
            resolved["physical"]["launch_dbm_per_slot"].as_float(),
            number(&scenario.run().unwrap().summary(), 0, "mean_snr_db"),
        )
    };
    let (dbm, best) = snr("'optimal'");
    assert!([-0.1, 0.1].iter().all(|step| snr(&(dbm.unwrap() + step).to_string()).1 < best));
}

#[test]
fn the_engine_holds_any_policy_to_the_live_connections() {
    let settings = ["physical={loading='actual',launch_dbm_per_slot=-6}"];
    let scenario = Scenario::load("noise", &settings).unwrap();
    let (mut simulation, mut policy) =
        (scenario.simulation(100.0, 0).unwrap(), scenario.builtin_policy("{}", 0).unwrap());
    let (mut placement, mut harms, mut starts) = (Placement::default(), 0, Default::default());
    for _ in 0..4000 {
        let request = simulation.next_request().unwrap();
        policy.place(&simulation.view().unwrap(), &mut placement);
        if let Some((path, start @ 1..)) = placement.paths().next() {
            simulation.starts(&request, path, &mut starts);
            assert!(starts.first() <= Some(start));
            let (mut lower, slot) = (Placement::default(), request.id as usize % start);
            lower.add(path, slot);
            let answer = simulation.check(&lower);
            assert_eq!(
                answer.is_ok(),
                starts.intervals().any(|run| (run.start()..run.end()).contains(&slot))
            );
            harms += usize::from(matches!(answer, Err(ChoiceError::Harms { .. })));
        }
        simulation.apply(&placement).unwrap();
    }
    assert!(harms > 20, "{harms}");
}

#[test]
fn noise_returns_to_the_last_bit_once_others_have_come_and_gone() {
    for model in ["gn", "isrs-gn"] {
        let keys =
            format!("network.slots = 300\nphysical = {{ model = '{model}', loading = 'actual' }}");
        let trace: String = (0..3000).map(|at| format!("a,b,{}\n", 40 + at % 37 * 10)).collect();
        let scenario = on_a_link(300.0, &keys, &trace).unwrap();
        let (mut simulation, mut placement) =
            (scenario.simulation(1.0, 0).unwrap(), Placement::default());
        let mut policy = scenario.builtin_policy("{ fit = 'random' }", 0).unwrap();
        while let Some(request) = simulation.next_request() {
            policy.place(&simulation.view().unwrap(), &mut placement);
            simulation.apply(&placement).unwrap();
            _ = simulation.drop_connection(
                request.id.checked_sub(9).filter(|&id| id > 0).unwrap_or(u64::MAX),
            );
        }
        let first = simulation.connection(0).unwrap().clone();
        assert!(simulation.snr_db(&first) < first.lightpaths()[0].snr_db());
        (2991..3000).for_each(|id| _ = simulation.drop_connection(id));
        assert_eq!(simulation.snr_db(&first), first.lightpaths()[0].snr_db());
    }
}

#[test]
fn crosstalk_beside_a_reach_table_limits_the_middle_core_first() {
    // Over 100 km, six neighbours give -32.2 dB and three -35.2 dB.
    let blocked = |loading: &str| {
        let keys = format!(
            "network.slots = 1\nnetwork.cores = 7\nphysical = {{ crosstalk_per_km = 1e-6, loading = '{loading}' }}\n\
             modulation = {{ model = 'table', formats = [{{ bits = 1, reach_km = 500, crosstalk_db = -34.5 }}] }}"
        );
        let table =
            on_a_link(100.0, &keys, &"a,b,10\n".repeat(7)).unwrap().run().unwrap().summary();
        ["blocked", "blocked_harm"].map(|column| number(&table, 0, column))
    };
    assert_eq!(blocked("full"), [1.0, 0.0]);
    // First fit lights the middle, which then bears three neighbours.
    assert_eq!(blocked("actual"), [3.0, 3.0]);
}

#[test]
fn what_the_models_cannot_do_is_refused_or_warned_of() {
    let told = |km, keys: &str| {
        on_a_link(km, &format!("network.slots = 9\n{keys}"), "a,b,10")
            .map_or_else(|error| error, |it| it.warnings().join("\n"))
    };
    assert_eq!(told(80.0, ""), "");
    for (km, keys, words) in [
        (80.0, "physical.dispersion_ps_nm_km = 0", "fail near zero"),
        (20.0, "physical.model = 'isrs-gn'", "The shortest here is 20 km"),
        (80.0, "physical.loading = 'actual'", "seven times"),
        (80.0, "physical.launch_dbm = 0", "needs a power for each slot"),
        (80.0, "physical.crosstalk_per_km = 1e-7\nnetwork.cores = 4", "which of 4 cores"),
        (9e4, "", "too noisy for every format"),
    ] {
        assert!(told(km, keys).contains(words), "{}", told(km, keys));
    }
}

#[test]
fn a_link_keeps_the_spans_and_losses_that_its_file_states() {
    let text = "include = ['snr-formats']\nnetwork = { topology = 'net.toml', slots = 1 }\ntraffic.trace = 't.csv'
        physical = { loading = 'actual', launch_dbm = -9 }";
    let network = "links = [{ from = 'a', to = 'b', km = 390, spans = [{ km = 100, loss_db = 23 }, { km = 50 }, { km = 240, loss_db = 54 }] }]";
    let scenario =
        load_with(text, &[("net.toml", network), ("t.csv", "source,target,gbps\na,b,10")], &[]);
    let mut spans = [100.0, 50.0, 80.0, 80.0, 80.0].map(Span::of_km);
    spans[0].loss_db = Some(23.0);
    spans[2..].iter_mut().for_each(|span| span.loss_db = Some(18.0));
    assert!(scenario.as_ref().unwrap().warnings().concat().contains("with no amplifier"));
    let noise =
        Fibre::gn(0.2, 16.7, 1.3).noise_of(&spans, &[Channel::new(193.4145, 12.5, -9.0, 5.0)]);
    let found = number(&scenario.unwrap().run().unwrap().summary(), 0, "mean_snr_db");
    assert_close(found, -to_db(noise[0].total()), 1e-6);
}

#[test]
fn a_policy_passes_over_no_place_that_the_engine_would_allow() {
    let line = "links = [{ from = 'a', to = 'b', km = 900 }, { from = 'b', to = 'c', km = 500 }]";
    let two = "bands = [{ name = 'C', slots = 50, from_thz = 193 }, { name = 'L', slots = 20, from_thz = 192 }]";
    for (lanes, launch) in
        [("slots = 70", "dbm_per_slot = -2"), ("slots = 70", "dbm = 1"), (two, "dbm = 1")]
    {
        let text = format!(
            "include = ['snr-formats']\nnetwork = {{ topology = 'net.toml', guard_slots = 1, {lanes} }}
            traffic = {{ loads = [14], gbps = [40, 100, 200] }}\nphysical = {{ loading = 'actual', launch_{launch} }}"
        );
        let scenario = load_with(&text, &[("net.toml", line)], &[]).unwrap();
        let mut simulation = scenario.simulation(14.0, 0).unwrap().endless();
        let mut policy = scenario.builtin_policy("{ routing = 'ksp' }", 0).unwrap();
        let (mut chosen, mut harms) = (Placement::default(), 0);
        for _ in 0..250 {
            let request = simulation.next_request().unwrap();
            let (mut path, view) = (Vec::new(), simulation.view().unwrap());
            view.query(0).only_best_path(eonsim_routing::Metric::Length, &mut path);
            policy.place(&view, &mut chosen);
            let slots_taken = |placement: &Placement| {
                let mut copy = simulation.clone();
                copy.apply(placement)?;
                let slots = copy.connection(request.id).map(|it| it.lightpaths()[0].slots());
                Ok(slots.map(|slots| (slots.width(), slots.start())))
            };
            let outcomes = Vec::from_iter((0..70).map(|start| {
                let mut placement = Placement::default();
                placement.add(&path, start);
                slots_taken(&placement)
            }));
            harms +=
                outcomes.iter().filter(|it| matches!(it, Err(ChoiceError::Harms { .. }))).count();
            let best = outcomes.into_iter().flatten().flatten().min();
            // Formats of equal width are tried one after the other, so only the widths must agree.
            assert_eq!(slots_taken(&chosen).unwrap().map(|it| it.0), best.map(|it| it.0));
            simulation.apply(&chosen).unwrap();
        }
        assert!(harms > 100, "{harms}");
    }
}
