//! Matrices, traces and the measures beyond blocking, against formulas and cases worked by hand.

mod common;

use common::*;
use eonsim_sim::{Results, Scenario, Table, Value};

const LINE: &str =
    "links = [{ from = 'a', to = 'b', km = 100 }, { from = 'b', to = 'c', km = 300 }]";
const CAUSES: [&str; 4] =
    ["blocked_unreachable", "blocked_reach", "blocked_capacity", "blocked_fragmentation"];

fn numbers<const N: usize>(table: &Table, row: usize, columns: [&str; N]) -> [f64; N] {
    columns.map(|column| number(table, row, column))
}

/// Replays rows of `arrival,holding,source,target,slots`.
fn replay(network: &str, rows: &str, settings: &[&str]) -> Results {
    let trace = format!("arrival,holding,source,target,slots\n{rows}");
    let scenario = "network = { topology = 'net.toml', slots = 4 }\ntraffic.trace = 't.csv'";
    let files = [("net.toml", network), ("t.csv", &trace)];
    load_with(scenario, &files, settings).unwrap().run().unwrap()
}

/// The trace of a scenario, and how many of its requests are the warm-up.
fn trace_of(scenario: &Scenario) -> (String, u64) {
    let mut csv = Vec::new();
    let warmup = scenario.write_trace(&mut csv).unwrap();
    (String::from_utf8(csv).unwrap(), warmup)
}

fn with_matrix(matrix: &str) -> Result<Scenario, eonsim_sim::InputError> {
    let scenario = "network = { topology = 'net.toml', slots = 8 }
        traffic = { loads = [12], slots = 1, matrix = 'm.csv' }
        run = { replications = 30, measure = { requests = 10000 } }";
    load_with(scenario, &[("net.toml", LINE), ("m.csv", matrix)], &[])
}

/// These counts are not known to be right, only to be what this revision gives. If they change, so
/// do users' results: raise `ENGINE_REVISION` in `src/model.rs`, and run `scripts/reproduce`.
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
fn a_matrix_splits_a_line_into_two_erlang_systems() {
    let results = with_matrix("source,target,weight\na,b,2\nc,b,1\n").unwrap().run().unwrap();
    let table = results.summary();
    assert_blocking(&table, 0, (2.0 * erlang_b(8.0, 8) + erlang_b(4.0, 8)) / 3.0);
    let busy = [8.0, 4.0].map(|erlang| erlang * (1.0 - erlang_b(erlang, 8)) / 8.0);
    let found = results.points()[0].link_utilization();
    assert_close(found[0], busy[0], 0.01);
    assert_close(found[1], busy[1], 0.02);
    assert_close(number(&table, 0, "max_link_utilization"), busy[0], 0.01);
}

#[test]
fn a_square_matrix_has_sources_in_its_rows() {
    let (list, _) = trace_of(&with_matrix("from,to,weight\na,b,1\nc,a,2\na,b,5\n").unwrap());
    let share = |pair| list.matches(pair).count() as f64 / (list.lines().count() - 1) as f64;
    assert_close(share(",a,b,"), 0.75, 0.02);
    assert_close(share(",a,b,") + share(",c,a,"), 1.0, 1e-12);
    for square in [",a,b,c\na,0,6,0\nb,0,0,0\nc,2,0,0\n", "Busy hour\nfrom/to;b;a\nc;;0,5\na;1,5\n"]
    {
        assert!(trace_of(&with_matrix(square).unwrap()).0 == list, "{square}");
    }
}

#[test]
fn sndlib_demands_are_a_matrix_with_or_without_links() {
    let (list, _) = trace_of(&with_matrix("from,to,weight\na,b,6\nc,a,2\n").unwrap());
    // The nodes are in another order than the network's, and one is not in it at all.
    let native = |links: &str, demand: &str| {
        format!(
            "?SNDlib native format; type: network; version: 1.0\nNODES (\nc\nspare\nb\na\n)\n{links}\
             DEMANDS (\nd1 ( a b ) 1 6.0 UNLIMITED\nd2 ( c a ) 1 2.0 UNLIMITED\n{demand})\n"
        )
    };
    let xml = "<network xmlns='http://sndlib.zib.de/network' version='1.0'>
        <meta><granularity>5min</granularity></meta>
        <networkStructure><nodes><node id='c'/><node id='b'/><node id='a'/></nodes><links/></networkStructure>
        <demands>
          <demand id='1'><source>a</source><target>b</target><demandValue> 6 </demandValue></demand>
          <demand id='2'><source>c</source><target>a</target><demandValue> 2 </demandValue></demand>
        </demands></network>";
    let links = ["", "LINKS (\n)\n", "LINKS (\nl ( a c ) 0 0 0 0 ( )\n)\n"];
    for file in links.map(|links| native(links, "")).into_iter().chain([xml.to_owned()]) {
        assert!(trace_of(&with_matrix(&file).unwrap()).0 == list, "{file}");
    }
    for (to, expected) in [("spare", "has no node `spare`"), ("d", "no node has the id `d`")] {
        let error = with_matrix(&native("", &format!("d3 ( a {to} ) 1 1 UNLIMITED\n"))).err();
        assert!(error.unwrap().to_string().contains(expected), "{to}");
    }
    let looped = with_matrix(&native("", "d3 ( a a ) 1 1 UNLIMITED\n")).unwrap();
    assert!(looped.warnings().iter().any(|warning| warning.contains("to itself is left out")));
}

