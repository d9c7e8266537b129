//! Users' own measures, and the intervals, differences and capacities that every measure has.

use super::*;
use eonsim_sim::{
    CapacitySearch, Event, Placement, Policy, Replication, Sweep, View, routing::SlotSet,
};
use std::ops::ControlFlow;

/// 8 Erlang on one link of 10 slots.
fn one_link(settings: &[&str]) -> Scenario {
    let text = "network = { topology = 'net.toml', slots = 10, spectrum = 'shared' }
        traffic = { loads = [8], slots = 1 }\nrun.measure.requests = 1000";
    load_with(text, &[("net.toml", ONE_LINK)], settings).unwrap()
}

fn live(view: &View<'_>) -> f64 {
    view.connections().count() as f64
}

fn free_slots(view: &View<'_>) -> SlotSet {
    let mut free = SlotSet::default();
    view.free(0, &mut free);
    free
}

fn covers(table: &Table, row: usize, column: &str, truth: f64) -> bool {
    let [low, high] = ["low", "high"].map(|end| number(table, row, &format!("{column}_{end}")));
    (low..=high).contains(&truth)
}

/// Runs what `stored` lacks, and adds the new records to it as a folder would.
fn carry_on(scenario: &Scenario, stored: &mut Vec<String>) -> Results {
    let mut results = Results::new(scenario.plan().clone());
    for line in &*stored {
        assert!(results.insert(serde_json::from_str::<Replication>(line).unwrap()));
    }
    let store = |event: Event<'_>| {
        if let Event::Finished(record) = event {
            stored.push(serde_json::to_string(record).unwrap());
        }
        ControlFlow::Continue(())
    };
    Sweep::new(scenario).run(&mut results, store).unwrap();
    results
}

#[test]
fn live_connections_obey_littles_law_and_their_interval_covers() {
    let carried = 8.0 * (1.0 - erlang_b(8.0, 10));
    for effort in [
        ["run.replications=10", "run.measure.requests=500"],
        ["run.replications=1", "run.measure.requests=5000"],
    ] {
        let (mut covered, mut sum) = (0, 0.0);
        for seed in 0..200 {
            let mut scenario = one_link(&[effort[0], effort[1], &format!("run.seed={seed}")]);
            scenario.add_measure("live", live).unwrap();
            let summary = scenario.run().unwrap().summary();
            covered += usize::from(covers(&summary, 0, "live", carried));
            sum += number(&summary, 0, "live");
        }
        println!("{effort:?}: {covered} of 200 cover {carried}, and the mean is {}", sum / 200.0);
        assert!((180..200).contains(&covered), "{covered}");
        assert_close(sum / 200.0, carried, 0.003);
    }
}

#[test]
fn adding_a_measure_or_a_table_computes_what_it_needs_and_loses_nothing() {
    let with = |names: &[&str], settings: &[&str]| {
        let mut scenario = one_link(settings);
        names.iter().for_each(|name| scenario.add_measure(name, live).unwrap());
        scenario
    };
    let mut stored = Vec::new();
    let plain = carry_on(&with(&[], &[]), &mut stored).summary();
    let first = carry_on(&with(&["first"], &[]), &mut stored).summary();
    carry_on(&with(&["second"], &[]), &mut stored);
    carry_on(&with(&[], &["run.tables=['pairs']"]), &mut stored);
    assert_eq!(stored.len(), 40);
    let all = with(&["second", "first"], &["run.tables=['pairs', 'replications']"]);
    let results = carry_on(&all, &mut stored);
    assert_eq!(carry_on(&with(&[], &[]), &mut stored).summary(), plain);
    assert_eq!(stored.len(), 40);
    assert_eq!(results.summary(), all.run().unwrap().summary());
    assert_eq!(first.rows()[0][..plain.columns().len()], plain.rows()[0][..]);
    assert_eq!(results.summary().get(0, "first_high"), first.get(0, "first_high"));
}

/// First fit on one link. It records a value for each request.
struct Recording(&'static str, fn(&View<'_>) -> f64);

