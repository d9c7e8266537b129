//! The GSNR of single places in the spectrum: sub-bands, launch tilt, and a policy's questions.

use crate::{case::Case, common::*};
use eonsim_physics::{Channel, Fibre, Span, to_db};
use eonsim_sim::{ChoiceError, LineStudy, Placement, Scenario};

const BANDS: [(f64, usize); 2] = [(191.7, 320), (185.2, 480)];

/// C+L on one link of ten spans, for channels of 8 slots.
fn on_a_link(physical: &str) -> Scenario {
    let text = format!(
        "include = ['bands-cl']\nnetwork.topology = 'net.toml'\ntraffic = {{ loads = [1], gbps = [100] }}
        modulation = {{ model = 'snr', formats = [{{ snr_db = -5, slots = {{ 100 = 8 }}, gbaud = {{ 100 = 80 }} }}] }}
        physical = {{ model = 'isrs-gn', {physical} }}"
    );
    load_with(&text, &[("net.toml", "links = [{ from = 'a', to = 'b', km = 800 }]")], &[]).unwrap()
}

/// The GSNR that each of 100 channels side by side would get.
fn stated_db(scenario: &Scenario) -> Vec<f64> {
    let mut simulation = scenario.simulation(1.0, 0).unwrap();
    let request = simulation.next_request().unwrap();
    (0..100).map(|at| simulation.snr_db_at(&request, &[request.source], 8 * at).unwrap()).collect()
}

#[test]
fn sub_bands_are_on_the_safe_side_of_a_tilted_comb_and_gain_on_the_whole_band() {
    let channels = Vec::from_iter(BANDS.into_iter().flat_map(|(from_thz, slots)| {
        (0..slots / 8).map(move |at| {
            let middle = 8.0 * at as f64 + 4.0;
            let dbm = -8.0 + to_db(8.0) + 3.0 * (middle / slots as f64 - 0.5);
            Channel::new(from_thz + 0.0125 * middle, 80.0, dbm, 5.0)
        })
    }));
    let fibre = Fibre::gn(0.2, 16.7, 1.3).with_raman(0.067, 0.028);
    let noise = fibre.noise_of(&[Span::of_km(80.0); 10], &channels);
    let [one, eight] = [1, 8].map(|count| {
        stated_db(&on_a_link(&format!(
            "launch_dbm_per_slot = -8, launch_tilt_db = 3, sub_bands = {count}"
        )))
    });
    for (at, noise) in noise.iter().enumerate() {
        assert!(one[at] - 0.005 < eight[at] && eight[at] <= -to_db(noise.total()), "channel {at}");
    }
    assert!(one.iter().zip(&eight).any(|(one, eight)| eight - one > 0.5));
}

#[test]
fn the_optimal_tilt_is_better_than_its_neighbours() {
    let with =
        |tilt: &str| on_a_link(&format!("launch_dbm_per_slot = -8, launch_tilt_db = {tilt}"));
    let mean_db = |scenario: &Scenario| stated_db(scenario)[0].midpoint(stated_db(scenario)[99]);
    let best = with("'optimal'");
    let resolved: toml::Table = best.plan().resolved_scenario().parse().unwrap();
    let [c, l] =
        ["C", "L"].map(|band| resolved["physical"]["launch_tilt_db"][band].as_float().unwrap());
    for [c, l] in [[c - 0.5, l], [c + 0.5, l], [c, l - 0.5], [c, l + 0.5], [0.0, 0.0]] {
        assert!(mean_db(&with(&format!("{{ C = {c}, L = {l} }}"))) < mean_db(&best), "{c}, {l}");
    }
}

#[test]
fn a_place_has_the_gsnr_that_was_asked_of_it() {
    let mut compared = 0;
    let is_plain = |case: &Case| case.optics.is_some() && case.failures.is_none();
    for case in (0..).map(Case::random).filter(is_plain).take(25) {
        let scenario = case.scenario();
        let mut simulation =
            scenario.simulation(scenario.plan().loads().next().unwrap(), 0).unwrap();
        let (mut policy, mut chosen) =
            (scenario.builtin_policy("{ fit = 'random' }", 0).unwrap(), Placement::default());
        while let Some(request) = simulation.next_request() {
            let (view, mut placement) = (simulation.view().unwrap(), Placement::default());
            policy.place(&view, &mut chosen);
            let asked = chosen.paths().next().map(|(path, start)| {
                placement.add(path, start);
                view.snr_db_at(&request, path, start)
            });
            simulation.apply(&placement).unwrap();
            if let Some((asked, taken)) = asked.zip(simulation.connection(request.id)) {
                assert_eq!(asked, taken.lightpaths()[0].snr_db(), "seed {}", case.seed);
                compared += 1;
            }
        }
    }
    assert!(compared > 1000, "{compared}");
}