#[test]
fn a_faulty_matrix_or_trace_is_refused_at_its_cell() {
    for (matrix, expected) in [
        ("source,target,weight\na,d,1", "m.csv:2:3"),
        ("source,target,weight\na,b,-1", "m.csv:2:5"),
        ("source,target,weight\na,a,1", "no pair of different nodes"),
        ("a,b,1\nb,c,1", "no header"),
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
fn a_written_trace_replays_its_run() {
    let network = r#"links = [{ from = '=a', to = 'b, "B"', km = 100 }, { from = 'b, "B"', to = '#c;d', km = 300 }]"#;
    let text = "network = { topology = 'net.toml', slots = 20 }
        traffic = { loads = [6], gbps = { values = [12.5, 40, 100] }, holding_time = 3 }
        modulation = { model = 'table', formats = [{ reach_km = 300, bits = 2 }, { reach_km = 400, bits = 1 }] }
        policies = [{ fit = 'first' }, { fit = 'random' }]
        run = { replications = 1, measure = { requests = 3000 } }";
    let counts = ["requests", "blocked", "bandwidth_blocking", "mean_km", "mean_slots"];
    for warmup in ["run.warmup=auto", "run.warmup.time=30", "run.warmup.requests=100"] {
        let original = load_with(text, &[("net.toml", network)], &[warmup]).unwrap();
        let (trace, skipped) = trace_of(&original);
        let by_count = format!("run.warmup.requests={skipped}");
        let is_auto = warmup.ends_with("auto");
        let settings = [if is_auto { &by_count } else { warmup }];
        let text = &text.replace("loads = [6]", "trace = 't.csv'");
        let again =
            load_with(text, &[("net.toml", network), ("t.csv", &trace)], &settings).unwrap();
        let [original, again] = [original, again].map(|run| run.run().unwrap().summary());
        for row in 0..2 {
            assert!(number(&original, row, "blocked") > 100.0);
            assert_eq!(numbers(&again, row, counts), numbers(&original, row, counts), "{warmup}");
            assert!(is_auto || again.get(row, "utilization") == original.get(row, "utilization"));
        }
    }
}

#[test]
fn a_trace_gives_the_figures_worked_by_hand() {
    // The second request finds one slot free. The third arrives just as the first leaves.
    let rows = "0,4,a,c,3\n1,9,b,a,2\n4,2,b,c,4\n5,20,a,b,1\n";
    let results = replay(LINE, rows, &["run.measure.time=10"]);
    let table = results.summary();
    let columns = ["requests", "blocked", "blocking", "bandwidth_blocking", "load"];
    assert_eq!(numbers(&table, 0, columns), [4.0, 1.0, 0.25, 0.2, 35.0 / 5.0]);
    let means = numbers(&table, 0, ["mean_km", "mean_hops", "mean_slots"]);
    for (found, sum) in means.into_iter().zip([800.0, 4.0, 8.0]) {
        assert_close(found, sum / 3.0, 1e-8);
    }
    // Of 4 slots for 10 units of time, a-b gave 3 × 4 + 1 × 5 and b-c gave 3 × 4 + 4 × 2.
    assert_eq!(numbers(&table, 0, ["utilization", "max_link_utilization"]), [37.0 / 80.0, 0.5]);
    assert_close(results.points()[0].link_utilization()[0], 17.0 / 40.0, 1e-6);
    let by_size: Vec<_> =
        (0..4).map(|row| numbers(&results.by_size(), row, ["size", "blocked"])).collect();
    assert_eq!(by_size, [[1.0, 0.0], [2.0, 1.0], [3.0, 0.0], [4.0, 0.0]]);

    // The warm-up's connection is not counted, but still holds its slots from time 0.5 to 4.
    let table = replay(LINE, rows, &["run.warmup.time=0.5", "run.measure.time=3.5"]).summary();
    assert_eq!(numbers(&table, 0, ["requests", "blocked", "utilization"]), [2.0, 1.0, 0.75]);
}

#[test]
fn a_measurement_of_no_time_has_no_utilization() {
    let table = replay(LINE, "0,1,a,b,1\n", &[]).summary();
    for column in ["utilization", "max_link_utilization"] {
        assert_eq!(table.get(0, column), Some(&Value::Empty), "{column}");
    }
}

#[test]
fn a_trace_warns_of_the_keys_that_it_leaves_unused() {
    let scenario = "network = { topology = 'net.toml', slots = 4 }
        traffic = { trace = 't.csv', loads = [5] }
        run = { replications = 20, precision = 0.1 }";
    let files = [("net.toml", LINE), ("t.csv", "time,duration,from,to,slots\n1,1,a,b,1")];
    let warnings = load_with(scenario, &files, &[]).unwrap().warnings().join("\n");
    for key in ["loads", "replications", "precision"] {
        assert!(warnings.contains(key), "{warnings}");
    }
}

#[test]
fn each_blocked_request_has_its_cause() {
    let network = "links = [
        { from = 'a', to = 'b', km = 1, free = [[0, 2]] },
        { from = 'b', to = 'c', km = 1, free = [[2, 4]] },
        { from = 'c', to = 'd', km = 1, free = [[0, 1], [2, 3]] },
        { from = 'd', to = 'far', km = 501 },
        { from = 'x', to = 'y', km = 1 },
    ]";
    let reach = "modulation={model='table',formats=[{reach_km=500,bits=1}]}";
    for routing in ["generic-dijkstra", "filtered-graphs", "ksp", "ff-ksp"] {
        let policy = format!("policies.0.routing={routing}");
        for (request, cause) in [
            ("a,x,1", Some(0)),
            ("d,far,1", Some(1)),
            ("a,b,3", Some(2)),
            ("a,c,1", Some(3)), // not aligned
            ("c,d,2", Some(3)), // not contiguous
            ("b,d,1", None),
        ] {
            let table = replay(network, &format!("1,1,{request}"), &[reach, &policy]).summary();
            let expected = [0, 1, 2, 3].map(|index| f64::from(cause == Some(index)));
            assert_eq!(numbers(&table, 0, CAUSES), expected, "{routing} {request}");
        }
    }
}

#[test]
fn a_cause_speaks_of_the_paths_that_the_policy_considers() {
    let network = "links = [
        { from = 'a', to = 'b', km = 1, free = [[0, 1]] },
        { from = 'a', to = 'b', km = 2, free = [[0, 1], [2, 3]] },
    ]";
    let table = replay(network, "1,1,a,b,2", &["policies=[{},{routing='ksp',k=1}]"]).summary();
    assert_eq!(numbers(&table, 0, CAUSES), [0.0, 0.0, 0.0, 1.0]);
    assert_eq!(numbers(&table, 1, CAUSES), [0.0, 0.0, 1.0, 0.0]);
}

