//! Matrices, traces and the measures beyond blocking, against formulas and cases worked by hand.

mod bounds;
mod clocks;
#[path = "../common/mod.rs"]
mod common;
mod corrections;
mod equipment;
mod events;
mod files;
mod floors;
mod lanes;
mod matrices;
mod measures;
mod own_measures;
mod pairs;
mod segments;
mod traces;
mod translucent;

use common::*;
use eonsim_sim::{InputError, Results, Scenario, Table, Value};

const LINE: &str =
    "links = [{ from = 'a', to = 'b', km = 100 }, { from = 'b', to = 'c', km = 300 }]";
const REPLAY: &str = "network = { topology = 'net.toml', slots = 4 }\ntraffic.trace = 't.csv'";

fn numbers<const N: usize>(table: &Table, row: usize, columns: [&str; N]) -> [f64; N] {
    columns.map(|column| number(table, row, column))
}

/// Replays rows of `arrival,holding,source,target,slots`.
fn replay(network: &str, rows: &str, settings: &[&str]) -> Results {
    let trace = format!("arrival,holding,source,target,slots\n{rows}");
    let files = [("net.toml", network), ("t.csv", &trace)];
    load_with(REPLAY, &files, settings).unwrap().run().unwrap()
}

fn try_trace(trace: &str, settings: &[&str]) -> Result<Scenario, InputError> {
    load_with(REPLAY, &[("net.toml", LINE), ("t.csv", trace)], settings)
}

/// The trace of a scenario, and how many of its requests are the warm-up.
fn trace_of(scenario: &Scenario) -> (String, u64) {
    let mut csv = Vec::new();
    let warmup = scenario.write_trace(&mut csv).unwrap();
    (String::from_utf8(csv).unwrap(), warmup)
}

fn with_matrix(matrix: &str) -> Result<Scenario, InputError> {
    let scenario = "network = { topology = 'net.toml', slots = 8 }
        traffic = { loads = [12], slots = 1, matrix = 'm.csv' }
        run = { replications = 30, measure = { requests = 10000 } }";
    load_with(scenario, &[("net.toml", LINE), ("m.csv", matrix)], &[])
}

/// These counts are not known to be right, only to be what this revision gives. If they change, so
/// do users' results: raise `ENGINE_REVISION` in `src/digest.rs`, and run `scripts/reproduce`.
#[test]
fn a_seed_gives_the_same_counts_as_ever() {
    let rates = "network = { topology = 'nsfnet', slots = 40, guard_slots = 1 }
        traffic = { loads = [50], gbps = { min = 25, max = 100 }, holding_cutoff = 2 }
        modulation = { model = 'table', formats = [{ reach_km = 1250, bits = 3 }, { reach_km = 9000, bits = 1 }] }
        policies = [{ fit = 'first' }, { fit = 'random' }, { routing = 'ksp', k = 3 }]
        run = { seed = 7, replications = 3, measure = { requests = 5000 } }";
    let authors = "include = 'authors'\nnetwork.topology = 'euro28'\ntraffic.loads = [0.3]";
    let mut counts = Vec::new();
    for scenario in [rates, authors] {
        let table = Scenario::from_toml(scenario).unwrap().run().unwrap().summary();
        counts.extend((0..table.rows().len()).map(|row| {
            numbers(&table, row, ["requests", "blocked", "blocked_capacity"]).map(|n| n as u64)
        }));
    }
    assert_eq!(counts, [[15000, 2416, 0], [15000, 2567, 1], [15000, 2751, 134], [10590, 2700, 0]]);
}