impl Policy for Recording {
    fn place_in_view(&mut self, view: &View<'_>, placement: &mut Placement) {
        placement.record(self.0, self.1(view));
        if let Some(block) = free_slots(view).intervals().next() {
            placement.add(&[view.request().source], block.start());
        }
    }
}

#[test]
fn a_policys_values_count_only_for_measured_requests() {
    let mut scenario = one_link(&["run.warmup.requests=100", "average={'run.seed'=[1,2]}"]);
    scenario.add_policy("ids", || Recording("minus id", |view| -(view.request().id as f64)));
    scenario.add_policy("counts", || Recording("seen", live));
    scenario.add_measure("live", live).unwrap();
    scenario.add_measure("never", |_| f64::NAN).unwrap();
    let results = scenario.run().unwrap();
    let summary = results.summary();
    assert_eq!(numbers(&summary, 1, ["minus id", "minus id_low"]), [-599.5; 2]);
    assert_eq!(
        numbers(&summary, 2, ["seen", "seen_high"]),
        numbers(&summary, 0, ["live", "live_high"])
    );
    assert_eq!([summary.number(0, "seen"), summary.number(0, "never")], [None; 2]);
    assert_eq!(results.differences().number(0, "live_difference"), Some(0.0));
    let main = results.columns().into_iter().filter(|it| it.is_main).map(|it| it.name);
    assert_eq!(
        Vec::from_iter(main),
        ["blocking", "utilization", "live", "never", "minus id", "seen"]
    );
}

#[test]
fn a_measure_cannot_take_another_columns_name_or_be_infinite() {
    for name in ["blocking", "mine_low", "", "a\nb", "network.slots", "replication"] {
        let error = one_link(&[]).add_measure(name, live).unwrap_err().to_string();
        assert!(error.contains("cannot be called"), "{error}");
    }
    let error_of = |recorded: &'static str, value: fn(&View<'_>) -> f64| {
        let mut scenario = one_link(&[]);
        scenario.add_policy("mine", move || Recording(recorded, value));
        scenario.add_measure("live", live).unwrap();
        scenario.run().unwrap_err().to_string()
    };
    assert!(error_of("load", live).contains("cannot be called \"load\""));
    assert!(error_of("live", live).contains("rename one"));
    assert!(error_of("huge", |_| f64::INFINITY).contains("\"huge\" has the value inf"));
}

#[test]
fn new_columns_follow_the_released_ones_and_the_varied_keys() {
    let settings = ["vary={'network.slots'=[9,10]}", "policies=[{fit='first'},{fit='last'}]"];
    let results = one_link(&settings).run().unwrap();
    assert_eq!(results.summary().columns()[40..42], ["unavailability", "network.slots"]);
    assert_eq!(results.differences().columns()[6..8], ["difference_high", "network.slots"]);
}

/// By symmetry, every link of a ring has the mean utilization, so that is also the highest.
#[test]
fn the_intervals_of_other_measures_and_of_their_differences_cover() {
    let link = |at| format!("{{ from = 'n{at}', to = 'n{}', km = 100 }},", (at + 1) % 7);
    let ring = format!("links = [{}]", String::from_iter((0..7).map(link)));
    let text = "network = { topology = 'net.toml', slots = 12 }
        traffic = { loads = [20], slots = [1, 3] }\nrun.measure.requests = 400
        policies = [{ routing = 'ksp', k = 1 }, { routing = 'ksp', k = 2 }]";
    let run = |seed| load_with(text, &[("net.toml", &ring)], &[&format!("run.seed={seed}")]);
    let all: Vec<_> = (0..600).map(|seed| run(seed).unwrap().run().unwrap()).collect();
    let summaries: Vec<_> = all.iter().map(Results::summary).collect();
    let differences: Vec<_> = all.iter().map(Results::differences).collect();
    let check = |tables: &[Table], column: &str, true_column: &str| {
        let truth = tables.iter().map(|it| number(it, 0, true_column)).sum::<f64>() / 600.0;
        let covered = tables.iter().filter(|table| covers(table, 0, column, truth)).count();
        println!("{column}: {covered} of 600");
        assert!((540..600).contains(&covered), "{column}: {covered}");
    };
    check(&summaries, "max_link_utilization", "utilization");
    for column in ["bandwidth_blocking", "utilization", "mean_km", "mean_slots", "fragmentation"] {
        check(&summaries, column, column);
        let column = format!("{column}_difference");
        check(&differences, &column, &column);
    }
}