#[test]
fn bounds_on_ranges_of_slots_rule_out_no_place_that_the_engine_would_allow() {
    let line = "links = [{ from = 'a', to = 'b', km = 700 }, { from = 'b', to = 'c', km = 300 }]";
    let two = "bands = [{ name = 'C', slots = 70, from_thz = 194 }, { name = 'L', slots = 30, from_thz = 188 }]";
    let cores = "slots = 60, cores = 2, core_change = true";
    let (raman, crosstalk) = (
        "model = 'isrs-gn', raman_slope_w_km_thz = 0.3",
        "crosstalk_per_km = 5e-6, neighbours = [[0, 1]]",
    );
    for (lanes, starts, physical) in [
        (two, 100, raman.to_owned()),
        (cores, 60, crosstalk.to_owned()),
        (cores, 60, format!("{raman}, {crosstalk}")),
        (two, 100, "launch_tilt_db = 4".to_owned()),
    ] {
        let text = format!(
            "include = ['snr-formats']\nnetwork = {{ topology = 'net.toml', {lanes} }}\ntraffic = {{ loads = [12], gbps = [300] }}
            physical = {{ loading = 'actual', launch_dbm_per_slot = -3, {physical} }}"
        );
        let scenario = load_with(&text, &[("net.toml", line)], &[]).unwrap();
        let mut simulation = scenario.simulation(12.0, 0).unwrap().endless();
        let mut policy = scenario.builtin_policy("{ routing = 'ksp' }", 0).unwrap();
        let (mut chosen, mut harms) = (Placement::default(), 0);
        for _ in 0..200 {
            let request = simulation.next_request().unwrap();
            let (mut path, view) = (Vec::new(), simulation.view().unwrap());
            view.query(0).only_best_path(eonsim_routing::Metric::Length, &mut path);
            policy.place(&view, &mut chosen);
            // Each format has its own width, so the narrowest and then the lowest place must be taken.
            let outcomes = Vec::from_iter((0..starts).map(|start| {
                let (mut placement, mut copy) = (Placement::default(), simulation.clone());
                placement.add(&path, start);
                copy.apply(&placement)?;
                Ok((copy.connection(request.id).unwrap().lightpaths()[0].slots().width(), start))
            }));
            harms +=
                outcomes.iter().filter(|it| matches!(it, Err(ChoiceError::Harms { .. }))).count();
            let best = outcomes.into_iter().flatten().min().map(|(_, start)| start);
            assert_eq!(chosen.paths().next().map(|(_, start)| start), best, "{physical}");
            simulation.apply(&chosen).unwrap();
        }
        assert!(harms > 20, "{physical}: {harms}");
    }
}

#[test]
fn a_line_has_the_terms_of_a_network() {
    let snr_db = |physical: &str, column| {
        let channel = "channels = [{ centre_thz = 193.4, width_ghz = 32, power_dbm = 0 }]";
        let text = format!("spans_km = [80]\n{channel}\nphysical = {{ {physical} }}");
        number(&LineStudy::from_toml(&text).unwrap().table(), 0, column)
    };
    let change_db = |physical, column| snr_db(physical, column) - snr_db("", column);
    assert!((snr_db("transceiver_snr_db = 20", "snr_db") - 19.68).abs() < 0.005);
    // A booster of 16 dB is a second amplifier like that of the span.
    assert_close(change_db("roadm_loss_db = 16", "snr_ase_db"), -to_db(2.0), 1e-6);
    assert_close(change_db("loss_before_db = 3", "snr_nli_db"), 6.0, 1e-6);
    assert_close(change_db("loss_before_db = 3, loss_after_db = 1", "snr_ase_db"), -4.0, 1e-6);
    assert_close(snr_db("add_drop_osnr_db = 5", "snr_db"), 5.0 - to_db(32.0 / 12.5), 0.01);
}

#[test]
fn combinations_that_cannot_work_are_refused() {
    for (settings, words) in [
        (
            &["physical.sub_bands=4", "physical.loading='actual'"][..],
            "applies only to full loading",
        ),
        (&["physical.sub_bands=4", "policies=[{cost='priced'}]"], "its prices assume"),
        (&["physical.sub_bands=4", "policies=[{moves=2}]"], "moves are planned"),
        (&["physical.sub_bands=4", "policies=[{split=2}]"], "one width for a path"),
        (
            &["physical.add_drop_osnr_db=38", "policies=[{grooming='single-hop'}]"],
            "that noise grows",
        ),
        (&["physical.harm='count'"], "only with loading = \"actual\""),
        (&["modulation.formats=[{bits=2,snr_db=7,gbaud={100=51}}]"], "is wider than its 4 slots"),
    ] {
        let error = Scenario::load("noise", settings).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}