#[test]
fn a_faulty_matrix_or_trace_is_refused_at_its_cell() {
    for (matrix, expected) in [
        ("source,target,weight\na,d,1", "m.csv:2:3"),
        ("source,target,weight\na,b,-1", "m.csv:2:5"),
        ("source,target,weight\na,a,1", "no pair of different nodes"),
        ("a,b,1,1\nb,c,1,1", "no header"),
        (",a,b\na,0,1,1", "m.csv:2:7"),
    ] {
        let message = with_matrix(matrix).err().unwrap().to_string();
        assert!(message.contains(expected), "{message}");
    }
    for (rows, expected) in [
        ("2,1,a,b,1\n1,1,a,b,1", "t.csv:3:1"),
        ("1,-1,a,b,1", "t.csv:2:3"),
        ("1,1,a,a,1", "t.csv:2:7"),
        ("1,1,a,b,0", "t.csv:2:9"),
        ("1,1,a,b,2.000", "write 2 or 2000"),
        ("", "no requests"),
    ] {
        let trace = format!("arrival,holding,source,target,slots\n{rows}");
        let scenario = "network = { topology = 'net.toml', slots = 4 }\ntraffic.trace = 't.csv'";
        let loaded = load_with(scenario, &[("net.toml", LINE), ("t.csv", &trace)], &[]);
        let message = loaded.err().unwrap().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_cutoff_truncates_the_holding_times_and_keeps_the_arrival_rate() {
    let text = "network = { topology = 'nsfnet', slots = 4 }
        traffic = { loads = [10], slots = 1, holding_time = 5, holding_cutoff = 2 }
        run.measure.requests = 50000";
    let (trace, _) = trace_of(&Scenario::from_toml(text).unwrap());
    let times: Vec<Vec<f64>> = trace
        .lines()
        .skip(1)
        .map(|line| line.split(',').take(2).map(|cell| cell.parse().unwrap()).collect())
        .collect();
    let count = times.len() as f64;
    assert_close(count / times.last().unwrap()[0], 10.0 / 5.0, 0.02);
    assert!(times.iter().all(|times| times[1] < 10.0));
    for means in [0.5, 1.0, 1.5_f64] {
        let below = times.iter().filter(|times| times[1] < 5.0 * means).count() as f64;
        assert_close(below / count, (-means).exp_m1() / (-2.0_f64).exp_m1(), 0.02);
    }
}

#[test]
fn reference_points_are_kept_as_given_and_change_no_result() {
    let text = "network = { topology = 'nsfnet', slots = 4 }\ntraffic = { loads = [9], slots = 1 }";
    let text = format!("{text}\nreference.file = 'r.csv'");
    let load = |csv| load_with(&text, &[("r.csv", csv)], &[]);
    let scenario = load("series,load,blocking,std\nPaper,8,0.02,0.001\n,10,3e-2,\n").unwrap();
    let points: Vec<_> = (scenario.plan().references().iter())
        .map(|point| (point.series.as_str(), point.load, point.blocking, point.deviation))
        .collect();
    assert_eq!(points, [("Paper", 8.0, 0.02, Some(0.001)), ("reference", 10.0, 0.03, None)]);
    for (csv, is_clean) in [
        ("load,blocking (%),std (%)\n8,0.9,0.5", true),
        ("load (Erlang),blocking probability,std\n8,0.9%,0.5%", true),
        ("load,blocking （%）,std （%）\n8,0.9,0.5", true),
        ("load,blocking %,std\n8,0.9,0.5", false),
    ] {
        let percent = load(csv).unwrap();
        let point = &percent.plan().references()[0];
        assert_eq!((point.blocking, point.deviation), (0.009, Some(0.005)), "{csv}");
        assert_eq!(percent.warnings().is_empty(), is_clean, "{csv}");
    }
    let other = load("load,blocking\n1,0.5").unwrap();
    assert_eq!(scenario.plan().model_digest(), other.plan().model_digest());
    for (csv, expected) in [("load,blocking\n8,5.1", "r.csv:2:3"), ("load,blocking\n", "no points")]
    {
        let message = load(csv).err().unwrap().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_sheet_is_in_percent_once_whether_its_header_or_its_cells_say_so() {
    let text = "network = { topology = 'nsfnet', slots = 4 }\ntraffic = { loads = [9], slots = 1 }";
    for sheet in ["Twice", "Header", "Cells"] {
        let folder = env!("CARGO_MANIFEST_DIR");
        let book = format!("reference.file='{folder}/tests/models/percents.xlsx#{sheet}'");
        let scenario = load_with(text, &[], &[&book]).unwrap();
        assert!(scenario.warnings().is_empty(), "{sheet}");
        assert_eq!(scenario.plan().references()[1].blocking, 0.05, "{sheet}");
    }
}