#[test]
fn capacity_is_found_for_measures_that_rise_and_for_those_that_fall() {
    let mut scenario = one_link(&[]);
    scenario.add_measure("free", |view| free_slots(view).len() as f64).unwrap();
    let search = |measure, target| {
        let search = CapacitySearch::of(&scenario, measure, target)?;
        let mut results = Results::new(scenario.plan().clone());
        let run = search.run(&Sweep::new(&scenario), &mut results, |_| ControlFlow::Continue(()));
        run.map(|()| search.table(&results))
    };
    let (blocking, carried) = (erlang_b(6.0, 10), 6.0 * (1.0 - erlang_b(6.0, 10)));
    for (measure, target) in [
        ("bandwidth_blocking", blocking),
        ("utilization", carried / 10.0),
        ("free", 10.0 - carried),
    ] {
        let table = search(measure, target).unwrap();
        assert_close(number(&table, 0, "load"), 6.0, 0.02);
        assert_eq!(table.get(0, "measure"), Some(&Value::Text(measure.to_owned())));
    }
    assert!(search("utilisation", 0.5).unwrap_err().to_string().contains("\"utilization\"?"));
    assert!(search("mean_km", 50.0).unwrap_err().to_string().contains("mean_km is 1.00e2"));
}

#[test]
fn the_three_measures_of_fragmentation_follow_their_definitions() {
    let mut scenario = one_link(&[
        "traffic.slots=[1,2,3]",
        "traffic.loads=4",
        "run.tables='links'",
        "run.measure.requests=1024",
    ]);
    type Definition = fn(&[f64], f64) -> f64;
    let definitions: [(&str, Definition); 3] = [
        ("fragmentation", |blocks, _| {
            1.0 - blocks.iter().copied().fold(0.0, f64::max) / blocks.iter().sum::<f64>()
        }),
        ("relative_fragmentation", |blocks, size| {
            let fitting: f64 = blocks.iter().map(|block| (block / size).floor()).sum();
            1.0 - size * fitting / blocks.iter().sum::<f64>()
        }),
        ("entropy_fragmentation", |blocks, _| {
            blocks.iter().map(|it| it / 10.0 * (10.0 / it).ln()).sum()
        }),
    ];
    for (name, of) in definitions {
        let measure = move |view: &View<'_>| {
            let blocks: Vec<_> = free_slots(view).intervals().map(|it| it.width() as f64).collect();
            match view.request().id % 64 {
                63 if blocks.is_empty() => 0.0,
                63 => of(&blocks, view.request().size),
                _ => f64::NAN,
            }
        };
        scenario.add_measure(&format!("my {name}"), measure).unwrap();
    }
    let summary = scenario.run().unwrap().summary();
    for (name, _) in definitions {
        assert_close(number(&summary, 0, name), number(&summary, 0, &format!("my {name}")), 1e-8);
    }
}

#[test]
fn fairness_is_jains_index_of_the_pairs_blocking() {
    // On 4 slots, a to b loses 1 request of 2, b to c 3 of 4, and c to a its only one.
    let rows = "0,99,a,b,4\n1,99,a,b,1\n2,99,b,c,4\n3,99,b,c,1\n4,99,b,c,1\n5,99,b,c,1\n6,99,c,a,1";
    let results = replay(LINE, rows, &["run.tables=['pairs']"]);
    let expected = 2.25f64.powi(2) / (3.0 * (0.25 + 0.5625 + 1.0));
    assert_close(number(&results.summary(), 0, "fairness"), expected, 1e-8);
    assert_eq!(results.points()[0].node_blocking(), [2.0 / 3.0, 4.0 / 6.0, 4.0 / 5.0]);
    assert!(results.warnings().iter().any(|warning| warning.contains("`fairness` may be too low")));
}
