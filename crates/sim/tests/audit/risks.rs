//! Failures of nodes, overlapping groups and regions, against formulas and small known cases.

use crate::{common::*, log_of};
use eonsim_sim::{InputError, Scenario};

/// On the equator, where a degree is 111.19 km. `d` is two degrees north of `b`.
const STAR: &str = "nodes = [
    { id = 'a', longitude = 0, latitude = 0 }, { id = 'b', longitude = 4, latitude = 0 },
    { id = 'c', longitude = 8, latitude = 0 }, { id = 'd', longitude = 4, latitude = 2 },
]
links = [{ from = 'a', to = 'b' }, { from = 'b', to = 'c' }, { from = 'b', to = 'd' }]";

fn listed(keys: &str, rows: &str) -> Result<Scenario, InputError> {
    let text = format!(
        "network = {{ topology = 'net.toml', slots = 9 }}\ntraffic.trace = 't.csv'
        [failures]\nevents = 'e.csv'\n{keys}"
    );
    let trace = "arrival,holding,source,target,slots\n0,99,a,b,1\n2,1,b,c,1\n9,1,b,d,1";
    let events = format!("time,event,link,node,group,region\n{rows}");
    load_with(&text, &[("net.toml", STAR), ("t.csv", trace), ("e.csv", &events)], &[])
}

/// The time, event, link and cause of the log's rows for links.
fn turns(keys: &str, rows: &str) -> Vec<String> {
    let log = log_of(&listed(keys, rows).unwrap());
    let rows = log.lines().map(|row| Vec::from_iter(row.split(',')));
    let of_links = rows.filter(|row| ["fail", "repair"].contains(&row[3]));
    of_links.map(|row| [2, 3, 10, 18].map(|at| row[at]).join(" ").trim().to_owned()).collect()
}

#[test]
fn a_link_comes_up_when_all_its_failures_are_repaired() {
    let rows = "1,fail,,,0\n2,fail,,,1\n3,repair,,,0\n4,fail,,c\n5,repair,,,1\n6,fail,1\n7,repair,,c\n8,repair,1";
    let expected = [
        "1 fail 0 group 0",
        "1 fail 1 group 0",
        "2 fail 2 group 1",
        "3 repair 0 group 0",
        "5 repair 2 group 1",
        "8 repair 1",
    ];
    assert_eq!(turns("groups = [[0, 1], [1, 2]]", rows), expected);
    let scenario = listed("groups = [[0, 1], [1, 2]]", rows).unwrap();
    assert!(
        scenario.warnings().concat().contains("link 1 is in several groups, so it fails alone")
    );
    assert_eq!(number(&scenario.run().unwrap().summary(), 0, "failures"), 4.0);
}

#[test]
fn a_dead_node_drops_its_connections_and_blocks_its_requests() {
    let table = listed("", "1,fail,,b\n5,repair,,b").unwrap().run().unwrap().summary();
    let counts = ["requests", "blocked_failure", "dropped"].map(|it| number(&table, 0, it));
    assert_eq!(counts, [3.0, 1.0, 1.0]);
}

#[test]
fn a_region_takes_down_the_links_that_touch_it() {
    let hit = |centre: &str, km: f64| {
        let keys = format!("regions = [{{ name = 'x', centre = {centre}, radius_km = {km} }}]");
        String::from_iter(turns(&keys, "1,fail,,,,x").iter().map(|turn| &turn[7..8]))
    };
    // One degree south of the middle of link 0, and one degree beyond its end.
    for centre in ["{ longitude = 2, latitude = -1 }", "{ longitude = -1, latitude = 0 }"] {
        assert_eq!([hit(centre, 111.1), hit(centre, 111.3)], ["", "0"]);
    }
    assert_eq!([hit("'d'", 0.0), hit("'d'", 222.3), hit("'d'", 222.5)], ["2", "2", "012"]);
}

#[test]
fn blocking_is_the_chance_that_some_risk_of_the_path_is_down() {
    let scenario = "network = { topology = 'net.toml', slots = 60 }
        traffic = { loads = [2], slots = 1, matrix = 'm.csv' }
        run = { replications = 40, measure = { requests = 4000 } }
        [failures]
        time_to_failure = 19\ntime_to_repair = 1\ngroups = [[0, 1], [0, 2], [1, 2]]
        node_time_to_failure = 48\nnode_time_to_repair = 2
        regions = [{ centre = 'a', radius_km = 1, time_to_failure = 27, time_to_repair = 3 }]";
    let files = [("net.toml", STAR), ("m.csv", "source,target,weight\na,b,1")];
    let table = load_with(scenario, &files, &[]).unwrap().run().unwrap().summary();
    // Link 0 needs two groups, two nodes and the region.
    assert_blocking(&table, 0, 1.0 - 0.95 * 0.95 * 0.96 * 0.96 * 0.9);
    let rate = 2.0 / 19.0 + 2.0 / 48.0 + 1.0 / 27.0;
    assert_close(number(&table, 0, "unavailability"), rate / (1.0 + rate), 0.03);
}