#[test]
fn a_guard_slot_must_fit_inside_the_band() {
    for fit in ["first", "last"] {
        let settings = ["network.guard_slots=1", &format!("policies.0.fit={fit}")];
        let sizes = replay(ONE_LINK, "1,1,a,b,3\n3,1,a,b,4\n", &settings).by_size();
        assert_eq!([0, 1].map(|row| number(&sizes, row, "blocked")), [0.0, 1.0], "{fit}");
    }
}

#[test]
fn many_sizes_are_reported_in_groups() {
    // Each request has the link to itself, so just those above 150 slots are blocked.
    let rows: String = (1..=200).map(|size| format!("{size},0.5,a,b,{size}\n")).collect();
    let sizes = replay(ONE_LINK, &rows, &["network.slots=150"]).by_size();
    assert_eq!(sizes.rows().len(), 100);
    let columns = ["size", "size_max", "requests", "blocking"];
    assert_eq!(numbers(&sizes, 74, columns), [149.0, 150.0, 2.0, 0.0]);
    assert_eq!(numbers(&sizes, 75, columns), [151.0, 152.0, 2.0, 1.0]);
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
fn fragmentation_on_three_slots_follows_from_erlangs_distribution() {
    let table = summary_on(
        ONE_LINK,
        "network = { topology = 'net.toml', slots = 3 }
         traffic = { loads = [1], slots = 1 }
         policies = [{ fit = 'random' }]
         run = { replications = 30, measure = { requests = 100000 } }",
    );
    // Only a lone connection in the middle splits the free slots, and leaves half outside a gap.
    let one_connection = 1.0 / (1.0 + 1.0 + 1.0 / 2.0 + 1.0 / 6.0);
    assert_close(number(&table, 0, "fragmentation"), one_connection / 3.0 / 2.0, 0.05);
}

#[test]
fn fragmentation_is_a_mean_over_fibres() {
    let network = "links = [{ from = 'a', to = 'b', km = 1, free = [[0, 1], [2, 5]] }, { from = 'b', to = 'c', km = 1 }]";
    let table = replay(network, &"1,0,a,b,1\n".repeat(1280), &["network.slots=5"]).summary();
    assert_eq!(number(&table, 0, "fragmentation"), (0.25 + 0.0) / 2.0);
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
    let other = load("load,blocking\n1,0.5").unwrap();
    assert_eq!(scenario.plan().model_digest(), other.plan().model_digest());
    for (csv, expected) in [("load,blocking\n8,5.1", "r.csv:2:3"), ("load,blocking\n", "no points")]
    {
        let message = load(csv).err().unwrap().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
