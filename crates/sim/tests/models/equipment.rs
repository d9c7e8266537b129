//! `[equipment]` and `[power]`: how they are read, what they report, and what they refuse.

use super::*;

const STAR: &str = "links = [{ from = 'A', to = 'hub', km = 100 }, { from = 'a', to = 'hub', km = 170 }, { from = 'c', to = 'hub', km = 100 }]";
const BASE: &str = "include = ['four-formats']\nnetwork = { topology = 'net.toml', slots = 20 }
    traffic = { loads = [5], gbps = 100 }\nrun = { replications = 2, measure = { requests = 300 } }";

fn load(settings: &[&str], files: &[(&str, &str)]) -> Result<Scenario, InputError> {
    load_with(BASE, &[files, &[("net.toml", STAR)]].concat(), settings)
}

fn nodes_table(scenario: &Scenario) -> Table {
    scenario.run().unwrap().tables().into_iter().find(|(name, _)| *name == "nodes").unwrap().1
}

/// A column for the nodes A, hub, a and c.
fn by_node(scenario: &Scenario, column: &str) -> Vec<Option<f64>> {
    let table = nodes_table(scenario);
    (0..4).map(|row| table.number(row, column)).collect()
}

#[test]
fn pools_are_given_for_all_nodes_by_node_or_in_a_column() {
    let by_name = load(
        &["equipment={ regenerators = { A = 2, hub = 'unlimited' }, transponders = { a = 7 } }"],
        &[],
    )
    .unwrap();
    assert_eq!(by_node(&by_name, "regenerators"), [Some(2.0), None, Some(0.0), Some(0.0)]);
    assert_eq!(by_node(&by_name, "transponders"), [None, None, Some(7.0), None]);

    let text = BASE.replace("slots = 20", "slots = 20, nodes = 'n.csv'")
        + "\nequipment = { regenerators = 'regens', transponders = 'trx' }";
    let table = "name,Regens,trx,owner\nA,2,,x\nhub,unlimited,,y\na,,7,z\nc,0,,z";
    let in_columns = load_with(&text, &[("net.toml", STAR), ("n.csv", table)], &[]).unwrap();
    assert_eq!(in_columns.plan().model_digest(), by_name.plan().model_digest());
    assert!(in_columns.warnings().concat().contains("not read: `owner`;"));
    let wrong =
        load_with(&text, &[("net.toml", STAR), ("n.csv", &table.replace(",7,", ",1.5,"))], &[]);
    assert!(wrong.unwrap_err().to_string().contains("n.csv:4:4"));
}

#[test]
fn a_budget_is_placed_by_degree_or_by_use_in_an_opaque_run() {
    let placed = |keys: &str, file: &str| {
        let text = format!("{BASE}\nequipment.regenerator_placement = {{ {keys} }}");
        let scenario = load_with(&text, &[("net.toml", STAR), ("nodes.csv", file)], &[]).unwrap();
        Vec::from_iter(by_node(&scenario, "regenerators").into_iter().flatten())
    };
    assert_eq!(placed("budget = 8", ""), [2.0, 4.0, 1.0, 1.0]);
    assert_eq!(placed("budget = 8, by = 'degree', sites = 2", ""), [2.0, 6.0, 0.0, 0.0]);
    let opaque = load(
        &["equipment.regenerators=unlimited", "policies=[{ regeneration = 'everywhere' }]"],
        &[],
    )
    .unwrap();
    for rule in ["use", "peak-use"] {
        let keys = format!("budget = 8, by = '{rule}', file = 'nodes.csv'");
        assert_eq!(placed(&keys, &nodes_table(&opaque).to_csv()), [0.0, 8.0, 0.0, 0.0]);
    }
}

#[test]
fn power_adds_up_the_transponders_cross_connects_and_amplifiers() {
    let text = "include = ['four-formats', 'power']\nnetwork = { topology = 'net.toml', slots = 20 }
        traffic.trace = 't.csv'\nequipment.regenerators = 1\npolicies = [{ regeneration = 'everywhere' }]";
    let trace = "arrival,holding,source,target,gbps\n0,10,A,c,60\n10,0,A,hub,60";
    let results =
        load_with(text, &[("net.toml", STAR), ("t.csv", trace)], &[]).unwrap().run().unwrap();
    // Two transponders and a regenerator, on two slots of 16QAM each. The links have 2, 3 and 2 spans.
    let watts =
        4.0 * (1.683 * 100.0 + 91.333 + 100.0) + 4.0 * 150.0 + 6.0 * 85.0 + 2.0 * 7.0 * 100.0;
    assert_close(number(&results.summary(), 0, "power_kw"), watts / 1e3, 1e-8);
    let nodes = results.tables().into_iter().find(|(name, _)| *name == "nodes").unwrap().1;
    assert_eq!(
        numbers(&nodes, 1, ["regenerators_in_use", "peak_regenerators", "regenerations"]),
        [1.0; 3]
    );
}

