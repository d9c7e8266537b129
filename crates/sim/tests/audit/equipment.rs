//! Networks with an equipment library, against GNPy's own figures.
//!
//! The files in `networks/gnpy` are made up, with every model of amplifier. GNPy has to design C–D.

use crate::common::*;
use eonsim_sim::{LineStudy, Placement, Scenario, Simulation};
use std::path::{Path, PathBuf};

/// A path, its channels, and GNPy 3.0.1's GSNR of the lowest, the middle and the highest channel.
const FROM_GNPY: [(&str, usize, [f64; 3]); 8] = [
    ("A > B", 40, [17.622, 17.218, 17.554]),
    ("B > A", 40, [19.628, 19.254, 19.556]),
    ("B > C", 40, [21.615, 21.097, 21.662]),
    ("C > B", 30, [22.375, 21.800, 22.307]),
    ("A > B > C", 40, [16.352, 15.893, 16.314]),
    ("C > B > A", 30, [18.076, 17.625, 18.014]),
    ("C > D", 40, [19.674, 19.130, 19.587]),
    ("D > C", 40, [19.470, 18.930, 19.383]),
];
/// The manual promises that full loading is no further below the worst channel.
const MARGIN_DB: f64 = 0.1;

fn own_files() -> [PathBuf; 2] {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../networks/gnpy");
    ["network.json", "library.json"].map(|name| folder.join(name))
}

fn channels_db([network, library]: &[PathBuf; 2], path: &str) -> Vec<f64> {
    let table = LineStudy::along_path(network, library, path).unwrap().table();
    (0..table.rows().len()).map(|row| number(&table, row, "snr_db")).collect()
}

fn lowest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::MAX, f64::min)
}

/// A simulation whose requests are reference channels along `path`, and the edges of that path.
fn simulation(
    files: &[PathBuf; 2],
    gbaud: f64,
    path: &str,
    settings: &[&str],
) -> (Simulation, Vec<usize>) {
    let [network, library] = files.each_ref().map(|file| file.display());
    let text = format!(
        "network = {{ topology = '{network}', spectrum = 'per-direction' }}\ntraffic.trace = 't.csv'
        physical.equipment = '{library}'
        modulation = {{ model = 'snr', formats = [{{ snr_db = 3, slots = {{ 100 = 4 }}, gbaud = {{ 100 = {gbaud} }} }}] }}"
    );
    let names = Vec::from_iter(path.split(" > "));
    let request = format!("{},{},100\n", names[0], names[names.len() - 1]);
    let trace = format!("source,target,gbps\n{}", request.repeat(50));
    let scenario = load_with(&text, &[("t.csv", &trace)], settings).unwrap();
    let (graph, topology) = (scenario.network().graph(), scenario.network().topology());
    let edge = |ends: &[&str]| {
        let [from, to] = [0, 1].map(|end| topology.find_node(ends[end]).unwrap());
        graph.edges_from(from).find(|&edge| graph.target(edge) == to).unwrap()
    };
    (scenario.simulation(1.0, 0).unwrap(), names.windows(2).map(edge).collect())
}

/// Sets up the next request in the lowest free slots of `path`. Returns its GSNR, if there are any.
fn set_up(simulation: &mut Simulation, path: &[usize]) -> Option<f64> {
    let (request, mut starts) = (simulation.next_request().unwrap(), Default::default());
    simulation.starts(&request, path, &mut starts);
    let mut placement = Placement::default();
    placement.add(path, starts.first()?);
    simulation.apply(&placement).unwrap();
    simulation.connection(request.id).unwrap().lightpaths()[0].snr_db()
}

fn assert_simulated(files: &[PathBuf; 2], gbaud: f64, path: &str) {
    let (mut simulation, edges) = simulation(files, gbaud, path, &[]);
    let (logged, least) =
        (set_up(&mut simulation, &edges).unwrap(), lowest(&channels_db(files, path)));
    assert!(least - MARGIN_DB < logged && logged <= least, "{path}: {logged} for {least}");
}

#[test]
fn every_model_of_amplifier_agrees_with_gnpy() {
    for (path, count, expected) in FROM_GNPY {
        let found = channels_db(&own_files(), path);
        assert_eq!(found.len(), count, "{path}");
        for (at, expected) in [0, count / 2, count - 1].into_iter().zip(expected) {
            assert!((found[at] - expected).abs() < 0.01, "{path}: {} for {expected}", found[at]);
        }
    }
}

#[test]
fn full_loading_gives_the_worst_channel_or_a_little_less() {
    for path in ["A > B", "B > A", "B > C", "C > B", "A > B > C > D", "D > C"] {
        assert_simulated(&own_files(), 34.0, path);
    }
}

#[test]
fn actual_loading_gives_each_channel_its_gsnr_once_the_comb_is_full() {
    for path in ["A > B > C > D", "B > A"] {
        let (mut simulation, edges) =
            simulation(&own_files(), 34.0, path, &["physical.loading='actual'"]);
        while set_up(&mut simulation, &edges).is_some() {}
        assert_eq!(simulation.connections().count(), 40);
        for (id, expected) in (0..).zip(channels_db(&own_files(), path)) {
            let found = simulation.snr_db(simulation.connection(id).unwrap()).unwrap();
            assert!((found - expected).abs() < 0.02, "{path}: {found} for {expected}");
        }
    }
}

