//! The files that a scenario names, as people and other programs keep them.

use super::*;

const ONE_LOAD: &str = "network = { topology = 'net.csv', slots = 80 }
    traffic = { loads = [1], gbps = [100] }
    modulation = { model = 'table', formats = 'file' }
    run = { replications = 2, warmup.requests = 10, measure.requests = 200 }";

fn fixture(key: &str, name: &str) -> String {
    format!("{key}='{}/tests/models/{name}'", env!("CARGO_MANIFEST_DIR"))
}

fn first(scenario: &Scenario, column: &str) -> f64 {
    number(&scenario.run().unwrap().summary(), 0, column)
}

fn assert_warns(scenario: &Scenario, expected: &str) {
    let warnings = scenario.warnings();
    assert!(matches!(warnings, [one] if one.contains(expected)), "{expected}: {warnings:?}");
}

fn with_formats(formats: &str, settings: &[&str]) -> Result<Scenario, InputError> {
    load_with(ONE_LOAD, &[("net.csv", "source,target,km\na,b,500"), ("file", formats)], settings)
}

#[test]
fn formats_come_from_any_table_and_from_json() {
    for formats in [
        "name,maximum_length,spectral_efficiency\nQPSK,3000,2\n16QAM,700,4\n64QAM,499,8",
        "Format;Reach (m);SE (b/s/Hz)\nQPSK;3.000.000;2\n16QAM;700.000;4\n64QAM;499.000;8",
        "reach,slot capacity (Gb/s)\n3000,25\n700,50",
        "mode,bit rate,slots,reach\nQPSK,100,4,3000\n16QAM,400,8,700\n16QAM,100,2,700",
        r#"{"formats": [{"name": "16QAM", "reach_km": 700, "bits": 4}]}"#,
        r#"{"MINE": {"100": {"QPSK": {"max_length": 4000, "slots_needed": 4},
            "16-QAM": {"max_length": 900, "slots_needed": 2}}}}"#,
    ] {
        let scenario = with_formats(formats, &[]).unwrap();
        assert_eq!(first(&scenario, "mean_slots"), 2.0, "{formats}");
        assert_eq!(scenario.warnings(), [""; 0], "{formats}");
    }
    let digest = |formats, settings: &[&str]| {
        with_formats(formats, settings).unwrap().plan().model_digest().to_owned()
    };
    let snr = "modulation.model='snr'";
    assert_eq!(
        digest("name,required SNR (dB),bits\nQPSK,6.7,2", &[snr]),
        digest("", &[snr, "modulation.formats=[{ snr_db = 6.7, bits = 2 }]"])
    );
    let error = with_formats("name,reach\nQPSK,3000", &[]).unwrap_err().to_string();
    assert!(error.contains("name,reach_km,bits"), "{error}");
}

#[test]
fn one_of_several_tables_of_formats_is_chosen_by_name() {
    let tables = r#"{"WIDE": {"100": {"A": {"max_length": 900, "slots_needed": 5}}},
        "DEFAULT": {"100": {"A": {"max_length": 900, "slots_needed": 3}}}}"#;
    let unnamed = with_formats(tables, &[]).unwrap();
    assert_warns(&unnamed, "file#DEFAULT");
    assert_eq!(first(&unnamed, "mean_slots"), 3.0);
    let by_name = |name: &str| {
        let files = [("net.csv", "source,target,km\na,b,500"), ("file", tables)];
        load_with(&ONE_LOAD.replace("'file'", &format!("'file#{name}'")), &files, &[])
    };
    let named = by_name("WIDE").unwrap();
    assert_eq!((first(&named, "mean_slots"), named.warnings().len()), (5.0, 0));
    assert!(by_name("NARROW").unwrap_err().to_string().contains("`WIDE`, `DEFAULT`"));
}

fn with_routes(routes: &str) -> Result<Scenario, InputError> {
    let scenario = "network = { topology = 'net.csv', slots = 16 }
        traffic = { loads = [1], slots = 1, matrix = 'm.csv' }
        policies = [{ routing = 'ksp', routes = 'r.json' }]
        run = { replications = 2, warmup.requests = 10, measure.requests = 200 }";
    let network = "source,target,km\n0,1,100\n1,2,200\n0,2,150";
    let files = [("net.csv", network), ("m.csv", "source,target\n0,2"), ("r.json", routes)];
    load_with(scenario, &files, &[])
}

