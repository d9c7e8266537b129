//! Names that mean something in markup or to a spreadsheet stay plain text.

use crate::common::{Sandbox, rows};
use serde_json::{Value, json};
use std::fs;

const NAMES: [&str; 2] = ["<evil>&\"a\",'b'", "=EVIL(1,2)"];

fn sandbox() -> Sandbox {
    let [one, two] = NAMES.map(Value::from);
    let scenario = format!(
        "title = {one}\npolicies = [{{ name = {one} }}, {{ name = {two}, fit = 'last' }}]\n{}",
        crate::scenario("net.json").replace("[1]", "[70]")
    );
    let network = json!({ "links": [{ "source": one, "target": two, "km": 5 }] });
    Sandbox::with(&[("net.json", &network.to_string()), ("s.toml", &scenario)])
}

#[test]
fn in_every_file_that_is_written() {
    let sandbox = sandbox();
    sandbox.ok("run s.toml --out out");
    sandbox.ok("run s.toml --out other --write-trace out/trace.csv");
    sandbox.ok("topology net.json --export out/map.svg");
    let mut named = Vec::new();
    for entry in fs::read_dir(sandbox.path("out")).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        let text = || sandbox.read(&format!("out/{file}"));
        let has_names = match file.rsplit('.').next().unwrap() {
            "svg" | "html" => {
                assert!(!text().contains("<evil") && !text().contains(";&\""), "{file}");
                text().contains("&lt;evil&gt;&amp;")
            }
            "csv" => {
                let cells: Vec<_> =
                    rows(&text()).into_iter().flat_map(|row| row.into_values()).collect();
                assert!(!cells.iter().any(|cell| cell.starts_with('=')), "{file}");
                cells.contains(&NAMES[0].to_owned()) && cells.contains(&format!("'{}", NAMES[1]))
            }
            _ => false,
        };
        named.extend(has_names.then_some(file));
    }
    for file in ["summary.csv", "differences.csv", "trace.csv", "blocking.svg", "map.svg"] {
        assert!(named.iter().any(|name| name == file), "{file} is not in {named:?}");
    }
    sandbox.ok("run s.toml --set traffic.trace=out/trace.csv --out replay");
}

#[test]
fn on_standard_output() {
    let sandbox = sandbox();
    let parsed = |arguments: &str| serde_json::from_str::<Value>(&sandbox.ok(arguments)).unwrap();
    let summary = parsed("run s.toml --format json");
    assert_eq!([&summary[0]["policy"], &summary[1]["policy"]], NAMES);
    assert_eq!(rows(&sandbox.ok("run s.toml --format csv"))[1]["policy"], format!("'{}", NAMES[1]));
    let route = format!("route net.json --from {} --to {}", NAMES[0], NAMES[1]);
    assert_eq!(parsed(&format!("{route} --format json"))["labels"][0]["path"], json!(NAMES));
    for table in [sandbox.ok(&route), sandbox.ok("run s.toml")] {
        assert!(NAMES.iter().all(|name| table.contains(name)), "{table}");
    }
}