#[test]
fn an_amplifier_limits_its_link_to_its_band() {
    for (path, spectrum, expected) in
        [("C > B", "per-direction", 30), ("B > C", "per-direction", 40), ("B > C", "shared", 30)]
    {
        let setting = format!("network.spectrum='{spectrum}'");
        let (mut simulation, edges) = simulation(&own_files(), 34.0, path, &[&setting]);
        assert_eq!(std::iter::from_fn(|| set_up(&mut simulation, &edges)).count(), expected);
    }
}

/// The scenario on the made-up files, after `change` replaces a text in them.
fn changed([from, to]: [&str; 2], settings: &[&str]) -> Result<Scenario, String> {
    let [network, library] = own_files();
    let [measured, network, library] = [library.with_file_name("measured.json"), network, library]
        .map(|file| std::fs::read_to_string(file).unwrap().replace(from, to));
    let text =
        "include = ['snr-formats']\nnetwork.topology = 'net.json'\nphysical.equipment = 'lib.json'
        traffic = { loads = [1], gbps = [100] }";
    let files = [("net.json", &*network), ("lib.json", &library), ("measured.json", &measured)];
    load_with(text, &files, settings).map_err(|error| error.to_string())
}

#[test]
fn what_is_assumed_or_wrong_in_the_files_is_named() {
    let told = |change, settings: &[&str]| {
        changed(change, settings).map_or_else(|it| it, |it| it.warnings().join("\n"))
    };
    let usual = told(["", ""], &[]);
    assert!(
        usual.contains("2 of 6 link directions are not designed")
            && usual.contains("--save-network")
    );
    assert!(usual.contains("40 of the 480 slots") && usual.lines().count() == 2, "{usual}");
    for (change, words) in [
        (["\"LEAF\", \"params", "\"LEAFF\", \"params"], "has no `Fiber` of the type \"LEAFF\""),
        (["\"nf_min\": 5.8, ", ""], "`Edfa` \"line\": `nf_min` is missing"),
        (["\"measured.json\"", "\"other.json\""], "its file \"other.json\""),
        (["\"SI\"", "\"IS\""], "not an equipment library"),
        (["\"baud_rate\": 34e9, \"spacing\"", "\"baud_rate\": 64e9, \"spacing\""], "overlap"),
        (["\"booster_variety\": \"short\"", "\"booster_variety\": \"pair\""], "a single stage"),
        (["\"allowed_for_design\": true", "\"allowed_for_design\": false"], "no type in this band"),
        (["4.3e-06", "0"], "fails near zero"),
        (
            ["\"tx_osnr\": 38, \"sys", "\"tx_power_dbm\": -25, \"sys"],
            "too weak for its target power, by up to 6.0 dB",
        ),
        (
            ["\"att_in\": 1}", "\"att_in\": 1}, \"operational\": {\"raman_pumps\": [1]}"],
            "Raman pumps are not modelled",
        ),
    ] {
        assert!(told(change, &[]).contains(words), "{}", told(change, &[]));
    }
    for (setting, words) in [
        ("physical.roadm_loss_db=18", "which has its own"),
        ("physical.model='isrs-gn'", "must be \"gn\""),
        ("physical.noise_figure_db=4", "the library decides in place of `noise_figure_db`"),
        ("network.bands=[{name='L',slots=80,from_thz=187}]", "pass none of the scenario's slots"),
        ("network.topology='nsfnet'", "This is no GNPy network"),
    ] {
        assert!(told(["", ""], &[setting]).contains(words), "{}", told(["", ""], &[setting]));
    }
}

#[test]
fn the_digest_follows_the_library() {
    let digest = |change| changed(change, &[]).unwrap().plan().model_digest().to_owned();
    let usual = digest(["", ""]);
    assert_eq!(usual, digest(["\"sys_margins\": 0", "\"sys_margins\": 2"]));
    for change in [
        ["\"nf0\": 5.2", "\"nf0\": 5.3"],
        ["\"add_drop_osnr\": 36", "\"add_drop_osnr\": 35"],
        ["70e-12", "71e-12"],
    ] {
        assert_ne!(usual, digest(change));
    }
}

#[test]
#[ignore = "needs the shared folder"]
fn shared_whole_networks_agree_with_gnpy_path_by_path() {
    let mut rows = csv::Reader::from_path(shared("gnpy/gsnr.csv")).unwrap();
    let rows = rows.deserialize::<(String, String, String, usize, f64, f64)>().map(Result::unwrap);
    let rows = Vec::from_iter(rows);
    assert!(rows.len() >= 50);
    for (network, library, path, channels, low, high) in rows {
        let files = [&network, &library].map(|name| shared(&format!("gnpy/{name}")));
        let found = channels_db(&files, &path);
        let ends = [lowest(&found), found.iter().copied().fold(0.0, f64::max)];
        assert_eq!(found.len(), channels);
        assert!((ends[0] - low).abs() < 0.01 && (ends[1] - high).abs() < 0.01, "{path}: {ends:?}");
        assert_simulated(&files, if network.contains("sweden") { 31.57 } else { 32.0 }, &path);
    }
}