#[test]
fn routes_may_list_the_ids_of_links() {
    let with = |paths| {
        with_routes(&format!(r#"{{"routes": [{{"src": 0, "dst": 2, "paths": {paths}}}]}}"#))
    };
    for (paths, km, warning) in
        [("[[0, 2], [4]]", 300.0, "read as link ids"), ("[[0, 2]]", 150.0, "could be link ids")]
    {
        let scenario = with(paths).unwrap();
        assert_warns(&scenario, warning);
        assert_eq!(first(&scenario, "mean_km"), km);
    }
    assert!(with("[[0, 1, 2]]").unwrap().warnings().is_empty());
    assert!(with("[[5]]").unwrap_err().to_string().contains("link ids"));
}

#[test]
fn a_key_that_nobody_thought_of_is_reported() {
    let demand = r#"{"source": "a", "target": "b"}"#;
    let service = |own: &str, constraint: &str, line: &str| {
        with_matrix(&format!(
            r#"{{"path-request": [{{"source": "a", "destination": "b", {own} "path-constraints":
            {{{constraint} "te-bandwidth": {{{line} "path_bandwidth": 1e11}}}}}}]}}"#
        ))
    };
    let odd = r#""odd": 1,"#;
    for scenario in [
        with_matrix(&format!(r#"{{{odd} "name": "busy hour", "demands": [{demand}]}}"#)),
        with_matrix(&format!(r#"{{"traffic": {{{odd} "demands": [{demand}]}}}}"#)),
        with_matrix(r#"[{"source": "a", "target": "b", "weight": 1, "odd": 1}]"#),
        service(odd, "", ""),
        service("", odd, ""),
        service("", "", odd),
        with_formats(r#"{"100": [{"A": {"slots": 1, "reach": 900, "odd": 1}}]}"#, &[]),
        with_formats(r#"{"100": {"odd": 1, "A": {"slots": 1, "reach": 900}}}"#, &[]),
        with_formats(r#"{"odd": 1, "T": {"100": {"A": {"slots": 1, "reach": 900}}}}"#, &[]),
        with_formats("reach,bits,odd\n900,2,1", &[]),
        with_routes(r#"{"odd": 1, "routes": [{"src": 0, "dst": 2, "paths": [[0, 1, 2]]}]}"#),
        with_routes(r#"{"routes": [{"src": 0, "dst": 2, "odd": 1, "paths": [[0, 1, 2]]}]}"#),
    ] {
        assert_warns(&scenario.unwrap(), "`odd`");
    }
    assert_warns(&with_matrix(r#"{"a": {"b": 1}, "a": {"c": 1}}"#).unwrap(), "repeats `a`");
}

#[test]
fn totals_and_separators_do_not_change_a_network_or_a_matrix() {
    let scenario =
        "network = { topology = 'net.csv', slots = 4 }\ntraffic = { loads = [1], slots = 1 }";
    for (rows, km, warnings) in
        [("a,b,100\nb,c,250\nTotal,,350", 350.0, 1), ("a,b,\"1,250.50\"\nb,c,300.25", 1550.75, 0)]
    {
        let network = format!("source,target,km\n{rows}");
        let source = eonsim_input::Source::new("net.csv", &network);
        let topology =
            eonsim_topology::Topology::from_source(&source, &Default::default()).unwrap();
        assert_eq!((topology.links().len(), topology.total_km()), (2, km));
        let scenario = load_with(scenario, &[("net.csv", &network)], &[]).unwrap();
        assert_eq!(scenario.warnings().len(), warnings);
    }
    let digest = |matrix| with_matrix(matrix).unwrap().plan().model_digest().to_owned();
    for matrix in [
        "source,target,weight\na,b,3\nc,a,1\nTotal,,4",
        ",a,b,c,Total\na,0,3,0,3\nb,0,0,0,0\nc,1,0,0,1\nTotal,1,3,0,4",
        ",a,b,c\na,0,75%,0\nb,0,0,0\nc,25%,0,0",
    ] {
        assert_eq!(digest(matrix), digest("source,target,weight\na,b,3\nc,a,1"), "{matrix}");
    }
}

#[test]
fn reference_points_have_no_totals_and_are_scaled_once() {
    let text = "network = { topology = 'nsfnet', slots = 4 }\ntraffic = { loads = [9], slots = 1 }";
    let points = |scenario: &Scenario| {
        Vec::from_iter(scenario.plan().references().iter().map(|it| (it.load, it.blocking)))
    };
    let table = "series,load,blocking\nPaper,60,0.01\nPaper,80,0.05\nTotal,140,0.06";
    let totalled =
        load_with(&format!("{text}\nreference.file = 'r.csv'"), &[("r.csv", table)], &[]).unwrap();
    assert_eq!(points(&totalled), [(60.0, 0.01), (80.0, 0.05)]);
    assert_warns(&totalled, "r.csv:4: the row `Total`");
    let sheet = load_with(text, &[], &[&fixture("reference.file", "percent_cells.xlsx")]).unwrap();
    assert_eq!((points(&sheet), sheet.warnings().len()), (vec![(60.0, 0.02), (80.0, 0.1)], 0));
}

#[test]
fn a_trace_may_have_dates_with_slashes_and_a_spreadsheets_times() {
    let trace = "arrival,departure,source,target,slots
        01/02/2024 09:00,14/02/2024 09:00,a,b,4\n13/02/2024 09:00,20/02/2024 09:00,a,b,4";
    assert_eq!(first(&try_trace(trace, &[]).unwrap(), "blocked"), 1.0);
    let load = |start| try_trace(trace, &[start]).unwrap().plan().model_digest().to_owned();
    assert_eq!(load("traffic.trace_start='31/01/2024'"), load("traffic.trace_start='2024-01-31'"));
    for (name, rows) in [
        ("durations.ods", "1709161200,5400,a,b,1\n1709254800.5,1800,b,a,1\n"),
        ("midnight.xlsx", "82800,3600,a,b,1\n90000,3600,b,a,1\n"),
    ] {
        let scenario = try_trace("", &[&fixture("traffic.trace", name)]).unwrap();
        assert_eq!(trace_of(&scenario).0, format!("arrival,holding,source,target,slots\n{rows}"));
        assert_eq!(scenario.warnings(), [""; 0]);
    }
}

#[test]
fn a_demands_required_amount_is_its_weight() {
    let text = "network = { topology = 'net.csv', slots = 16 }
        traffic = { loads = [1], slots = 1, matrix = 'demands.json' }";
    let demands =
        r#"[{"src": "a", "dst": "b", "required": 90}, {"src": "a", "dst": "c", "required": 10}]"#;
    let files = [("net.csv", "source,target,km\na,b,100\nb,c,200"), ("demands.json", demands)];
    let scenario = load_with(text, &files, &[]).unwrap();
    assert_eq!(scenario.warnings(), [""; 0]);
    let km = first(&scenario, "mean_km");
    assert!((km - (0.9 * 100.0 + 0.1 * 300.0)).abs() < 2.0, "{km}");
}