#[test]
fn intervals_allow_for_a_rare_disaster_among_many_short_failures() {
    let scenario = "network = { topology = 'net.toml', slots = 60 }
        traffic = { loads = [5], slots = 1, matrix = 'm.csv' }
        run = { replications = 5, measure = { requests = 1000 } }
        [failures]
        time_to_failure = 9.9\ntime_to_repair = 0.1
        regions = [{ centre = 'a', radius_km = 1, time_to_failure = 980, time_to_repair = 20 }]";
    let files = [("net.toml", STAR), ("m.csv", "source,target,weight\na,b,1")];
    let rate = 1.0 / 9.9 + 1.0 / 980.0;
    let mut held = [0; 2];
    for seed in 1..=200 {
        let loaded = load_with(scenario, &files, &[&format!("run.seed={seed}")]).unwrap();
        let table = loaded.run().unwrap().summary();
        let truths = [("blocking", 1.0 - 0.99 * 0.98), ("availability", 1.0 / (1.0 + rate))];
        for (held, (column, truth)) in held.iter_mut().zip(truths) {
            let [low, high] =
                ["low", "high"].map(|end| number(&table, 0, &format!("{column}_{end}")));
            *held += usize::from((low..=high).contains(&truth));
        }
    }
    // A run expects one disaster. 181 is three standard deviations below 95% of 200.
    println!("{held:?} of 200");
    assert!(held.iter().all(|&held| held >= 181), "{held:?}");
}

#[test]
fn the_groups_of_a_network_file_change_only_what_depends_on_them() {
    let load = |groups: [&str; 2], keys: &str| {
        let [first, second] = groups;
        let network = format!(
            "source,target,km,srlg\nA,B,100,{first}\nA,C,60,{second}\nC,B,60,\nA,D,200,\nD,B,200,"
        );
        let text = format!(
            "network = {{ topology = 'net.csv', slots = 9 }}\ntraffic.trace = 't.csv'
            policies = [{{}}, {{ protection = 'dedicated' }}]\n{keys}"
        );
        let files = [("net.csv", &*network), ("t.csv", "source,target,slots\nA,B,1")];
        load_with(&text, &files, &[]).unwrap()
    };
    let (plain, grouped) = (load(["", ""], ""), load(["x", "x"], ""));
    assert!(
        log_of(&plain).contains("backup,A > C > B")
            && log_of(&grouped).contains("backup,A > D > B")
    );
    let model = |scenario: &Scenario| scenario.plan().model_digest().to_owned();
    assert_eq!(model(&plain), model(&grouped));
    let keys = |scenario: &Scenario| serde_json::json!(scenario.plan())["policies"].clone();
    let is_same = |policy: usize| keys(&plain)[policy] == keys(&grouped)[policy];
    assert_eq!([is_same(0), is_same(1)], [true, false]);

    let random = "[failures]\ntime_to_failure = 9\ntime_to_repair = 1";
    let restated = format!("{random}\ngroups = [[0, 1]]");
    let of_file = model(&load(["x", "x"], random));
    assert_ne!(of_file, model(&load(["", ""], random)));
    assert_eq!(of_file, model(&load(["", ""], &restated)));
    assert_eq!(of_file, model(&load(["x", "x"], &restated)));
}

#[test]
fn senseless_risks_are_refused() {
    for (keys, rows, words) in [
        ("", "1,fail,,z", "has no node `z`"),
        ("", "1,fail,0,a", "only one of these"),
        ("", "1,fail,,a\n2,fail,,b\n3,fail,,a", "this node is already down"),
        ("groups = [[0, 1]]", "1,fail,,,1", "no group is called `1`"),
        ("groups = [[0, 0]]", "", "link 0 twice in one group"),
        ("", "1,fail,,,,0", "no region is called `0`"),
        ("node_time_to_failure = 5", "", "which lists the times"),
        ("regions = [{ centre = 'a', radius_km = 1, time_to_repair = 1 }]", "", "lists the times"),
        ("regions = [{ centre = 'z', radius_km = 1 }]", "", "names no node"),
        ("regions = [{ centre = 'a' }]", "", "radius_km` is missing"),
    ] {
        let message = listed(keys, rows).err().unwrap().to_string();
        assert!(message.contains(words), "{message}");
    }
    for (keys, words) in [
        ("node_time_to_failure = 5", "node_time_to_repair` is missing"),
        ("regions = [{ centre = 'a', radius_km = 1 }]", "longitude and latitude of every node"),
    ] {
        let text = format!(
            "network = {{ topology = 'net.toml', slots = 9 }}
            traffic = {{ loads = [1], slots = 1 }}\n[failures]\n{keys}"
        );
        let message = load_with(&text, &[("net.toml", ONE_LINK)], &[]).err().unwrap().to_string();
        assert!(message.contains(words), "{message}");
    }
}