#[test]
fn keys_at_their_defaults_change_no_digest_and_no_result() {
    let defaults = [
        "equipment={ regenerators = 0, transponders = 'unlimited', conversion = false, lightpath_slots = 1 }",
        "policies=[{ regeneration = 'none', split = 1, split_paths = false, grooming = 'none' }]",
    ];
    let [plain, stated] = [&[][..], &defaults].map(|settings| load(settings, &[]).unwrap());
    assert_eq!(plain.plan().model_digest(), stated.plan().model_digest());
    let [plain, stated] = [plain, stated].map(|scenario| scenario.run().unwrap().summary());
    assert!(plain.columns().iter().all(|column| plain.get(0, column) == stated.get(0, column)));
    assert!(
        plain.get(0, "transponders_in_use").is_none()
            && number(&stated, 0, "transponders_in_use") > 0.0
    );
    let others = [
        "regenerators=1",
        "transponders=9",
        "conversion=true",
        "lightpath_slots=4",
        "lightpath_gbps=400",
    ];
    let digests = others.map(|key| {
        load(&[&format!("equipment.{key}")], &[]).unwrap().plan().model_digest().to_owned()
    });
    assert_eq!(std::collections::BTreeSet::from(digests).len(), others.len());
}

#[test]
fn a_varied_policy_reports_its_parts_beside_a_plain_one() {
    let text =
        format!("{BASE}\npolicies = [{{ name = 'p' }}]\nvary = {{ 'policies.p.split' = [1, 2] }}");
    let summary = load_with(&text, &[("net.toml", STAR)], &[]).unwrap().run().unwrap().summary();
    assert!(number(&summary, 1, "lightpaths_per_connection") >= 1.0);
}

#[test]
fn what_does_not_combine_is_refused_with_its_reason() {
    for (equipment, policy, expected) in [
        ("", "regeneration = 'longest-reach'", "needs `routing = \"ksp\"`"),
        ("", "regeneration = 'fewest', cost = 'priced'", "one block of slots"),
        ("conversion = true", "routing = 'ff-ksp'", "one block of slots"),
        ("", "regeneration = 'fewest', protection = 'shared'", "one lightpath each"),
        ("", "split = 2, moves = 1", "defragmentation"),
        ("transponders = 3", "moves = 1", "transponders that a move needs"),
        ("", "split = 2, protection = 'dedicated'", "disjoint paths"),
        ("", "split = 2, grooming = 'single-hop'", "as a whole"),
        ("conversion = true", "grooming = 'multi-hop'", "keeps its slots"),
        ("", "split = 2, max_skew_km = 5", "`split_paths = true`"),
        ("", "split = 2, search_limit = 5", "applies only"),
        ("", "grooming = 'single-hop', cost = 'priced', weights = { contact = 1 }", "unknown key"),
        ("regenerators = { nowhere = 1 }", "", "nowhere"),
        ("regenerators = -1", "", "whole number"),
        ("regenerators = '3'", "", "without quotes"),
        ("conversion = ['hub', 'z']", "", "`z`"),
        ("lightpath_slots = 21", "", "from 1 to 20"),
        ("lightpath_gbps = 1e6", "", "more slots"),
    ] {
        let settings =
            [format!("equipment={{ {equipment} }}"), format!("policies=[{{ {policy} }}]")];
        let message = load(&settings.each_ref().map(String::as_str), &[]).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    let near = "traffic.classes=[{ name = 'near', share = 1, max_km = 500 }]";
    for (settings, expected) in [
        (&[near, "policies=[{ regeneration = 'fewest' }]"][..], "whole route"),
        (&["policies=[{ grooming = 'single-hop', preemption = true }]"], "frees no slots"),
    ] {
        assert!(load(settings, &[]).unwrap_err().to_string().contains(expected));
    }
    let without_any = load(&["policies=[{ regeneration = 'fewest' }]"], &[]).unwrap();
    assert!(without_any.warnings().concat().contains("no node has a regenerator"));
}

#[test]
fn the_bound_is_refused_only_where_it_could_be_beaten() {
    let bound = |setting| load(&[setting], &[]).unwrap().bound(0.01).map(|bounds| bounds[0].load);
    for setting in [
        "equipment.regenerators=1",
        "policies=[{ split = 2 }]",
        "policies=[{ grooming = 'single-hop' }]",
    ] {
        assert!(bound(setting).unwrap_err().to_string().contains("does not hold"));
    }
    assert_eq!(
        bound("equipment={ conversion = true, transponders = 4 }").unwrap(),
        bound("title=plain").unwrap()
    );
}
